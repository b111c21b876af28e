// A design bit by bit and across its cells, as synthesis sees it once it has flattened it and folded its constants.

import { range } from "../../math/lists.js";
import { Random } from "../../math/random.js";
import { Expansion } from "../../netlist/expansion.js";
import type { Module, Signal } from "../../netlist/graph.js";
import type { Bits, Gates } from "../../netlist/word-gates.js";

export interface TracedBit {
  /** Its values in 32 random states of the design. Bits that logic optimisation could merge have the same. */
  readonly pattern: number;
  /** The sum or product that it is a bit of. */
  readonly operator?: TracedOperator;
  /** Of a flip-flop that only loads one bit, holds or clears: that bit. */
  loads?: TracedBit;
  /** The flip-flops that it is the output of; synthesis may merge equal ones. */
  readonly flipFlops?: FlipFlop[];
}

export type TracedWord = Bits<TracedBit>;

export interface TracedOperator {
  readonly node: Signal;
  readonly operands: readonly TracedWord[];
  result: TracedWord;
}

export interface FlipFlop {
  /** A register, or the read port of a memory. */
  readonly node: Signal;
  readonly output: TracedBit;
  /** The pattern of its clock enable, or `inferred` where synthesis makes one of multiplexers that hold its value. */
  enable?: number | "inferred";
  /** The pattern of what it takes when it is enabled, if it has no reset. */
  input?: number;
}

export const [ZERO, ONE]: TracedBit[] = [{ pattern: 0 }, { pattern: -1 }];

export const isConstant = (bit: TracedBit): boolean => bit === ZERO || bit === ONE;

const GATES: Gates<TracedBit> = {
  zero: ZERO,
  one: ONE,
  not: (a) => (a === ZERO ? ONE : a === ONE ? ZERO : { pattern: ~a.pattern }),
  and: (a, b) =>
    a === ZERO || b === ONE || a === b ? a : b === ZERO || a === ONE ? b : { pattern: a.pattern & b.pattern },
  or: (a, b) =>
    a === ONE || b === ZERO || a === b ? a : b === ONE || a === ZERO ? b : { pattern: a.pattern | b.pattern },
  xor: (a, b) => (a === b ? ZERO : a === ZERO ? b : b === ZERO ? a : { pattern: a.pattern ^ b.pattern }),
  mux: (select, ifOne, ifZero) =>
    select === ONE || ifOne === ifZero
      ? ifOne
      : select === ZERO
        ? ifZero
        : { pattern: (select.pattern & ifOne.pattern) | (~select.pattern & ifZero.pattern) },
};

/** One instance of a module. */
interface Placement {
  readonly module: Module;
  readonly bits: Expansion<TracedBit>;
  readonly cells: Map<Signal, Placement>;
  readonly outer?: { placement: Placement; instance: Signal };
  /** Registers whose next values have been asked for. One that is met again before those are known is in a loop. */
  readonly opened: Set<Signal>;
}

interface Place {
  readonly placement: Placement;
  readonly node: Signal;
}

const isKnown = ({ bits }: Placement, node: Signal): boolean => !node.owner || bits.has(node);

/** What drives a cell's input from outside, or a tap from inside. */
function sourceOf({ module, outer, cells }: Placement, node: Signal): Place | undefined {
  if (node.op.kind === "input" && outer) {
    const port = module.inputs.findIndex(({ signal }) => signal === node);
    return { placement: outer.placement, node: outer.instance.args[port] };
  }
  if (node.op.kind !== "tap") return undefined;
  const cell = cells.get(node.args[0]);
  return cell && { placement: cell, node: cell.module.outputs[node.op.output].signal };
}

/** What the multiplexers in front of a register choose from. */
function leavesOf(next: Signal): Signal[] {
  const found = new Set([next]);
  const isChoice = ({ op }: Signal): boolean => op.kind === "mux" || op.kind === "table" || op.kind === "wire";
  for (const node of found)
    if (isChoice(node)) for (const arm of node.args.slice(node.op.kind === "wire" ? 0 : 1)) found.add(arm);
  return [...found].filter((node) => !isChoice(node));
}

export class TracedDesign {
  readonly operators: TracedOperator[] = [];
  /** Outside loops, each after those that feed it. */
  readonly flipFlops: FlipFlop[] = [];
  private readonly random = new Random(1);
  /** By an enable, and then by a next value: the output of the flip-flops that have both. */
  private readonly outputs = new Map<TracedBit, Map<TracedBit, TracedBit>>();
  private readonly clocked: Place[] = [];

  constructor(top: Module) {
    const placements: Placement[] = [];
    const place = (module: Module, outer?: Placement["outer"]): Placement => {
      const placement: Placement = { module, outer, bits: new Expansion(GATES), cells: new Map(), opened: new Set() };
      placements.push(placement);
      for (const instance of module.nodes)
        if (instance.op.kind === "instance" && !instance.op.module.memory && !instance.op.isRepeat)
          placement.cells.set(instance, place(instance.op.module, { placement, instance }));
      return placement;
    };
    place(top);
    for (const placement of placements)
      for (const node of placement.module.nodes)
        if (["register", "add", "subtract", "multiply"].includes(node.op.kind)) this.trace({ placement, node });
    for (const { placement, node } of this.clocked) this.connect(placement, node);
  }

  private trace(start: Place): TracedWord {
    const stack = [start];
    while (stack.length > 0) {
      const depth = stack.length;
      const { placement, node } = stack[depth - 1];
      if (!isKnown(placement, node)) {
        const source = sourceOf(placement, node);
        if (source && !isKnown(source.placement, source.node)) stack.push(source);
        if (node.op.kind !== "tap" && !placement.opened.has(node))
          for (const arg of node.args) if (!isKnown(placement, arg)) stack.push({ placement, node: arg });
        if (node.op.kind === "register") placement.opened.add(node);
        if (stack.length > depth) continue;
        placement.bits.add(node, source ? source.placement.bits.bitsOf(source.node) : this.bitsFor(placement, node));
      }
      stack.pop();
    }
    return start.placement.bits.bitsOf(start.node);
  }

  private bitsFor(placement: Placement, node: Signal): TracedWord {
    const { bits } = placement;
    const { op, args, width } = node;
    switch (op.kind) {
      case "input":
      case "tap":
        if (args[0]?.op.kind !== "instance" || !args[0].op.module.memory?.registeredRead)
          return range(width).map(() => ({ pattern: this.pattern() }));
        return range(width).map(() => this.addFlipFlop(node, undefined, "inferred"));
      case "register": {
        this.clocked.push({ placement, node });
        const [next, enable = [ONE]] = op.reset === undefined ? args.map((arg) => bits.bitsOf(arg) ?? []) : [[]];
        return range(width).map((index) => this.outputFor(node, next[index], enable[0]));
      }
      case "add":
      case "subtract":
      case "multiply": {
        const operator: TracedOperator = { node, operands: args.map((arg) => bits.bitsOf(arg)), result: [] };
        operator.result = bits
          .gatesFor(node)
          .map((bit) => (isConstant(bit) ? bit : { pattern: bit.pattern, operator }));
        this.operators.push(operator);
        return operator.result;
      }
      default:
        return bits.gatesFor(node);
    }
  }

  private pattern(): number {
    return Number(this.random.word(32)) | 0;
  }

  private addFlipFlop(node: Signal, shared?: TracedBit, enable?: FlipFlop["enable"]): TracedBit {
    const output = shared ?? { pattern: this.pattern(), flipFlops: [] };
    const flipFlop = { node, output, enable };
    output.flipFlops?.push(flipFlop);
    this.flipFlops.push(flipFlop);
    return output;
  }

  private outputFor(register: Signal, next?: TracedBit, enable?: TracedBit): TracedBit {
    if (!next || !enable) return this.addFlipFlop(register);
    if (isConstant(next)) return next;
    const byNext = this.outputs.get(enable) ?? new Map<TracedBit, TracedBit>();
    const output = this.addFlipFlop(register, byNext.get(next));
    this.outputs.set(enable, byNext.set(next, output));
    return output;
  }

  /** Gives a register's flip-flops their inputs, which in a loop were not known when they were made. */
  private connect(placement: Placement, register: Signal): void {
    const { op, args, enable } = register;
    if (op.kind !== "register") return;
    const wordOf = (signal: Signal): TracedWord => this.trace({ placement, node: signal });
    const leaves = leavesOf(args[0]);
    const loaded = leaves.filter((leaf) => leaf !== register).map(wordOf);
    const holds = loaded.length < leaves.length;
    const [next, [enabling]] = [wordOf(args[0]), enable ? wordOf(enable) : [ONE]];
    for (const [index, output] of wordOf(register).entries()) {
      if (!output.flipFlops) continue;
      const choices = loaded.map((word) => word[index]);
      const [only, other] = new Set(choices.filter((bit) => !isConstant(bit)));
      output.loads = only && !other ? only : next[index];
      const isCopy = choices.every(({ pattern }) => pattern === choices[0].pattern);
      for (const flipFlop of output.flipFlops.filter(({ node }) => node === register)) {
        flipFlop.enable = holds ? "inferred" : enabling === ONE ? undefined : enabling.pattern;
        if (op.reset === undefined) flipFlop.input = holds && isCopy ? choices[0]?.pattern : next[index].pattern;
      }
    }
  }
}
