// Sorts a region's nodes into as many boxes as can be taken in at a glance.

import { chunks, groupBy, largest } from "../../../math/lists.js";
import type { Scope } from "../../../netlist/draft.js";
import type { Signal } from "../../../netlist/index.js";
import { type Connection, holdersIn, type Region, rankOf, wholeOf } from "./region.js";

export interface Grouping {
  kind: "block" | "cell" | "memory" | "array" | "logic" | "gate" | "register" | "rank";
  title: string;
  purpose?: string;
  nodes: Signal[];
  /** What opening it shows. */
  inner?: Region;
}

const MOST_PARTS = 24;
const MOST_GATES = 48;
/** Beside blocks and cells, which matter more. */
const MOST_LOOSE_BOXES = 10;
const MOST_LAYERS = 12;

const SYMBOLS: Record<string, string> = {
  not: "NOT",
  and: "AND",
  or: "OR",
  xor: "XOR",
  mux: "MUX",
  equal: "=",
  less: "<",
  add: "+",
  compound: "+",
  subtract: "−",
  multiply: "×",
  sum: "Σ",
  table: "TABLE",
};

function symbolOf({ op }: Signal): string {
  if (op.kind === "reduce") return `${SYMBOLS[op.gate]} of all`;
  return op.kind === "shift" ? (op.left ? "<<" : ">>") : SYMBOLS[op.kind];
}

/** A name without the numbers that tell it from its like. */
export function withoutNumbers(name: string): string {
  return name.replace(/_?\d+/g, "") || name;
}

/** The groups of the first way of naming that gives few enough, else one group of all. */
export function coarsened<T>(
  items: readonly T[],
  most: number,
  ways: ((item: T) => string)[],
  whole: string,
): Map<string, T[]> {
  for (const nameOf of ways) {
    const groups = groupBy(items, nameOf);
    if (groups.size <= most) return groups;
  }
  return groupBy(items, () => whole);
}

function blockWithin(outer: Scope, { scope }: Signal): Scope | undefined {
  let block = scope;
  while (block && block.parent !== outer) block = block.parent;
  return block;
}

function partsOf(region: Region): { parts: Grouping[]; loose: Signal[] } {
  const byBlock = groupBy(region.nodes, (node) => blockWithin(region.scope, node));
  const own = byBlock.get(undefined) ?? [];
  const blocks = [...byBlock].flatMap(([scope, nodes]): Grouping[] =>
    scope
      ? [{ kind: "block", title: scope.name, purpose: scope.purpose, nodes, inner: { ...region, scope, nodes } }]
      : [],
  );
  const cells = own.flatMap((node): Grouping[] => {
    if (node.op.kind !== "instance") return [];
    const { module } = node.op;
    const [title, nodes] = [node.name ?? module.name, [node]];
    if (!module.memory) return [{ kind: "cell", title, purpose: module.top.purpose, nodes, inner: wholeOf(module) }];
    return [{ kind: "memory", title, purpose: `${module.memory.depth} words of ${module.memory.width} bits.`, nodes }];
  });
  return { parts: [...blocks, ...cells], loose: own.filter(({ op }) => op.kind !== "instance") };
}

/** Too many parts become arrays of their like; and one array, when it is opened, runs of them. */
function gathered(region: Region, parts: Grouping[], isAll: boolean, stageOf: (node: Signal) => number): Grouping[] {
  if (parts.length <= MOST_PARTS) return parts;
  const array = (members: Grouping[], title: string): Grouping[] => {
    if (members.length < 3) return members;
    const held = new Set(members.flatMap(({ nodes }) => nodes));
    const nodes = region.nodes.filter((node) => held.has(node));
    const purpose = members.every((member) => member.purpose === members[0].purpose) ? members[0].purpose : undefined;
    return [{ kind: "array", title, purpose, nodes, inner: { ...region, nodes } }];
  };
  const alike = [...groupBy(parts, ({ title, nodes }) => `${withoutNumbers(title)} ${stageOf(nodes[0])}`).values()];
  if (alike.length > 1 || !isAll)
    return alike.flatMap((members) => array(members, `${members.length} × ${withoutNumbers(members[0].title)}`));
  const inOrder = parts.toSorted((a, b) => a.title.localeCompare(b.title, "en", { numeric: true }));
  return chunks(inOrder, Math.max(8, Math.ceil(parts.length / MOST_LAYERS))).flatMap((run) =>
    array(run, `${run[0].title} … ${run[run.length - 1].title}`),
  );
}

/** Logic is called after the signal that it makes, if that has a name, else after what it feeds. */
function logicNames(logic: readonly Signal[], connections: readonly Connection[]): Map<Signal, string> {
  const own = new Set(logic);
  const uses = groupBy(
    connections.filter(({ driver }) => own.has(driver)),
    ({ driver }) => driver,
  );
  const names = new Map<Signal, string>();
  for (const node of logic.toReversed()) {
    const { name, reader } = uses.get(node)?.find((use) => use.name) ?? uses.get(node)?.[0] ?? {};
    const fed = typeof reader === "object" ? (names.get(reader) ?? nameAsInput(reader)) : reader;
    names.set(node, name ?? fed ?? "logic");
  }
  return names;
}

function nameAsInput(reader: Signal): string | undefined {
  const register = reader.op.kind === "register" ? reader : reader.args.find((arg) => arg.args[0] === reader);
  return register?.label && `${register.label.base}_next`;
}

/** Nameless logic, by its distance from the region's inputs. */
function layersOf(logic: readonly Signal[], connections: readonly Connection[]): Map<string, Signal[]> {
  const depths = new Map<Signal | string, number>(logic.map((node) => [node, 1]));
  for (const { driver, reader } of connections) {
    const depth = depths.get(reader);
    if (depth !== undefined) depths.set(reader, Math.max(depth, 1 + (depths.get(driver) ?? 0)));
  }
  const deepest = largest([...depths.values()]);
  const step = Math.ceil(deepest / MOST_LAYERS);
  return groupBy(logic, (node) => {
    const first = 1 + step * Math.floor(((depths.get(node) ?? 1) - 1) / step);
    const last = Math.min(first + step - 1, deepest);
    return first === last ? `level ${first}` : `levels ${first} to ${last}`;
  });
}

function logicBoxes(region: Region, logic: Signal[], connections: readonly Connection[], isLeaf: boolean): Grouping[] {
  const gate = (node: Signal): Grouping => ({ kind: "gate", title: symbolOf(node), nodes: [node] });
  if (isLeaf && logic.length <= MOST_GATES) return logic.map(gate);
  const names = logicNames(logic, connections);
  const nameOf = (node: Signal): string => names.get(node) ?? "";
  const most = isLeaf ? MOST_PARTS : MOST_LOOSE_BOXES;
  const named = coarsened(logic, most, [nameOf, (node) => withoutNumbers(nameOf(node))], "logic");
  const groups = isLeaf && named.size === 1 ? layersOf(logic, connections) : named;
  return [...groups].map(([title, nodes]) =>
    nodes.length === 1
      ? gate(nodes[0])
      : { kind: "logic", title, nodes, inner: nodes.length < region.nodes.length ? { ...region, nodes } : undefined },
  );
}

export function boxesOf(
  region: Region,
  connections: readonly Connection[],
  stageOf: (node: Signal) => number,
): Grouping[] {
  const { parts, loose } = partsOf(region);
  const holders = holdersIn(region.module);
  const inRegion = new Set(loose);
  const registerOf = (node: Signal): Signal | undefined => {
    const register = node.op.kind === "register" ? node : holders.get(node);
    return register && inRegion.has(register) ? register : undefined;
  };
  const nameOf = (node: Signal): string => registerOf(node)?.label?.base ?? "register";
  const byRank = groupBy(loose.filter(registerOf), (node) => rankOf(registerOf(node)));
  const ranks = [...byRank].flatMap(([rank, nodes]): Grouping[] =>
    rank === undefined ? [] : [{ kind: "rank", title: rank === 0 ? "input rank" : `rank ${rank}`, nodes }],
  );
  const others = [...(byRank.get(undefined) ?? []), ...loose.filter((node) => !registerOf(node))];
  const staged = [...groupBy(others, (node) => stageOf(registerOf(node) ?? node)).values()].flatMap((nodes) => {
    const ways = [nameOf, (node: Signal): string => withoutNumbers(nameOf(node))];
    const registers = [...coarsened(nodes.filter(registerOf), MOST_PARTS, ways, "registers")];
    const logic = nodes.filter((node) => !registerOf(node));
    return [
      ...registers.map(([title, held]): Grouping => ({ kind: "register", title, nodes: held })),
      ...logicBoxes(region, logic, connections, parts.length === 0 && ranks.length === 0),
    ];
  });
  return [...gathered(region, parts, loose.length === 0, stageOf), ...staged, ...ranks];
}
