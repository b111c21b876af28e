// The fused two-term dot product: it forms the exact result, and rounds it once.

import { Fixed } from "../../blocks/fixed/fixed.js";
import { cancelledSign, productClass, sumExceptions, sumSign } from "../../blocks/float/exceptions.js";
import { floatDirection } from "../../blocks/float/round.js";
import { distanceBetween } from "../../blocks/integer/adders/compound.js";
import { fullAdder } from "../../blocks/integer/bit-heap.js";
import { thermometer } from "../../blocks/integer/thermometer.js";
import type { Direction } from "../../blocks/rounding.js";
import type { FloatFormat } from "../../formats/binary-float.js";
import { mapValues } from "../../math/lists.js";
import {
  and,
  block,
  concat,
  fromBits,
  mux,
  not,
  or,
  resize,
  type Signal,
  type Signals,
  xor,
  zeros,
} from "../../netlist/index.js";
import { muxEach } from "../../netlist/logic.js";
import type { View } from "./lanes.js";
import { chooseNumbers, type LaneBits, type Lanes, type SplitWord } from "./lanes.js";
import { exponentSums, MAGNITUDE_ADDER, splitProductRows } from "./products.js";
import type { Magnitude, RoundedInPlace } from "./round.js";
import {
  flagsPort,
  normaliseLanes,
  normaliseRounded,
  pack,
  roundInPlace,
  roundLanes,
  withSubnormalRoom,
} from "./round.js";
import { splitCompare, splitCompound } from "./split-adders.js";
import { splitShiftRight } from "./split-shifters.js";
import { unpack } from "./unpack.js";

/** A term after its shift to the right. */
interface Shifted {
  rows: SplitWord[];
  /** The carry out of what the rows lost, and whether the rest of that is more than zero. */
  carry: LaneBits;
  sticky: LaneBits;
}

/** Moves a product's rows down into a window that is one significand longer. */
function alignProduct(rows: readonly SplitWord[], distances: readonly Signal[]): Shifted {
  const { lanes } = rows[0];
  if (rows.length === 1) {
    const { shifted, sticky } = splitShiftRight(inWindow(rows[0]), distances);
    return { rows: [shifted], carry: lanes.none, sticky };
  }
  // The rows add up only modulo their size. With the top bits merged into one sign, they add up exactly.
  const sign = xor(rows[0].top, rows[1].top).named("row_sign");
  const signs = [sign, lanes.none];
  const [x, y] = rows.map((row, index) => row.trimmed(1, 0).under(signs[index]));
  const shifted = [x, y].map((row, index) =>
    block(
      "shifter",
      "Shifts one row of the smaller product down.",
      () => splitShiftRight(inWindow(row), distances, signs[index]).shifted,
    ),
  );
  return block("lost_bits", "Finds the carry and the sticky bit of what the two rows lost in the shift.", () => {
    const lost = lostPlaces(x, distances);
    const masked = (bits: Signal): SplitWord => lost.with(and(lost.bits, bits));
    // The low bits of a sum are zero if each position's half sum equals the OR of the position below.
    const carriesIfZero = x.with(or(x.bits, y.bits)).trimmed(1, 0).over(lanes.none);
    return {
      rows: shifted,
      carry: splitCompare(masked(not(x.bits)), masked(y.bits)).less.named("lost_carry"),
      sticky: masked(xor(x.bits, y.bits, carriesIfZero.bits))
        .any()
        .named("lost_sticky"),
    };
  });
}

/**
 * Unnormalised factors let terms cancel up to a significand apart, so that much is kept below a product. In binary16,
 * fewer places reach two bits below the subnormal numbers. The lower lane takes all that the upper one leaves, and so
 * stays nearly where the multiplier put it.
 */
function windowOf({ part, format }: View, lanes: Lanes): number {
  if (part === "whole") return format.precision;
  const upper = format.bias - format.precision + 2;
  const rowBits = ({ precision }: FloatFormat): number => 2 * precision + 2;
  const [whole] = lanes.formats;
  return part === "upper" ? upper : rowBits(whole) + whole.precision - 2 * rowBits(format) - upper;
}

/** The places of a row that its shift takes out of the window. Each side has one decoder, whatever the mode. */
function lostPlaces(row: SplitWord, distances: readonly Signal[]): SplitWord {
  const { lanes, width, high } = row;
  const { half, views } = lanes;
  const [distance] = distances;
  const first = windowOf(views[0], lanes);
  if (!half) return row.with(not(thermometer(distance, width, first)));
  const side = (view: View, low: number, bits: number): Signal => {
    const offset = first + low - windowOf(view, lanes);
    const own = resize(distances[view.lane], distances[1].width);
    const inHalf = Fixed.of(own).plus(offset).word(distance.width);
    return thermometer(mux(half, inHalf, distance), bits, first + low);
  };
  return row.with(not(concat(side(views[1], width - high, high), side(views[2], 0, width - high))));
}

function inWindow(row: SplitWord): SplitWord {
  return row.rewired((bits, view) => concat(bits, zeros(windowOf(view, row.lanes))));
}

/** Two rows from up to four. Each compressor's carries leave their lowest place free, for one of `carriesIn`. */
function compress(rows: readonly SplitWord[], [carryIn, ...later]: readonly LaneBits[]): readonly SplitWord[] {
  if (rows.length === 2) return rows;
  const [x, y, z, ...rest] = rows;
  const { sum, carry } = fullAdder(x.bits, y.bits, z.bits);
  const carries = x.with(carry).trimmed(1, 0);
  return compress([x.with(sum), carries.over(carryIn), ...rest], later);
}

/** Both products at one scale. */
interface Terms {
  fixed: readonly SplitWord[];
  moved: Shifted;
  opposed: LaneBits;
  /** The sign of the fixed one, and the sum of its factors' exponents. */
  negative: LaneBits;
  sums: readonly Signal[];
}

/** The rounded sum, with its sign unless it is an exact zero. */
interface Outcome {
  magnitude: Magnitude;
  negative: LaneBits;
  direction: Direction;
  isZero: LaneBits;
}

interface Path {
  word: SplitWord;
  rounded: RoundedInPlace[];
  exponents: Signal[];
}

/** A product is below 4, and the sum of two below 8. */
const INTEGER_BITS = 3;
const COMPRESSOR = ["compressor", "Reduces the rows of both products to two."] as const;

/** Two rows for fixed + moved, or for fixed + ~moved. */
function lessMoved({ fixed, moved, opposed }: Terms): readonly SplitWord[] {
  const rows = [...fixed, ...moved.rows.map((row) => row.invertedIf(opposed))];
  return block(...COMPRESSOR, () => compress(rows, [fixed[0].lanes.none, xor(moved.carry, opposed)]));
}

/** One compound adder has both differences: s + 1 and ~s, for s = fixed + ~moved. Rounding follows the shift. */
function singlePath(terms: Terms, rm: Signal): Outcome {
  const { moved, opposed, sums } = terms;
  const [x, y] = lessMoved(terms);
  const { lanes } = x;
  const { word, movedWins } = block(...MAGNITUDE_ADDER, () => {
    const adder = splitCompound(x, y);
    const movedWins = and(opposed, adder(lanes.none).top).named("difference_negative");
    const plusOne = and(and(opposed, not(moved.sticky)), not(movedWins));
    return { word: adder(plusOne).invertedIf(movedWins).named("magnitude"), movedWins };
  });
  const negative = xor(terms.negative, movedWins).named("result_negative");
  const direction = floatDirection(rm, negative);
  const normalised = normaliseLanes(lanes, withSubnormalRoom(word, moved.sticky, sums, INTEGER_BITS));
  const isZero = not(or(normalised.word.any(), normalised.sticky));
  return { magnitude: roundLanes(normalised, direction), negative, direction, isZero };
}

/** fixed - moved and moved - fixed are each added and rounded, and the one that is not negative is normalised. */
function twinPaths(terms: Terms, rm: Signal): Outcome {
  const { fixed, moved, opposed, sums } = terms;
  const { lanes } = fixed[0];
  const addAndRound = ([x, y]: readonly SplitWord[], carryIn: LaneBits, negative: LaneBits): Path => {
    const word = block("path_adder", "Adds one path's two rows.", () => splitCompound(x, y)(carryIn).named("total"));
    const numbers = withSubnormalRoom(word, moved.sticky, sums, INTEGER_BITS);
    const rounded = block("path_rounder", "Rounds one path's sum where it lies.", () =>
      numbers.map((own, lane) => roundInPlace(lanes, lane, own, floatDirection(rm, negative.bit(lane)))),
    );
    return { word, rounded, exponents: numbers.map(({ exponent }) => exponent) };
  };
  const left = block("left_path", "Adds the products, or takes the moved one from the fixed one, and rounds.", () =>
    addAndRound(lessMoved(terms), and(opposed, not(moved.sticky)), terms.negative),
  );
  const right = block("right_path", "Takes the fixed product from the moved one, and rounds.", () => {
    const rows = [...fixed.map((row) => row.with(not(row.bits))), ...moved.rows];
    const one = not(lanes.none);
    return addAndRound(
      block(...COMPRESSOR, () => compress(rows, [one, moved.carry])),
      one,
      not(terms.negative),
    );
  });
  const movedWins = and(opposed, left.word.top).named("difference_negative");
  const chosen = block("path_select", "Takes the path whose sum is not negative.", () =>
    left.rounded.map((own, lane) =>
      mapValues(own, (value, key) => mux(movedWins.bit(lane), right.rounded[lane][key], value)),
    ),
  );
  const negative = xor(terms.negative, movedWins).named("result_negative");
  const direction = floatDirection(rm, negative);
  const magnitude = normaliseRounded(lanes, chosen, left.exponents, direction);
  return { magnitude, negative, direction, isZero: not(or(left.word.any(), moved.sticky)) };
}

export function dotProductCircuit(lanes: Lanes, ports: Signals, twin: boolean): Signals {
  const [a, b, c, d] = ["a", "b", "c", "d"].map((name) => unpack(lanes, name, ports[name]));
  const ab = productClass(a, b);
  const cd = productClass({ ...c, negative: xor(c.negative, lanes.all(ports.sub)) }, d);
  const [abRows, cdRows] = [
    splitProductRows(a.significand, b.significand),
    splitProductRows(c.significand, d.significand),
  ];
  const { swapped, distances, sums } = block(
    "exponent_compare",
    "Tells which product has the greater exponent, and by how much.",
    () => {
      const [abSums, cdSums] = [exponentSums(a, b), exponentSums(c, d)];
      const apart = cdSums.map((sum, lane) => distanceBetween(sum, abSums[lane]));
      const swapped = or(ab.zero, and(not(cd.zero), fromBits(apart.map(({ greater }) => greater)))).named("swapped");
      return {
        swapped,
        distances: apart.map(({ distance }, lane) => distance.named(`distance${lane}`)),
        sums: chooseNumbers(swapped, cdSums, abSums).map((sum, lane) => sum.named(`larger_exponent${lane}`)),
      };
    },
  );
  const { larger, smaller } = block("swap", "Orders the products by exponent.", () => ({
    larger: abRows.map((row, index) => inWindow(row.replacedIf(swapped, cdRows[index]).named(`larger${index}`))),
    smaller: cdRows.map((row, index) => row.replacedIf(swapped, abRows[index]).named(`smaller${index}`)),
  }));
  const moved = block("align", "Moves the smaller product down to the scale of the larger.", () =>
    alignProduct(smaller, distances),
  );
  const opposed = xor(ab.negative, cd.negative).named("opposed");
  const terms = { fixed: larger, moved, opposed, negative: muxEach(swapped, cd.negative, ab.negative), sums };
  const { magnitude, negative, direction, isZero } = (twin ? twinPaths : singlePath)(terms, ports.rm);
  const cancelled = and(opposed, isZero).named("cancelled");
  const sign = sumSign(ab, cd, muxEach(cancelled, lanes.all(cancelledSign(ports.rm)), negative));
  const result = pack(magnitude, sign, direction, sumExceptions(ab, cd, opposed));
  return { y: result.word.bits, flags: flagsPort(lanes, result.flags) };
}
