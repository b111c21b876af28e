// A netlist's arithmetic as exact whole numbers. All other logic, registers too, only gives it operands.

import { Datapath } from "../../blocks/datapath/datapath.js";
import { ExactSum } from "../../blocks/datapath/exact-sum.js";
import type { Word } from "../../blocks/datapath/words.js";
import { ratio } from "../../math/rational.js";
import type { Factor, Module, Signal } from "../../netlist/graph.js";
import { sumAt } from "../../netlist/sums.js";

/** A signal that is another one, moved up and extended. */
interface Field extends Factor {
  readonly shift: number;
}

const ONE = ratio(1);
const twoTo = (power: number): ReturnType<typeof ratio> => ratio(1n << BigInt(power));

function isTopBitOf(bit: Signal, word: Signal): boolean {
  const sourceOf = (signal: Signal): [Signal, number] =>
    signal.op.kind === "slice" ? [signal.args[0], signal.op.low + signal.width] : [signal, signal.width];
  const [[a, i], [b, j]] = [bit, word].map(sourceOf);
  return bit.width === 1 && a === b && i === j;
}

function fieldIn({ op, args }: Signal): Field | undefined {
  if (op.kind !== "concat") return undefined;
  const shift = args[0].value === 0n ? args[0].width : 0;
  const [word, ...above] = args.slice(Number(shift > 0));
  if (above.every(({ value }) => value === 0n)) return { word, shift, signed: false };
  return above.every((bit) => isTopBitOf(bit, word)) ? { word, shift, signed: true } : undefined;
}

/** A sum with a goal of its own, such as a placed unit's, is meant as it is. */
function isSum({ op }: Signal): boolean {
  if (op.kind === "sum") return (op.goal ?? "balanced") === "balanced" && op.areaBefore === undefined;
  return op.kind === "add" || op.kind === "subtract" || op.kind === "multiply";
}

/** The sums and products, and what only moves, chooses or compares them. */
export function arithmeticIn({ nodes }: Module): Set<Signal> {
  const found = new Set<Signal>();
  for (const node of nodes) {
    const { op, args } = node;
    const passesOn = ["wire", "not", "less", "equal"].includes(op.kind) || (op.kind === "slice" && op.low === 0);
    const read = op.kind === "mux" ? args.slice(1) : passesOn ? args : [fieldIn(node)?.word];
    if (isSum(node) || read.some((arg) => arg && found.has(arg))) found.add(node);
  }
  return found;
}

export class Lifting {
  readonly path = new Datapath({ rounding: "down", overflow: "wrap" });
  /** The signal behind each input word's port. */
  readonly operands = new Map<string, Signal>();
  private readonly values = new Map<Signal, ExactSum>();

  /** `asWritten` keeps each operator's result a word, as lowering would. */
  constructor(
    private readonly arithmetic: ReadonlySet<Signal>,
    private readonly asWritten: boolean,
  ) {}

  /** A word that is exactly the signal's value. */
  wordFor(signal: Signal): Word {
    const value = this.congruent(signal);
    const { low } = this.path.rangeOf(value);
    return this.path.counted(this.exact({ word: signal, signed: low.numerator < 0n }), ONE);
  }

  private exact({ word, signed = false }: Factor): ExactSum {
    const format = { width: word.width, signed, fractionBits: 0 };
    if (word.value !== undefined)
      return new ExactSum(ratio(signed ? BigInt.asIntN(word.width, word.value) : word.value));
    if (this.arithmetic.has(word) || fieldIn(word)) return this.path.quantised(this.congruent(word), format);
    const port = `${signed ? "s" : "u"}${word.id}`;
    this.operands.set(port, word);
    return this.path.input(port, format);
  }

  /** A value whose low bits are the signal. */
  private congruent(signal: Signal): ExactSum {
    if (!this.arithmetic.has(signal) && !fieldIn(signal))
      return this.exact({ word: signal, signed: this.operands.has(`s${signal.id}`) });
    const value = this.values.get(signal) ?? this.made(signal);
    this.values.set(signal, value);
    return value;
  }

  private made(node: Signal): ExactSum {
    const { path } = this;
    const { op, args, width, label } = node;
    const field = fieldIn(node);
    if (field) return this.term([field], field.shift, width);
    if (op.kind === "wire" || op.kind === "slice") return this.congruent(args[0]);
    if (op.kind === "not") return new ExactSum(ratio(-1)).minus(this.congruent(args[0]));
    let value: ExactSum;
    if (op.kind === "mux")
      value = path.choice(this.exact({ word: args[0] }), this.congruent(args[1]), this.congruent(args[2]));
    else if (op.kind === "less" || op.kind === "equal")
      value = path[op.kind](this.exact({ word: args[0] }), this.exact({ word: args[1] }));
    else {
      const { terms = [], offset = 0n } = sumAt(node, args) ?? {};
      value = new ExactSum(ratio(BigInt.asIntN(width, offset)));
      for (const { factors, shift = 0, negative } of terms)
        value.accumulate(this.term(factors, shift, width), ratio(negative ? -1 : 1));
    }
    const word = path.counted(value, ONE);
    if (label && label.index === undefined && word.kind !== "input") word.name ??= label.base;
    return this.asWritten ? ExactSum.of([path.word({ kind: "bounded", of: [word] }, word)]) : value;
  }

  /** A factor that reaches the top of the sum counts only by its low bits. */
  private term(factors: readonly Factor[], shift: number, width: number): ExactSum {
    const [a, b] = factors.map((factor) =>
      factor.word.width + shift >= width ? this.congruent(factor.word) : this.exact(factor),
    );
    return (b ? this.path.product(a, b) : a).times(twoTo(shift));
  }
}
