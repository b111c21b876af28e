import type { FloatFormat } from "../../formats/binary-float.js";
import { BINARY16 } from "../../formats/binary-float.js";
import { range } from "../../math/lists.js";
import {
  and,
  anySet,
  concat,
  fromBits,
  gated,
  mux,
  not,
  or,
  repeat,
  type Signal,
  xor,
  zeroExtend,
  zeros,
} from "../../netlist/index.js";

/** A bit for each lane, lane 0 lowest. Gates work on all lanes at once. */
export type LaneBits = Signal;

/** One of the numbers that the datapath can hold. */
export interface View {
  readonly part: "whole" | "upper" | "lower";
  readonly format: FloatFormat;
  readonly lane: number;
}

export function chooseNumbers(select: LaneBits, ifOne: readonly Signal[], ifZero: readonly Signal[]): Signal[] {
  return select.bits().map((bit, lane) => mux(bit, ifOne[lane], ifZero[lane]));
}

export class Lanes {
  readonly views: readonly View[];
  /** The widest format that each lane holds. */
  readonly formats: readonly FloatFormat[];
  readonly none: LaneBits;

  constructor(
    format: FloatFormat,
    readonly half?: Signal,
  ) {
    const halves: View[] = [
      { part: "upper", format: BINARY16, lane: 0 },
      { part: "lower", format: BINARY16, lane: 1 },
    ];
    this.views = [{ part: "whole", format, lane: 0 }, ...(half ? halves : [])];
    this.formats = half ? [format, BINARY16] : [format];
    this.none = zeros(this.formats.length);
  }

  /** The same bit in every lane. */
  all(bit: Signal): LaneBits {
    return repeat(bit, this.none.width);
  }

  /** A number for each lane, from its value in each view. */
  numbers(build: (view: View) => Signal): Signal[] {
    const [whole, upper, lower] = this.views.map(build);
    return this.half ? [mux(this.half, zeroExtend(upper, whole.width), whole), lower] : [whole];
  }

  bits(build: (view: View) => Signal): LaneBits {
    return fromBits(this.numbers(build));
  }

  /** A shared word, from its value in each view. It costs a multiplexer only where the views differ. */
  word(build: (view: View) => Signal): SplitWord {
    const [whole, upper, lower] = this.views.map(build);
    const { half } = this;
    if (!half) return new SplitWord(this, whole, 0);
    const gap = whole.bits().slice(lower.width, whole.width - upper.width);
    const halves = fromBits([lower, ...gap, upper]);
    const differs = range(whole.width).map((index) => whole.bit(index) !== halves.bit(index));
    const starts = range(whole.width).filter((index) => differs[index] !== differs[index - 1]);
    const runs = starts.map((low, run) => {
      const [ifHalf, ifWhole] = [halves, whole].map((bits) => bits.slice((starts[run + 1] ?? whole.width) - 1, low));
      return differs[low] ? mux(half, ifHalf, ifWhole) : ifWhole;
    });
    return new SplitWord(this, fromBits(runs), lower.width, upper.width);
  }

  port(bits: Signal): SplitWord {
    return new SplitWord(this, bits, this.half ? BINARY16.width : 0);
  }

  /** What controls the low end of a shared word. */
  lowEnd(bits: LaneBits): Signal {
    return this.half ? mux(this.half, bits.bit(1), bits.bit(0)) : bits;
  }
}

/** A shared word. In half mode the lanes are its top `high` and bottom `narrow` bits, and the gap between means nothing. */
export class SplitWord {
  constructor(
    readonly lanes: Lanes,
    readonly bits: Signal,
    readonly narrow: number,
    readonly high = narrow,
  ) {}

  get width(): number {
    return this.bits.width;
  }

  /** The gap, as a list of none or one word. */
  get gap(): Signal[] {
    const { narrow, high, width } = this;
    return narrow > 0 && width > narrow + high ? [this.bits.slice(width - high - 1, narrow)] : [];
  }

  /** The two sides of the split. The gap is on the upper one. */
  get sides(): { upper: Signal; lower: Signal } {
    return { upper: this.bits.slice(this.width - 1, this.narrow), lower: this.bits.slice(this.narrow - 1, 0) };
  }

  get top(): LaneBits {
    return this.lanes.bits((view) => this.in(view).msb);
  }

  in({ part }: Pick<View, "part">): Signal {
    if (part === "whole") return this.bits;
    return part === "lower" ? this.sides.lower : this.bits.slice(this.width - 1, this.width - this.high);
  }

  with(bits: Signal): SplitWord {
    return new SplitWord(this.lanes, bits, this.narrow, this.high);
  }

  named(name: string): SplitWord {
    return this.with(this.bits.named(name));
  }

  bit(index: number): LaneBits {
    return this.lanes.bits((view) => this.in(view).bit(index));
  }

  rewired(change: (bits: Signal, view: View) => Signal): SplitWord {
    return this.lanes.word((view) => change(this.in(view), view));
  }

  /** Without its `high` top bits and its `low` bottom bits. */
  trimmed(high: number, low: number): SplitWord {
    return this.rewired((bits) => bits.slice(bits.width - 1 - high, low));
  }

  /** With one more bit on top. */
  under(top: LaneBits): SplitWord {
    return this.rewired((bits, { lane }) => concat(top.bit(lane), bits));
  }

  /** With one more bit at the bottom. */
  over(bottom: LaneBits): SplitWord {
    return this.rewired((bits, { lane }) => concat(bits, bottom.bit(lane)));
  }

  /** In half mode, the gap is all `bit`. */
  withGap(bit: Signal): SplitWord {
    const { half } = this.lanes;
    if (!half) return this;
    const gap = this.gap.map((bits) => mux(half, repeat(bit, bits.width), bits));
    return this.with(fromBits([this.in({ part: "lower" }), ...gap, this.in({ part: "upper" })]));
  }

  any(): LaneBits {
    const { half } = this.lanes;
    if (!half) return anySet(this.bits);
    const [upper, lower] = [anySet(this.in({ part: "upper" })), anySet(this.sides.lower)];
    return fromBits([or(upper, gated(not(half), or(lower, ...this.gap.map(anySet)))), lower]);
  }

  /** Each lane's bit, all along that lane. */
  private spread(bits: LaneBits): Signal {
    const upper = repeat(bits.bit(0), this.width - this.narrow);
    return this.narrow > 0 ? concat(upper, repeat(this.lanes.lowEnd(bits), this.narrow)) : upper;
  }

  keptIf(keep: LaneBits): SplitWord {
    return this.with(and(this.bits, this.spread(keep)));
  }

  filledIf(fill: LaneBits): SplitWord {
    return this.with(or(this.bits, this.spread(fill)));
  }

  invertedIf(invert: LaneBits): SplitWord {
    return this.with(xor(this.bits, this.spread(invert)));
  }

  replacedIf(select: LaneBits, other: SplitWord): SplitWord {
    if (this.narrow === 0) return this.with(mux(select, other.bits, this.bits));
    const [own, taken] = [this.sides, other.sides];
    return this.with(
      concat(mux(select.bit(0), taken.upper, own.upper), mux(this.lanes.lowEnd(select), taken.lower, own.lower)),
    );
  }
}
