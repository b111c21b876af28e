// Boxes for the gates and registers that lie in no block.

import { groupBy, largest, total } from "../../../math/lists.js";
import type { Signal } from "../../../netlist/index.js";
import { withoutNumbers } from "../../../netlist/name-hints.js";
import { coarsened, type Grouping } from "./grouping.js";
import { type Connection, holdersIn, type Region } from "./region.js";

interface Surroundings {
  region: Region;
  connections: readonly Connection[];
  /** There is nothing but loose nodes. */
  isLeaf: boolean;
  hasWords: boolean;
}

/** Up to so many are drawn one by one. */
const MOST_GATES = 40;
const MOST_NAMES = 24;
/** Beside blocks and cells, which matter more. */
const MOST_NAMES_BESIDE_PARTS = 12;
const FEWEST_IN_CONTROL = 5;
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

const isRegister = ({ op }: Signal): boolean => op.kind === "register";
const gateBox = (node: Signal): Grouping => ({ kind: "gate", title: symbolOf(node), nodes: [node] });

function opening(kind: Grouping["kind"], title: string, nodes: Signal[], region: Region): Grouping {
  return { kind, title, nodes, inner: nodes.length < region.nodes.length ? { ...region, nodes } : undefined };
}

function usesOf(nodes: readonly Signal[], connections: readonly Connection[]): Map<Signal, Connection[]> {
  const own = new Set(nodes);
  return groupBy(
    connections.filter(({ driver }) => own.has(driver)),
    ({ driver }) => driver,
  );
}

/** Logic is called after the signal that it makes, if that has a name, else after what it feeds. */
function logicNames(logic: readonly Signal[], { connections, region }: Surroundings): Map<Signal, string> {
  const uses = usesOf(logic, connections);
  const nameAsInput = (reader: Signal): string | undefined => {
    if (reader.scope && reader.scope !== region.scope && reader.scope.parent) return `to ${reader.scope.name}`;
    const register = isRegister(reader) ? reader : reader.args.find((arg) => arg.args[0] === reader);
    return register?.label ? `${register.label.base}_next` : reader.name && `to ${reader.name}`;
  };
  const names = new Map<Signal, string>();
  for (const node of logic.toReversed()) {
    const { name, reader } = uses.get(node)?.find((use) => use.name) ?? uses.get(node)?.[0] ?? {};
    const fed = typeof reader === "object" ? (names.get(reader) ?? nameAsInput(reader)) : reader;
    names.set(node, name ?? fed ?? "logic");
  }
  return names;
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

function logicBoxes(logic: Signal[], around: Surroundings): Grouping[] {
  const { region, connections, isLeaf } = around;
  const names = logicNames(logic, around);
  const nameOf = (node: Signal): string => names.get(node) ?? "";
  const most = isLeaf ? MOST_NAMES : MOST_NAMES_BESIDE_PARTS;
  const named = coarsened(logic, most, [nameOf, (node) => withoutNumbers(nameOf(node))], "logic");
  const groups = logic.length === region.nodes.length && named.size === 1 ? layersOf(logic, connections) : named;
  return [...groups].map(([title, nodes]) =>
    nodes.length === 1 ? gateBox(nodes[0]) : opening("logic", title, nodes, region),
  );
}

/** Each register's name by its nodes. These take in the multiplexer that holds it, or all logic that feeds it alone. */
function registerNames(
  nodes: readonly Signal[],
  { region, connections }: Surroundings,
  takesLogic: boolean,
): Map<Signal, string> {
  const registers = nodes.filter(isRegister);
  const nameOf = ({ label }: Signal): string => label?.base ?? "register";
  const words = coarsened(registers, MOST_NAMES, [nameOf, (node) => withoutNumbers(nameOf(node))], "registers");
  const names = new Map<Signal, string>([...words].flatMap(([name, own]) => own.map((node) => [node, name])));
  const [holders, uses] = [holdersIn(region.module), usesOf(nodes, connections)];
  for (const node of nodes.toReversed()) {
    if (isRegister(node) || !(takesLogic || holders.has(node))) continue;
    const fed = new Set(
      uses.get(node)?.map(({ reader }) => (typeof reader === "string" ? undefined : names.get(reader))),
    );
    const [name] = fed;
    if (fed.size === 1 && name !== undefined) names.set(node, name);
  }
  return names;
}

export function looseBoxes(nodes: Signal[], around: Surroundings): Grouping[] {
  const { region, isLeaf, hasWords } = around;
  const isSmall = isLeaf && nodes.length <= MOST_GATES;
  const isOneRegister = isLeaf && new Set(nodes.filter(isRegister).map(({ label }) => label?.base)).size === 1;
  const names = registerNames(nodes, around, !isSmall && !isOneRegister);
  const byName = groupBy(nodes, (node) => names.get(node));
  const logic = byName.get(undefined) ?? [];
  const registers = [...byName].flatMap(([title, own]): Grouping[] => {
    if (title === undefined) return [];
    const hasLogic = own.length > 2 * own.filter(isRegister).length;
    return [hasLogic ? opening("register", title, own, region) : { kind: "register", title, nodes: own }];
  });
  if (isSmall) return [...registers, ...logic.map(gateBox)];

  const isFlag = (box: Grouping): boolean => total(box.nodes.filter(isRegister).map(({ width }) => width)) === 1;
  const single = new Set([
    ...registers.filter(isFlag).flatMap((box) => box.nodes),
    ...logic.filter(({ width }) => width === 1),
  ]);
  const hasControl =
    hasWords &&
    single.size >= FEWEST_IN_CONTROL &&
    single.size < region.nodes.length &&
    (!isLeaf || registers.length > 1);
  if (!hasControl) return [...registers, ...logicBoxes(logic, around)];
  const control = opening(
    "control",
    registers.some(isFlag) ? "control" : "bit logic",
    nodes.filter((node) => single.has(node)),
    region,
  );
  return [
    { ...control, purpose: "What works on single bits." },
    ...registers.filter((box) => !isFlag(box)),
    ...logicBoxes(
      logic.filter((node) => !single.has(node)),
      around,
    ),
  ];
}
