// Structural measures of a module, for tests that hold a design to its paper's claims.
import { ceilLog2 } from "../math/bits.js";
import { largest, range } from "../math/lists.js";
import { flatten } from "./flatten.js";
import type { Module } from "./module.js";
import type { Signal } from "./signal.js";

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

const BITWISE = new Set(["and", "or", "xor", "not", "wire", "register"]);
const NO_GATE = new Set(["input", "wire", "not", "slice", "concat", "register", "instance", "tap"]);

function levelsOf({ op, args }: Signal): number {
  if (NO_GATE.has(op.kind)) return 0;
  if (op.kind === "reduce") return ceilLog2(args[0].width);
  if (op.kind === "equal") return 1 + ceilLog2(args[0].width);
  return op.kind === "table" ? args[0].width : 1;
}

export function gatesOf({ op, args, width }: Signal): number {
  if (NO_GATE.has(op.kind)) return 0;
  if (op.kind === "reduce" || op.kind === "equal") return args[0].width - 1;
  return op.kind === "table" ? op.keys.length * width : width;
}

/** Numbers every driven bit (constants are -1), and lists for each the bits that it reads. */
class BitGraph {
  readonly drivers: { node: Signal; reads: number[] }[] = [];
  private readonly numbers: number[][];

  constructor(module: Module) {
    this.numbers = new Array<number[]>(module.nodeCount);
    for (const node of module.nodes) this.numbers[node.id] = this.numberBits(node);
    for (const node of module.nodes) {
      if (node.op.kind === "slice" || node.op.kind === "concat") continue;
      for (const [index, bit] of this.numbers[node.id].entries()) {
        this.drivers[bit].reads = this.readBy(node, index).filter((source) => source >= 0);
      }
    }
  }

  bitsOf(signal: Signal): number[] {
    return signal.owner ? this.numbers[signal.id] : new Array<number>(signal.width).fill(-1);
  }

  private numberBits(node: Signal): number[] {
    const { op, args, width } = node;
    if (op.kind === "slice") return this.bitsOf(args[0]).slice(op.low, op.low + width);
    if (op.kind === "concat") return args.flatMap((arg) => this.bitsOf(arg));
    return range(width).map(() => this.drivers.push({ node, reads: [] }) - 1);
  }

  private readBy({ op, args }: Signal, index: number): number[] {
    const sameBit = (arg: Signal): number => (arg.owner ? this.numbers[arg.id][index] : -1);
    if (BITWISE.has(op.kind)) return args.map(sameBit);
    if (op.kind === "mux" || op.kind === "table") return [...this.bitsOf(args[0]), ...args.slice(1).map(sameBit)];
    return op.kind === "tap" ? [] : args.flatMap((arg) => this.bitsOf(arg));
  }
}

export function structureOf(source: Module): Structure {
  const module = flatten(source);
  const { drivers } = new BitGraph(module);
  const depths: number[] = [];
  const fanOuts = new Array<number>(drivers.length).fill(0);
  for (const { node, reads } of drivers) {
    const startsPath = node.op.kind === "register" || node.op.kind === "instance";
    depths.push(startsPath ? 0 : levelsOf(node) + largest(reads.map((bit) => depths[bit])));
    for (const bit of reads) fanOuts[bit]++;
  }
  const structure = { flipFlops: 0, memoryBits: 0, gates: 0, depth: largest(depths), fanOut: largest(fanOuts) };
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
  const graph = new BitGraph(module);
  const signal = module.outputs.find(({ name }) => name === output)?.signal;
  if (!signal) throw new RangeError(`${module.name} has no output ${output}`);
  return graph.bitsOf(signal).map((start) => {
    const cone = new Set(start < 0 ? [] : [start]);
    const support: string[] = [];
    for (const bit of cone) {
      const { node, reads } = graph.drivers[bit];
      if (node.op.kind === "input") support.push(`${node.name}[${bit - graph.bitsOf(node)[0]}]`);
      else if (node.op.kind !== "register") for (const read of reads) cone.add(read);
    }
    return support.sort();
  });
}
