// The multiplier, the fused multiply-add and the fused dot product. Each forms an exact result and rounds it once.
import { fullAdder } from "../../blocks/integer/bit-heap.js";
import { leadingZeros } from "../../blocks/integer/leading-zeros.js";
import { thermometer } from "../../blocks/integer/thermometer.js";
import { widthFor } from "../../math/bits.js";
import {
  add,
  and,
  block,
  concat,
  constant,
  fromBits,
  gated,
  mux,
  not,
  or,
  resize,
  type Signal,
  type Signals,
  subtract,
  xor,
  zeroExtend,
  zeros,
} from "../../netlist/index.js";
import { type Exceptions, productClass, sumExceptions, sumSign } from "./exceptions.js";
import { chooseBits, chooseNumbers, type LaneBits, type Lanes, SplitWord } from "./lanes.js";
import { exponentSums, productRows, splitProductRows } from "./products.js";
import {
  cancelledSign,
  flagsPort,
  normalise,
  normaliseByEstimate,
  pack,
  round,
  rounderFor,
  type Unrounded,
  withSubnormalRoom,
} from "./round.js";
import { distanceBetween, splitCompare, splitCompound } from "./split-adders.js";
import { splitShiftRight } from "./split-shifters.js";
import { type Class, unpack } from "./unpack.js";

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
    block("shifter", () => splitShiftRight(inWindow(row), distances, signs[index]).shifted),
  );
  return block("lost_bits", () => {
    const lost = x.rewired((bits, { format, lane }) => not(thermometer(distances[lane], bits.width, format.precision)));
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

/** Unnormalised factors let terms cancel up to a significand apart, so that much is kept below a product. */
function inWindow(row: SplitWord): SplitWord {
  return row.rewired((bits, { format }) => concat(bits, zeros(format.precision)));
}

/** Two rows from up to four. A compressor's carries leave their lowest place free; the last one's takes `carryIn`. */
function compress(rows: readonly SplitWord[], carryIn: LaneBits): readonly SplitWord[] {
  if (rows.length === 2) return rows;
  const [x, y, z, ...rest] = rows;
  const { sum, carry } = fullAdder(x.bits, y.bits, z.bits);
  const carries = x.with(carry).trimmed(1, 0);
  return compress([x.with(sum), carries.over(rest.length > 0 ? x.lanes.none : carryIn), ...rest], carryIn);
}

/** |fixed + moved| or |fixed - moved|. One compound adder has both differences: s + 1 and ~s, for s = fixed + ~moved. */
function combine(
  fixed: readonly SplitWord[],
  moved: Shifted,
  opposed: LaneBits,
): { word: SplitWord; movedWins: LaneBits } {
  const { none } = fixed[0].lanes;
  const [x, y] = block("compressor", () =>
    compress(
      [...fixed, ...moved.rows.map((row) => row.invertedIf(opposed))],
      moved.rows.length > 1 ? xor(moved.carry, opposed) : none,
    ),
  );
  return block("magnitude_adder", () => {
    const adder = splitCompound(x, y);
    const movedWins = and(opposed, adder(none).top).named("difference_negative");
    const plusOne = and(and(opposed, not(moved.sticky)), not(movedWins));
    return { word: adder(plusOne).invertedIf(movedWins).named("magnitude"), movedWins };
  });
}

function finish(
  normalised: Unrounded,
  rm: Signal,
  negative: LaneBits,
  exceptions: Exceptions,
  sign = negative,
): Signals {
  const { lanes } = normalised.word;
  const rounder = rounderFor(lanes, rm, negative);
  const { word, flags } = pack(round(normalised, rounder), sign, rounder, exceptions);
  return { y: word.bits, flags: flagsPort(lanes, flags) };
}

/** Rounds the sum of two terms. `negative` is its sign unless it is zero or infinite. */
function finishSum(unrounded: Unrounded, rm: Signal, negative: LaneBits, x: Class, y: Class): Signals {
  const opposed = xor(x.negative, y.negative);
  const cancelled = and(opposed, not(unrounded.word.any())).named("cancelled");
  const sign = sumSign(x, y, chooseBits(cancelled, cancelledSign(unrounded.word.lanes, rm), negative));
  return finish(normalise(unrounded), rm, negative, sumExceptions(x, y, opposed), sign);
}

export function multiplyCircuit(lanes: Lanes, ports: Signals): Signals {
  const [a, b] = ["a", "b"].map((name) => unpack(lanes, name, ports[name]));
  const product = productClass(a, b);
  const rows = productRows(a.significand, b.significand, 2 * a.significand.width);
  const word = new SplitWord(lanes, rows.reduce((x, y) => add(x, y)).named("product"), 0);
  const unrounded = withSubnormalRoom(word, lanes.none, exponentSums(a, b), 2);
  // The product of two subnormal numbers is subnormal, so only one factor's leading zeros can matter.
  const estimate = block("leading_zeros", () => {
    const { count } = leadingZeros(a.significand.replacedIf(a.significand.top, b.significand).bits);
    return add(zeroExtend(count, widthFor(unrounded.word.width)), unrounded.word.width - word.width).named("estimate");
  });
  return finish(normaliseByEstimate(unrounded, estimate), ports.rm, product.negative, product);
}

/** The product stays in place, and the addend moves down from two bits above it, while the multiplier works. */
export function multiplyAddCircuit(lanes: Lanes, ports: Signals): Signals {
  const [a, b, c] = ["a", "b", "c"].map((name) => unpack(lanes, name, ports[name]));
  const [{ precision, bias }] = lanes.formats;
  const product = productClass(a, b);
  const window = 3 * precision + 5;
  const rows = productRows(a.significand, b.significand, window - 2);
  const { distance, exponent } = block("exponents", () => {
    const width = widthFor(4 * bias + precision + 8) + 1;
    const [sum, own] = [exponentSums(a, b)[0], c.exponents[0]].map((value) => zeroExtend(value, width));
    const unshifted = add(sum, constant(width, precision + 3 - bias));
    const excess = subtract(unshifted, own);
    const moves = not(or(excess.msb, product.zero)).named("addend_moves");
    return {
      distance: gated(moves, resize(excess, width - 1)).named("distance"),
      exponent: add(resize(mux(moves, unshifted, own), width - 1), 1).named("top_exponent"),
    };
  });
  const addend = c.significand.rewired((bits) => zeroExtend(concat(bits, zeros(window - 1 - precision)), window));
  const { shifted, sticky } = block("align", () => splitShiftRight(addend, [distance]));
  const { word, movedWins } = combine(
    rows.map((row) => addend.with(concat(row, zeros(2)))),
    { rows: [shifted], carry: lanes.none, sticky },
    xor(product.negative, c.negative).named("opposed"),
  );
  return finishSum({ word, sticky, exponents: [exponent] }, ports.rm, xor(product.negative, movedWins), product, c);
}

export function dotProductCircuit(lanes: Lanes, ports: Signals): Signals {
  const [a, b, c, d] = ["a", "b", "c", "d"].map((name) => unpack(lanes, name, ports[name]));
  const ab = productClass(a, b);
  const cd = productClass({ ...c, negative: xor(c.negative, lanes.all(ports.sub)) }, d);
  const [abRows, cdRows] = [
    splitProductRows(a.significand, b.significand),
    splitProductRows(c.significand, d.significand),
  ];
  const { swapped, distances, sums } = block("exponent_compare", () => {
    const [abSums, cdSums] = [exponentSums(a, b), exponentSums(c, d)];
    const apart = cdSums.map((sum, lane) => distanceBetween(sum, abSums[lane], lanes.target));
    const swapped = or(ab.zero, and(not(cd.zero), fromBits(apart.map(({ greater }) => greater)))).named("swapped");
    return {
      swapped,
      distances: apart.map(({ distance }, lane) => distance.named(`distance${lane}`)),
      sums: chooseNumbers(swapped, cdSums, abSums),
    };
  });
  const { larger, smaller } = block("swap", () => ({
    larger: abRows.map((row, index) => inWindow(row.replacedIf(swapped, cdRows[index]).named(`larger${index}`))),
    smaller: cdRows.map((row, index) => row.replacedIf(swapped, abRows[index]).named(`smaller${index}`)),
  }));
  const moved = block("align", () => alignProduct(smaller, distances));
  const { word, movedWins } = combine(larger, moved, xor(ab.negative, cd.negative).named("opposed"));
  const negative = xor(chooseBits(swapped, cd.negative, ab.negative), movedWins).named("result_negative");
  return finishSum(withSubnormalRoom(word, moved.sticky, sums, 3), ports.rm, negative, ab, cd);
}
