// IEEE 754's decimal addition in plain operators, for proofs: as it is done on paper. None of it is shared with a circuit.
import type { DecimalFormat } from "../../formats/decimal-encoding.js";
import { ROUNDING_MODES, type RoundingMode } from "../../formats/ieee-ports.js";
import {
  add,
  allSet,
  and,
  anySet,
  concat,
  constant,
  equal,
  fromBits,
  gated,
  isZero,
  LOW,
  less,
  mux,
  not,
  ones,
  or,
  resize,
  type Signal,
  type Signals,
  select,
  shiftDown,
  shiftLeft,
  shiftRight,
  subtract,
  xor,
  zeroExtend,
  zeros,
} from "../../netlist/index.js";
import type { Specification } from "../../unit/unit.js";
import { digitSum, ninesComplement } from "./specifications.js";

type Finite = Record<"negative" | "exponent" | "coefficient", Signal>;

/** The standard's table: a digit is 0 to 7, of three bits, or else 8 or 9, of one. */
function digitsOfDeclet(declet: Signal): Signal {
  const [high, middle, low] = [7, 4, 0].map((place) => declet.slice(place + 2, place + 1));
  const digits = (...uppers: (Signal | undefined)[]): Signal =>
    concat(
      ...uppers.map((upper, at) => concat(upper ? concat(LOW, upper) : constant(3, 4), declet.bit([7, 4, 0][at]))),
    );
  const large = undefined;
  const manyLarge = [digits(large, large, high), digits(large, high, large), digits(high, large, large)];
  const someLarge = [digits(high, middle, large), digits(high, large, middle), digits(large, middle, high)];
  return mux(
    declet.bit(3),
    select(low, [...someLarge, select(middle, [...manyLarge, digits(large, large, large)])]),
    digits(high, middle, low),
  );
}

type Decoded = Finite & Record<"payload" | "infinite" | "nan" | "signaling" | "isCanonical", Signal>;

function decoded({ width, declets }: DecimalFormat, word: Signal): Decoded {
  const [head, rest] = [word.slice(width - 2, width - 6), word.slice(width - 7, 10 * declets)];
  const trailing = resize(word, 10 * declets).split(10);
  const [isLarge, payload] = [allSet(head.slice(4, 3)), fromBits(trailing.map(digitsOfDeclet))];
  const [infinite, nan] = [equal(head, 0b11110), allSet(head)];
  const hasSpareBits = (declet: Signal): Signal =>
    and(allSet(declet.slice(3, 1)), allSet(declet.slice(6, 5)), anySet(declet.slice(9, 8)));
  return {
    negative: word.msb,
    exponent: concat(mux(isLarge, head.slice(2, 1), head.slice(4, 3)), rest),
    coefficient: concat(isLarge, gated(not(isLarge), head.slice(2, 1)), head.bit(0), payload),
    payload,
    infinite,
    nan,
    signaling: and(nan, rest.msb),
    isCanonical: not(
      or(...trailing.map(hasSpareBits), and(or(infinite, nan), anySet(rest)), and(infinite, anySet(payload))),
    ),
  };
}

const inBits = (digits: Signal): Signal => concat(digits, zeros(2));

/**
 * The term with the greater exponent moves up into its leading zeros, and the other down by the rest of the distance.
 * Three more digits keep all that the rounding can depend on, and one on top takes a carry.
 */
export function statedAlignment(
  { digits }: DecimalFormat,
  x: Finite,
  y: Finite,
): { upper: Finite; lower: Signal; isCut: Signal } {
  const swaps = less(x.exponent, y.exponent);
  const [great, small] = [
    [y, x],
    [x, y],
  ].map(([first, second]) => ({
    negative: mux(swaps, first.negative, second.negative),
    exponent: mux(swaps, first.exponent, second.exponent),
    coefficient: mux(swaps, first.coefficient, second.coefficient),
  }));
  const distance = subtract(great.exponent, small.exponent);
  const room = great.coefficient
    .split(4)
    .reduce((count, digit, at) => mux(anySet(digit), constant(distance.width, digits - 1 - at), count), distance);
  const isCut = less(room, distance);
  const up = mux(isCut, room, distance);
  const [wide, down] = [concat(zeros(4), small.coefficient, zeros(8)), inBits(subtract(distance, up))];
  const lost = anySet(and(wide, not(shiftLeft(ones(wide.width), down))));
  return {
    upper: {
      negative: great.negative,
      exponent: subtract(great.exponent, up),
      coefficient: concat(zeros(4), shiftLeft(great.coefficient, inBits(up)), zeros(12)),
    },
    lower: concat(shiftRight(wide, down), zeroExtend(lost, 4)),
    isCut,
  };
}

function roundedSum(format: DecimalFormat, x: Finite, y: Finite, rm: Signal): Finite & Signals {
  const size = 4 * format.digits;
  const isMode = (mode: RoundingMode): Signal => equal(rm, ROUNDING_MODES.indexOf(mode));
  const [{ upper, lower, isCut }, opposed] = [statedAlignment(format, x, y), xor(x.negative, y.negative)];
  const isReversed = and(opposed, less(upper.coefficient, lower));
  const [first, second] = [mux(isReversed, lower, upper.coefficient), mux(isReversed, upper.coefficient, lower)];
  const { sum } = digitSum(first, mux(opposed, ninesComplement(second), second), opposed);
  const negative = mux(and(opposed, isZero(sum)), isMode("down"), xor(upper.negative, isReversed));

  // A sum that carries out loses a digit. One that lacks its top digit takes one back, if the lower term lost any.
  const grows = anySet(shiftDown(sum, size + 12));
  const shrinks = and(isCut, isZero(shiftDown(sum, size + 8)));
  const [ifGrows, ifShrinks, ifNeither] = [16, 8, 12].map((dropped) =>
    concat(sum.slice(size + dropped - 1, dropped - 4), anySet(resize(sum, dropped - 4))),
  );
  const kept = mux(grows, ifGrows, mux(shrinks, ifShrinks, ifNeither));
  const [truncated, next, rest] = [kept.slice(size + 4, 5), kept.slice(4, 1), kept.bit(0)];
  const [inexact, isTie] = [or(anySet(next), rest), and(equal(next, 5), not(rest))];
  const outward = or(isMode("away-from-zero"), mux(negative, isMode("down"), isMode("up")));
  const nearest = or(isMode("ties-to-even"), isMode("ties-away"), isMode("ties-toward-zero"));
  const tieRises = or(isMode("ties-away"), and(isMode("ties-to-even"), truncated.bit(0)));
  const rises = or(and(outward, inexact), and(nearest, not(less(next, 5)), or(not(isTie), tieRises)));
  const { sum: rounded, carry } = digitSum(truncated, zeros(size), rises);

  const exponent = add(subtract(add(upper.exponent, 0, grows), 0, shrinks), 0, carry);
  const most = constant(exponent.width, format.mostExponent - format.leastExponent);
  const overflow = less(most, exponent);
  return {
    negative,
    exponent: mux(overflow, most, exponent),
    coefficient: mux(overflow, ninesComplement(zeros(size)), or(rounded, concat(zeros(3), carry, zeros(size - 4)))),
    infinite: and(overflow, or(nearest, outward)),
    flags: concat(zeros(2), overflow, LOW, or(inexact, overflow)),
  };
}

/** `passed` is the sign and the payload of the first signalling NaN, or else quiet one, or else infinity. */
export function statedTerms(
  format: DecimalFormat,
  { a, b, sub }: Signals,
): { first: Decoded; addend: Decoded; isSpecial: Signal; passed: Signal } {
  const [first, second] = [a, b].map((word) => decoded(format, word));
  const addend = { ...second, negative: xor(second.negative, and(sub, not(second.nan))) };
  const rankOf = ({ signaling, nan, infinite }: Decoded): Signal => concat(signaling, nan, infinite);
  const [ofFirst, ofAddend] = [first, addend].map(({ negative, payload }) => concat(negative, payload));
  return {
    first,
    addend,
    isSpecial: or(first.nan, second.nan, first.infinite, second.infinite),
    passed: mux(less(rankOf(first), rankOf(second)), ofAddend, ofFirst),
  };
}

/** For the densely packed encoding. */
export function decimalSumSpecification(format: DecimalFormat): Specification {
  return {
    holds(operands, { y, flags }) {
      const [{ first, addend, isSpecial, passed }, result] = [statedTerms(format, operands), decoded(format, y)];
      const sum = roundedSum(format, first, addend, operands.rm);
      const hasNan = or(first.nan, addend.nan);
      const cancels = and(first.infinite, addend.infinite, xor(first.negative, addend.negative));
      const isNan = and(
        result.nan,
        equal(concat(result.negative, result.payload), gated(hasNan, passed)),
        equal(flags, concat(or(first.signaling, addend.signaling, cancels), zeros(4))),
      );
      const isInfinity = and(result.infinite, equal(result.negative, passed.msb), isZero(flags));
      const isNumber = and(
        not(or(result.nan, result.infinite)),
        equal(result.exponent, sum.exponent),
        equal(result.coefficient, sum.coefficient),
      );
      const isSum = and(
        mux(sum.infinite, result.infinite, isNumber),
        equal(result.negative, sum.negative),
        equal(flags, sum.flags),
      );
      return and(result.isCanonical, mux(isSpecial, mux(or(hasNan, cancels), isNan, isInfinity), isSum));
    },
  };
}
