// Structural measures of a module, for tests that hold a design to its paper's claims.

import { largest, range } from "../math/lists.js";
import { Expansion } from "./expansion.js";
import { flatten } from "./flatten.js";
import type { Module, Signal } from "./graph.js";
import { needsClock } from "./module.js";

export interface Structure {
  flipFlops: number;
  memoryBits: number;
  /** Two-input gates and multiplexers, bit by bit. Lower the operators first: they count as one gate a bit. */
  gates: number;
  /** The most gates on a path between ports and registers. Inverters do not count. */
  depth: number;
  /** The most gate, register and memory pins that one bit drives; clock and reset apart. */
  fanOut: number;
}

const NO_GATE = new Set(["input", "wire", "not", "slice", "concat", "register", "instance", "tap"]);
const WORD_OPERATORS = new Set(["less", "add", "subtract", "multiply", "sum", "compound", "shift"]);

export function gatesOf({ op, args, width, enable }: Signal): number {
  if (enable) return width;
  if (NO_GATE.has(op.kind)) return 0;
  if (op.kind === "reduce" || op.kind === "equal") return args[0].width - 1;
  return op.kind === "table" ? op.keys.length * width : width;
}

interface Net {
  /** In this clock. */
  readonly reads: readonly Net[];
  readonly depth: number;
  fanOut: number;
  /** As `a[3]`, for a bit of an input. */
  input?: string;
}

/** Every driven bit of a flat module, and the bits of each word. An enable counts as a multiplexer. */
function netsOf({ nodes }: Module): { nets: Net[]; words: Expansion<Net> } {
  const nets: Net[] = [];
  const gate = (levels: number, ...reads: Net[]): Net => {
    for (const read of reads) read.fanOut++;
    const net = { reads, depth: levels + largest(reads.map(({ depth }) => depth)), fanOut: 0 };
    nets.push(net);
    return net;
  };
  const [fixed, twoInputs] = [{ reads: [], depth: 0, fanOut: 0 }, (a: Net, b: Net): Net => gate(1, a, b)];
  const words = new Expansion<Net>({
    zero: fixed,
    one: fixed,
    not: (a) => gate(0, a),
    and: twoInputs,
    or: twoInputs,
    xor: twoInputs,
    mux: (...pins) => gate(1, ...pins),
  });
  const allBits = (signals: readonly Signal[]): Net[] => signals.flatMap((signal) => words.bitsOf(signal));
  const bitsAt = (index: number, signals: readonly Signal[]): Net[] => signals.map((word) => words.bitsOf(word)[index]);
  for (const node of nodes) {
    const { op, args, width, name } = node;
    const each = (bit: (index: number) => Net): unknown => words.add(node, range(width).map(bit));
    if (op.kind === "input") each((index) => Object.assign(gate(0), { input: `${name}[${index}]` }));
    else if (needsClock(node) || op.kind === "tap") each(() => gate(0));
    else if (op.kind === "table")
      each((index) => gate(args[0].width, ...words.bitsOf(args[0]), ...bitsAt(index, args.slice(1))));
    else if (WORD_OPERATORS.has(op.kind)) each(() => gate(1, ...allBits(args)));
    else words.add(node);
  }
  for (const node of nodes.filter(needsClock)) {
    const { enable, args, width } = node;
    if (!enable) for (const pin of allBits(args)) pin.fanOut++;
    else for (const index of range(width)) gate(1, ...words.bitsOf(enable), ...bitsAt(index, [args[0], node]));
  }
  return { nets, words };
}

export function structureOf(source: Module): Structure {
  const module = flatten(source);
  const { nets } = netsOf(module);
  const [depth, fanOut] = (["depth", "fanOut"] as const).map((key) => largest(nets.map((net) => net[key])));
  const structure = { flipFlops: 0, memoryBits: 0, gates: 0, depth, fanOut };
  for (const node of module.nodes) {
    const memory = node.op.kind === "instance" ? node.op.module.memory : undefined;
    if (memory) structure.memoryBits += memory.width * memory.depth;
    if (node.op.kind === "register") structure.flipFlops += node.width;
    structure.gates += gatesOf(node);
  }
  return structure;
}

/** How often each cell is placed, at any depth, by name. */
export function cellCounts(module: Module, counts: Record<string, number> = {}): Record<string, number> {
  for (const { op } of module.nodes) {
    if (op.kind !== "instance") continue;
    counts[op.module.name] = (counts[op.module.name] ?? 0) + 1;
    cellCounts(op.module, counts);
  }
  return counts;
}

/** For each bit of an output, the input bits (as `a[3]`) that reach it through gates alone. */
export function supportOf(source: Module, output: string): string[][] {
  const module = flatten(source);
  const signal = module.outputs.find(({ name }) => name === output)?.signal;
  if (!signal) throw new RangeError(`${module.name} has no output ${output}`);
  const { words } = netsOf(module);
  return words.bitsOf(signal).map((start) => {
    const cone = new Set([start]);
    for (const { reads } of cone) for (const read of reads) cone.add(read);
    return [...cone].flatMap(({ input }) => input ?? []).sort();
  });
}
