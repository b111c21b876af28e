import { allSet, and, block, fromBits, isZero, not, or, type Signal } from "../../netlist/index.js";
import type { LaneBits, Lanes, SplitWord } from "./lanes.js";

/** What an operand or a product is, apart from its size. */
export interface Class {
  negative: LaneBits;
  zero: LaneBits;
  /** Means nothing where `nan` is 1. */
  infinite: LaneBits;
  nan: LaneBits;
  /** Raises the invalid flag. */
  invalid: LaneBits;
}

export interface Operand extends Class {
  /** Biased. A subnormal number has 1, so that it needs no other treatment. */
  exponents: Signal[];
  /** With the hidden bit. */
  significand: SplitWord;
}

export function unpack(lanes: Lanes, name: string, port: Signal): Operand {
  return block("unpack", () => {
    const word = lanes.port(port);
    const fieldOf = (bits: Signal, fractionBits: number): Signal => bits.slice(bits.width - 2, fractionBits);
    const fields = lanes.numbers((view) => fieldOf(word.in(view), view.format.fractionBits));
    const subnormal = fromBits(fields.map(isZero));
    const special = lanes.bits((view) => allSet(fieldOf(word.in(view), view.format.fractionBits)));
    const fraction = word.rewired((bits, { format }) => bits.slice(format.fractionBits - 1, 0));
    const nan = and(special, fraction.any());
    return {
      negative: word.top,
      zero: and(subnormal, not(fraction.any())).named(`${name}_zero`),
      infinite: special.named(`${name}_special`),
      nan: nan.named(`${name}_nan`),
      invalid: and(nan, not(fraction.top)).named(`${name}_signalling`),
      exponents: fields.map((field, lane) =>
        fromBits([or(field.bit(0), subnormal.bit(lane)), field.slice(field.width - 1, 1)]).named(
          `${name}_exponent${lane}`,
        ),
      ),
      significand: fraction.under(not(subnormal)).named(`${name}_significand`),
    };
  });
}
