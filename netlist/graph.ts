// The types of the netlist. They refer to each other, so they stand together, below all that builds or reads a graph.

import type { Target } from "../targets/target.js";

export type Gate = "and" | "or" | "xor";

export interface RegisterOp {
  kind: "register";
  /** Makes it a control register. */
  reset?: bigint;
  /** The constant that stands for `reset` in the RTL. */
  resetName?: string;
  synchronizer?: boolean;
  /** See `delay`. */
  history?: boolean;
  /** Its rank in a pipeline. */
  rank?: number;
}

/** What a node computes. The comments list its arguments. */
export type Op =
  | { kind: "input" }
  | { kind: "constant"; value: bigint }
  | { kind: "wire" } // its driver
  | { kind: "not" }
  | { kind: Gate } // a, b
  | { kind: "reduce"; gate: Gate }
  | { kind: "mux" } // select, if one, if zero
  | { kind: "slice"; low: number }
  | { kind: "concat"; offsets: number[] } // the pieces, lowest first
  | { kind: "equal" | "less" } // a, b, unsigned
  | { kind: "add" | "subtract" } // a, b, carry or borrow in
  | { kind: "multiply"; signed: boolean } // a, b
  | ({ kind: "sum" } & SumShape) // the factors of each term in turn
  | { kind: "compound"; low: number; network: string } // a, b, a late carry in; the sum's bits from `low` up
  | { kind: "shift"; left: boolean } // value, distance
  | { kind: "table"; keys: Signal[] } // selector, default, one entry for each key
  | RegisterOp // its next value, and its enable if it has one
  | { kind: "instance"; module: Module; isRepeat?: boolean } // the module's inputs, in order
  | { kind: "tap"; output: number }; // an instance

/** A name; with an index, one bit of a named word, or its bits from that one up. */
export interface Label {
  readonly base: string;
  readonly index?: number;
  /** Any later name replaces it. */
  readonly provisional?: boolean;
}

/** A node of the netlist and the value that it drives. Widths are strict: nothing is extended or truncated implicitly. */
export interface Signal {
  readonly op: Op;
  readonly width: number;
  readonly args: Signal[];
  /** Rises in the order of construction; -1 for a constant, which belongs to no module. */
  readonly id: number;
  readonly owner?: Draft;
  readonly scope?: Scope;
  /** When the value settles, in FO4 delays, leaving out fan-out, which is not known until the module is complete. */
  readonly arrival: number;
  label?: Label;
  /** What it means, for a comment in the Verilog. */
  note?: string;
  /** See `weighed`. */
  isWeighed?: boolean;
  /** See `kept`. */
  isKept?: boolean;
  /** The value, if this is a constant. */
  readonly value: bigint | undefined;
  /** Of a register that has one: it takes its next value only while this is 1. */
  readonly enable: Signal | undefined;
  readonly name: string | undefined;
  readonly msb: Signal;
  /** Bit 0 is the lowest. */
  bit(index: number): Signal;
  /** Every bit, lowest first. */
  bits(): Signal[];
  /** Fields of `size` bits, lowest first; the last may be narrower. */
  split(size: number): Signal[];
  /** Bits `high` down to `low`, both included, as in Verilog. */
  slice(high: number, low: number): Signal;
  /** Names the signal, unless it has a name. The bits of a word that was put together become `name_0`, `name_1`, ... */
  named(base: string, index?: number): this;
  /** As `named`, for a pass. */
  labelled(label: Label): this;
  /** Gives a named signal or a table a comment in the Verilog. */
  explained(note: string): this;
}

/** Signals by the names of their ports. */
export type Signals = Record<string, Signal>;

/** A block: a named region of a module's graph, emitted as a module of its own. The top region has no parent. */
export interface Scope {
  readonly name: string;
  /** What it does, for the comment above its module. */
  readonly purpose?: string;
  readonly parent?: Scope;
  /** Equal nodes are built once in a block. */
  readonly shared: Map<string | number, Signal>;
}

/** The module under construction. */
export interface Draft {
  readonly name: string;
  nodeCount: number;
  readonly top: Scope;
  scope: Scope;
  /** What has been `set`: the outermost frame first, then one for each open `when` or state. */
  readonly assignments: Map<Signal, Signal>[];
  readonly hints: Hint[];
  readonly target: Target;
  /** The cells built so far, by their maker and its arguments; shared with the modules around and inside this one. */
  readonly cells: Map<object, Map<string, unknown>>;
}

export interface ModulePort {
  readonly name: string;
  readonly signal: Signal;
}

export interface MemoryShape {
  readonly width: number;
  readonly depth: number;
  readonly readPorts: number;
  readonly registeredRead: boolean;
}

/** Feed-forward logic whose registers the compiler is to place. */
export interface PipelineRequest {
  readonly logic: Module;
  /** Left out, the core's own options decide. */
  readonly stages?: number;
  /** False leaves out the last rank, for a caller that has logic of its own in the last stage. */
  readonly registerOutputs?: boolean;
}

/** A finished, checked circuit. Its clock and reset are implicit. */
export interface Module {
  readonly name: string;
  readonly inputs: readonly ModulePort[];
  readonly outputs: readonly ModulePort[];
  /** The inputs and all that the outputs depend on, constants apart; each after what it reads in the same clock. */
  readonly nodes: readonly Signal[];
  /** Above every node's `id`. */
  readonly nodeCount: number;
  readonly top: Scope;
  readonly target: Target;
  readonly clocked: boolean;
  readonly resettable: boolean;
  /** Set on a memory, which has ports but no logic. */
  readonly memory?: MemoryShape;
  /** Set on a cell of `pipelineOf`, whose registers are all on its outputs until it is compiled. */
  readonly pipeline?: PipelineRequest;
  /** A finished core or pipeline, which the passes on a design that places it leave as it is. */
  readonly isCompiled?: boolean;
  readonly hints?: readonly Hint[];
  /** The lowered module, before it was cut into stages or mapped to gates. It has the hints. */
  readonly uncut?: Module;
}

export interface Factor {
  readonly word: Signal;
  /** In two's complement. */
  readonly signed?: boolean;
}

/** A word or a product of two, times 2^shift. */
export interface Term {
  readonly factors: readonly [Factor] | readonly [Factor, Factor];
  readonly shift?: number;
  readonly negative?: boolean;
}

/** `balanced` is the least area times delay. */
export type Goal = "balanced" | "delay" | "area";

export interface SumSettings {
  /** A constant to add. */
  readonly offset?: bigint;
  readonly goal?: Goal;
  /** The area, in NAND2, of the logic that makes the terms. Given that, `balanced` weighs the whole path. */
  readonly areaBefore?: number;
  /** The tree's full adders make their carries without an XOR on the way, as they do for the goal `delay`. */
  readonly fastCarries?: boolean;
}

/** A sum node without its arguments: each term has a `signed` for each of its factors. */
export interface SumShape extends SumSettings {
  readonly terms: readonly { signed: boolean[]; shift: number; negative: boolean }[];
}

/** The rows, which have one width, add up to the terms and the offset, modulo 2^width. */
export interface SumHint {
  readonly rows: readonly Signal[];
  readonly terms: readonly Term[];
  readonly offset: bigint;
}

/** A product of words, or with none of them a constant. */
export interface Amount {
  readonly factors: readonly Factor[];
  readonly weight: bigint;
}

/** The amounts add up to 0, and every bit of `keeps` is 1. */
export interface Balance {
  readonly amounts: readonly Amount[];
  readonly keeps?: readonly Signal[];
  /** The amounts add up to 0 only modulo 2^wraps. */
  readonly wraps?: number;
  /** In a specification: they add up only to a multiple of this. */
  readonly modulus?: bigint;
  /** In a sum's hint: what earlier cells, or the assumptions, keep the factors of a product within. */
  readonly limits?: readonly { word: Signal; most: bigint }[];
}

export interface CellWords {
  /** The balance follows from what earlier cells keep true of these. Words that line up should be neighbours. */
  readonly operands: readonly Signal[];
  /** What the cell makes, from the least weight up. */
  readonly results: readonly Signal[];
  /** Any other words that the balance mentions. */
  readonly others?: readonly Signal[];
  /** Its one result is a sum that loses no carry. Algebra and ranges show that, however wide the words are. */
  readonly isSum?: boolean;
  /** Those of the results, where the hint only points them out to a design's invariant. */
  readonly names?: readonly string[];
}

export interface CellHint extends Required<CellWords> {
  /** Builds the statement on stand-ins for the operands, the results and the others, in that order. */
  state(words: readonly Signal[]): Balance;
}

export type Hint = SumHint | CellHint;
