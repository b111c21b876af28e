// Divides a design into tasks and gives each its operator: products and large cells share theirs, and the logic between
// them comes in connected pieces.
import { groupBy, largest, range } from "../../math/lists.js";
import { isWiring } from "../../netlist/expansion.js";
import type { Module, Signal } from "../../netlist/graph.js";
import { isHistory } from "../../netlist/module.js";
import { componentsOf, Parts } from "../../netlist/parts.js";
import { cellOf } from "./cells.js";
import { sharedMultiplier } from "./multiplier.js";
import { type BuiltOperator, dedicatedLogic, type Pipeliner, sharedCellOperator } from "./operators.js";
import { packedProducts } from "./packing.js";
import { Sources } from "./sources.js";
import type { Task } from "./timetable.js";

export interface Sharing {
  /** The most clocks of a round in which one operator works. */
  turns: number;
  /** Else each loop has logic of its own, which is larger and quicker. */
  inLoops: boolean;
}

export interface Work {
  readonly module: Module;
  readonly sources: Sources;
  readonly operators: readonly BuiltOperator[];
  /** Each task after those whose results it reads. */
  readonly order: readonly (readonly [Task, BuiltOperator])[];
  /** For each node on a loop, all of that loop's nodes. */
  readonly loops: ReadonlyMap<Signal, readonly Signal[]>;
}

function loopsIn(module: Module): Map<Signal, readonly Signal[]> {
  return new Map(
    componentsOf(module).flatMap(({ nodes, isLoop }) => (isLoop ? nodes.map((node) => [node, nodes] as const) : [])),
  );
}

/** A node's level rises with each shared operator, delay line and loop in front of it. Only logic of one level is joined. */
function levelsOf(module: Module, results: ReadonlySet<Signal>, loops: Work["loops"]): Int32Array {
  const levels = new Int32Array(module.nodeCount);
  const after = (arg: Signal, node: Signal): number => {
    const entersLine = isHistory(node) && !loops.has(node) && arg.op.kind !== "input" && !isHistory(arg);
    const leavesLoop = loops.has(arg) && loops.get(arg) !== loops.get(node);
    return arg.owner ? levels[arg.id] + Number(results.has(arg) || entersLine || leavesLoop) : 0;
  };
  for (const { nodes, isLoop } of componentsOf(module)) {
    const fromOutside = nodes.flatMap((node) =>
      node.args.flatMap((arg) => (loops.get(arg) === loops.get(node) ? [] : after(arg, node))),
    );
    const base = isLoop ? largest(fromOutside) : 0;
    for (const node of nodes)
      levels[node.id] =
        isLoop && isHistory(node) ? base : Math.max(base, largest(node.args.map((arg) => after(arg, node))));
  }
  return levels;
}

/** The logic that `wanted` needs, short of the shared operators' results, in connected pieces that `isAlike` allows. */
function piecesOf(
  sources: Sources,
  wanted: readonly Signal[],
  results: ReadonlySet<Signal>,
  isAlike: (a: Signal, b: Signal) => boolean,
): { pieceOf: (node: Signal) => Signal; logic: Set<Signal>; given: Set<Signal> } {
  const isLogic = (node: Signal): boolean => !results.has(node) && !isHistory(node) && node.op.kind !== "input";
  const [logic, given] = [new Set(wanted.filter(isLogic)), new Set(wanted)];
  const leaders = new Map<Signal, Signal>();
  const pieceOf = (node: Signal): Signal => {
    let leader = node;
    for (let next = leaders.get(leader); next; next = leaders.get(leader)) leader = next;
    if (leader !== node) leaders.set(node, leader);
    return leader;
  };
  for (const node of logic) {
    for (const leaf of node.args.flatMap((arg) => sources.behind(arg)).filter(isLogic)) {
      logic.add(leaf);
      if (!isAlike(node, leaf)) given.add(leaf);
      else if (pieceOf(leaf) !== pieceOf(node)) leaders.set(pieceOf(leaf), pieceOf(node));
    }
  }
  return { pieceOf, logic, given };
}

export function workOf(source: Module, { turns, inLoops }: Sharing, pipelined: Pipeliner): Work {
  const unshared = inLoops ? new Map() : loopsIn(source);
  const { module, multipliers } = packedProducts(source, turns, (node) => !unshared.has(node));
  const [sources, parts, loops] = [new Sources(module), new Parts(module), loopsIn(module)];
  const numbered = (name: string, index: number, count: number): string => (count > 1 ? `${name}${index}` : name);

  const instances = module.nodes.filter((node) => cellOf(node) && (inLoops || !loops.has(node)));
  const shared = [
    ...multipliers.map((jobs, index) =>
      sharedMultiplier(numbered("multiplier", index, multipliers.length), jobs, turns, sources, pipelined),
    ),
    ...[...groupBy(instances, (node) => cellOf(node) as Module)].flatMap(([cell, uses]) => {
      const count = Math.ceil(uses.length / turns);
      const tasks = uses.map((use): Task => {
        const gives = parts.readers.get(use) ?? [];
        return { name: parts.nameOf(gives[0]), steps: [use.args], gives };
      });
      return range(count).map((index) =>
        sharedCellOperator(
          numbered(cell.name, index, count),
          cell,
          tasks.filter((_, use) => use % count === index),
          pipelined,
        ),
      );
    }),
  ];

  const sharedTasks = shared.flatMap(({ tasks }) => tasks);
  const results = new Set(sharedTasks.flatMap(({ gives }) => gives));
  const levels = levelsOf(module, results, loops);
  const wanted = [
    ...sharedTasks.flatMap(({ steps }) => steps.flat().flatMap((word) => sources.behindOperand(word))),
    ...[
      ...module.outputs.map(({ signal }) => signal),
      ...module.nodes.filter(isHistory).flatMap(({ args }) => args),
    ].flatMap((word) => sources.behind(word)),
  ];
  const isAlike = (a: Signal, b: Signal): boolean => levels[a.id] === levels[b.id] && loops.get(a) === loops.get(b);
  const { pieceOf, logic, given } = piecesOf(sources, wanted, results, isAlike);
  const places = new Map(module.nodes.map((node, index) => [node, index]));
  const dedicated = [
    ...groupBy(
      module.nodes.filter((node) => logic.has(node)),
      pieceOf,
    ).values(),
  ].map((nodes) => {
    const members = new Set(nodes);
    for (const { args } of members) for (const arg of args) if (isWiring(arg)) members.add(arg);
    const gives = nodes.filter((node) => given.has(node));
    const name = `${parts.nameOf(gives[gives.length - 1])}_logic`;
    const inOrder = [...members].sort((a, b) => (places.get(a) ?? 0) - (places.get(b) ?? 0));
    return dedicatedLogic(name, parts.take(name, "Logic between the shared operators.", inOrder, gives), pipelined);
  });

  const operators = [...shared, ...dedicated];
  const rankOf = ({ gives: [node] }: Task): number =>
    3 * levels[node.id] + (results.has(node) ? 2 : Number(loops.has(node)));
  const order = operators
    .flatMap((operator) => operator.tasks.map((task) => [task, operator] as const))
    .sort(([a], [b]) => rankOf(a) - rankOf(b));
  return { module, sources, operators, order, loops };
}
