// Sorts a region's nodes into as many boxes as can be taken in at a glance.

import { chunks, groupBy } from "../../../math/lists.js";
import type { Scope } from "../../../netlist/graph.js";
import type { Signal } from "../../../netlist/index.js";
import { withoutNumbers } from "../../../netlist/name-hints.js";
import type { Grouping } from "./grouping.js";
import { looseBoxes } from "./loose-boxes.js";
import type { Wiring } from "./region.js";
import { type Connection, holdersIn, type Region, rankOf, wholeOf } from "./region.js";

const MOST_PARTS = 24;
const MOST_SLICES = 8;
/** How many runs an array is opened into, at most. */
const MOST_RUNS = 12;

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

/** The slices of a word each have wires to the outside, and tangle a drawing as the links of a chain do not. */
function areSlices(members: readonly Grouping[], connections: readonly Connection[]): boolean {
  const memberOf = new Map<Signal | string, Grouping>(
    members.flatMap((member) => member.nodes.map((node) => [node, member])),
  );
  const leaving = connections.filter(({ driver, reader }) => memberOf.has(driver) && !memberOf.has(reader));
  return new Set(leaving.map(({ driver }) => memberOf.get(driver))).size > members.length / 2;
}

/** Too many parts become arrays of their like; and one array, when it is opened, runs of them. */
function gathered(region: Region, parts: Grouping[], isAll: boolean, { connections, stageOf }: Wiring): Grouping[] {
  const isCrowded = parts.length > MOST_PARTS;
  const array = (members: Grouping[], title: string): Grouping[] => {
    if (members.length < 3) return members;
    const held = new Set(members.flatMap(({ nodes }) => nodes));
    const nodes = region.nodes.filter((node) => held.has(node));
    const purpose = members.every((member) => member.purpose === members[0].purpose) ? members[0].purpose : undefined;
    return [{ kind: "array", title, purpose, nodes, inner: { ...region, nodes } }];
  };
  const alike = [...groupBy(parts, ({ title, nodes }) => `${withoutNumbers(title)} ${stageOf(nodes[0])}`).values()];
  const isMany = (members: Grouping[]): boolean =>
    isCrowded || (members.length > MOST_SLICES && areSlices(members, connections));
  if (alike.length > 1 || !isAll)
    return alike.flatMap((members) =>
      isMany(members) ? array(members, `${members.length} × ${withoutNumbers(members[0].title)}`) : members,
    );
  if (!isCrowded) return parts;
  const inOrder = parts.toSorted((a, b) => a.title.localeCompare(b.title, "en", { numeric: true }));
  return chunks(inOrder, Math.max(MOST_SLICES, Math.ceil(parts.length / MOST_RUNS))).flatMap((run) =>
    array(run, `${run[0].title} … ${run[run.length - 1].title}`),
  );
}

/** Whether there are words beside the single bits, which are then their control. */
function hasWords(connections: readonly Connection[], { nodes }: Region): boolean {
  const own = new Set(nodes);
  return connections.some(({ driver, width }) => width > 1 && own.has(driver));
}

export function boxesOf(region: Region, wiring: Wiring): Grouping[] {
  const { connections, stageOf } = wiring;
  const { parts, loose } = partsOf(region);
  const holders = holdersIn(region.module);
  const byRank = groupBy(loose, (node) => rankOf(holders.get(node) ?? node));
  const ranks = [...byRank].flatMap(([rank, nodes]): Grouping[] =>
    rank === undefined
      ? []
      : [{ kind: "rank", title: rank === 0 ? "input registers" : `stage ${rank} registers`, nodes }],
  );
  const isLeaf = parts.length === 0 && ranks.length === 0;
  const around = { region, connections, isLeaf, hasWords: hasWords(connections, region) };
  const stages = groupBy(byRank.get(undefined) ?? [], (node) => stageOf(holders.get(node) ?? node));
  return [
    ...gathered(region, parts, loose.length === 0, wiring),
    ...[...stages.values()].flatMap((nodes) => looseBoxes(nodes, around)),
    ...ranks,
  ];
}
