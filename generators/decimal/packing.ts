// Between the interchange encoding and the fields that the arithmetic works on.
import { truthTable } from "../../blocks/truth-table.js";
import { bcd } from "../../formats/bcd.js";
import { type DecimalFormat, encodeDecimal, finite } from "../../formats/decimal-encoding.js";
import { bcdToDeclet, decletToBcd } from "../../formats/declets.js";
import {
  allSet,
  and,
  block,
  concat,
  constant,
  defineModule,
  fromBits,
  gated,
  instantiate,
  LOW,
  type Module,
  mux,
  not,
  or,
  type Signal,
  zeros,
} from "../../netlist/index.js";

let cells: { decoder: Module; encoder: Module } | undefined;

function decletCells(): { decoder: Module; encoder: Module } {
  const canonical = (digits: number): number | undefined =>
    bcd.holds?.(BigInt(digits), 12) ? bcdToDeclet(digits) : undefined;
  cells ??= {
    decoder: defineModule(
      "declet_decoder",
      { declet: 10 },
      ({ declet }) => ({
        digits: truthTable(10, 12, decletToBcd)(declet),
      }),
      "Three BCD digits from ten bits of densely packed decimal.",
    ),
    encoder: defineModule(
      "declet_encoder",
      { digits: 12 },
      ({ digits }) => ({
        declet: truthTable(12, 10, canonical)(digits),
      }),
      "Ten bits of densely packed decimal from three BCD digits.",
    ),
  };
  return cells;
}

export type Unpacked = {
  sign: Signal;
  /** Biased. It means nothing if `special`. */
  exponent: Signal;
  /** BCD. If `special`, the leading digit means nothing, and the others are a NaN's payload. */
  coefficient: Signal;
  /** An infinity or a NaN. */
  special: Signal;
  nan: Signal;
  signaling: Signal;
};

export function unpack({ width, declets }: DecimalFormat, word: Signal, name: string): Unpacked {
  const { decoder } = decletCells();
  return block(`unpack_${name}`, "Splits a decimal float into its class, its exponent and its BCD coefficient.", () => {
    const head = word.slice(width - 2, width - 6);
    const large = allSet(head.slice(4, 3)).named("lead_is_large");
    const special = and(large, allSet(head.slice(2, 1))).named(`${name}_special`);
    const nan = and(special, head.bit(0)).named(`${name}_nan`);
    const lead = concat(large, gated(not(large), head.slice(2, 1)).named(`${name}_lead`), head.bit(0));
    const trailing = word
      .slice(10 * declets - 1, 0)
      .split(10)
      .map((declet, index) => instantiate(decoder, { declet }, `${name}_declet${index}`).digits);
    const high = mux(large, head.slice(2, 1), head.slice(4, 3)).named(`${name}_exponent_high`);
    return {
      sign: word.msb,
      exponent: concat(high, word.slice(width - 7, 10 * declets)),
      coefficient: fromBits([...trailing, lead]),
      special,
      nan,
      signaling: and(nan, word.bit(width - 7)).named(`${name}_signaling`),
    };
  });
}

/** Whether b is the operand to pass on: a signaling NaN comes first, then a quiet one, then an infinity, and a before b. */
export function outranks(b: Unpacked, a: Unpacked): Signal {
  return or(and(b.signaling, not(a.signaling)), and(b.nan, not(a.nan)), and(b.special, not(a.special))).named(
    "b_outranks",
  );
}

/** What an infinity or a NaN among the operands makes of the result. */
export type Exceptional = {
  special: Signal;
  nan: Signal;
  /** The result is special, and the coefficient holds no payload for it. */
  no_payload: Signal;
  invalid: Signal;
};

/** `undefinedResult` tells the operation's own invalid case, such as the difference of infinities, if neither is a NaN. */
export function exceptional(a: Unpacked, b: Unpacked, undefinedResult: Signal): Exceptional {
  const special = or(a.special, b.special).named("special");
  const passesNan = or(a.nan, b.nan).named("passes_nan");
  const makesNan = and(undefinedResult, not(passesNan)).named("makes_nan");
  return {
    special,
    nan: or(passesNan, makesNan).named("nan"),
    no_payload: and(special, not(passesNan)).named("no_payload"),
    invalid: or(a.signaling, b.signaling, makesNan).named("invalid"),
  };
}

/** A result after rounding. Only its sign and the coefficient's trailing digits count if it is special. */
export interface Rounded {
  sign: Signal;
  exponent: Signal;
  coefficient: Signal;
  overflow: Signal;
  /** The rounding mode takes an overflow to infinity, not to the largest number. */
  toInfinity: Signal;
  underflow: Signal;
  inexact: Signal;
}

/** The canonical encoding, and the flags. */
export function pack(format: DecimalFormat, result: Rounded, kind: Exceptional): { y: Signal; flags: Signal } {
  const { width, digits, exponentWidth } = format;
  const { exponent, coefficient, toInfinity } = result;
  const { encoder } = decletCells();
  return block("pack", "Encodes the result canonically, and sets the flags.", () => {
    const ordinary = not(kind.special);
    const overflow = and(result.overflow, ordinary).named("overflows");
    const saturates = and(overflow, not(toInfinity)).named("saturates");
    const notFinite = or(kind.special, and(overflow, toInfinity)).named("special");
    const lead = coefficient.slice(4 * digits - 1, 4 * digits - 4);
    const high = exponent.slice(exponentWidth - 1, exponentWidth - 2);
    const head = mux(lead.msb, concat(constant(2, 3), high), concat(high, lead.slice(2, 1)));
    const combination = concat(head, lead.bit(0), exponent.slice(exponentWidth - 3, 0));
    const declets = coefficient
      .slice(4 * digits - 5, 0)
      .split(12)
      .map((group, index) => instantiate(encoder, { digits: group }, `declet${index}`).declet);
    const number = concat(
      gated(not(or(kind.special, overflow)), combination).named("combination"),
      gated(not(or(kind.no_payload, overflow)), fromBits(declets)).named("trailing"),
    );
    const largest = encodeDecimal(format, finite(false, 10n ** BigInt(digits) - 1n, format.mostExponent));
    const forced = or(
      fromBits(
        constant(width - 1, largest)
          .bits()
          .map((bit) => and(bit, saturates)),
      ),
      concat(notFinite, notFinite, notFinite, notFinite, kind.nan, zeros(width - 6)),
    ).named("forced");
    const sign = and(result.sign, not(and(kind.nan, kind.no_payload))).named("result_sign");
    const underflow = and(result.underflow, ordinary).named("underflows");
    const inexact = or(and(result.inexact, ordinary), overflow).named("is_inexact");
    return {
      y: concat(sign, or(number, forced).named("magnitude")),
      flags: concat(kind.invalid, LOW, overflow, underflow, inexact),
    };
  });
}
