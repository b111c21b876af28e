// Operands of binary sums, dealt case by case: at every place a cancellation, a carry that stops, a lone bit.

import { BINARY_ROUNDING_MODES } from "../../formats/binary-float.js";
import { mask, widthFor } from "../../math/bits.js";
import { anyAddends, type OperandDraw } from "./binary-float.js";
import { above, bit, DECIDING_MODES, Numbers, rounding } from "./float-numbers.js";

export const drawAddends: OperandDraw = (format, random) => {
  const { precision, fractionBits, exponentBits, bias } = format;
  const numbers = new Numbers(format, random);
  const of = numbers.of.bind(numbers);
  const stages = widthFor(precision + 1);
  /** A sum with these three bits below the larger operand's last, and `ending` above them. It stays in its binade, or leaves it. */
  const withTail = (tail: number, opposed: number, leaves: number, ending = random.between(0, 3)): bigint[] => {
    const distance = random.between(3, Math.max(3, random.pick([4, precision - 4])));
    const field = numbers.high(distance);
    const sticky = tail & 1 ? bit(random.between(0, distance - 3)) : 0n;
    const fraction =
      above(random.bits(fractionBits), distance - 1) | (BigInt(tail >> 1) << BigInt(distance - 2)) | sticky;
    const slack = random.bits(leaves ? fractionBits - distance : fractionBits - 2);
    const start = leaves ? (opposed ? slack : ~slack) : slack | bit(fractionBits - 1);
    const low = BigInt(ending) + (opposed ? 1n : -1n) * (fraction >> BigInt(distance));
    return numbers.pair(of(field, above(start, 1) | (low & 3n)), of(field - distance, fraction), opposed === 1);
  };
  return random.deal("addends", [
    [[2 * precision], () => anyAddends(format, random)],
    numbers.loneNans(2),
    // Magnitudes that first differ at one place, with all lower bits against it.
    [
      [format.width - 1, 2],
      (place, swapped) => {
        const larger = above(of(numbers.high() - 1), place) | bit(place);
        return numbers.pair(larger, larger - 1n, true, swapped === 1);
      },
    ],
    // A difference of one bit, at every depth, over equal tails.
    [
      [fractionBits, 2, 2],
      (place, below, swapped) => {
        const shared = (of(numbers.high()) & ~(bit(place) | bit(place - 1))) | (below ? bit(place - 1) : 0n);
        return numbers.pair(shared | bit(place), shared, true, swapped === 1);
      },
    ],
    // A difference with a random tail, within a binade or across its end.
    [
      [precision, 2],
      (place, across) => {
        const larger = of(numbers.high(), across ? random.bits(place) : undefined);
        return numbers.pair(larger, larger - (bit(place) | random.bits(place)), true);
      },
    ],
    // Cancellation that the subnormal range stops, at every exponent.
    [
      [precision + 2],
      (field) => {
        const larger = of(field + 1, 0n);
        return numbers.pair(larger, larger - 1n, true);
      },
    ],
    // The same where only one high bit of the exponent says that there is room.
    [
      [exponentBits, 2],
      (place) => {
        const larger = of(2 ** place + random.between(0, 2));
        return numbers.pair(larger, larger - 1n, true);
      },
    ],
    // One bit alone makes the sum inexact, at each place that a shift by a power of two drops.
    [
      [2 ** stages - 1, 2],
      (count, further) => {
        const stage = 2 ** (widthFor(count + 1) - 1);
        const extra = Math.min(2 * further, stage - 1);
        const field = numbers.high(stage + extra);
        return numbers.pair(of(field), of(field - stage - extra, bit(count + 1 - stage + extra - 2)));
      },
    ],
    // A carry of rounding, or of a negation, that would run through every place but one.
    [
      [precision, 2, 2],
      (place, opposed, isWhole) => {
        const [field, distance] = [numbers.high(), isWhole && !opposed && place >= fractionBits - 1 ? 0 : 1];
        const hole = bit(place) & mask(fractionBits - 1);
        const kept = (random.bits(fractionBits - 1) & ~hole) | bit(fractionBits - 1) | (opposed ? hole : 0n);
        const scattered = isWhole ? 0n : above(random.bits(fractionBits), place);
        const larger = (opposed ? kept : ~kept) ^ (opposed ? bit(place) : hole) ^ scattered;
        const smaller = distance ? 2n * kept + BigInt(1 - opposed) : kept;
        return rounding("ties-away", numbers.pair(of(field, larger), of(field - distance, smaller), opposed === 1));
      },
    ],
    // Every tail in every kind of mode, and the ties with each ending of the result.
    [[8, 2, 2, 4], (tail, opposed, leaves, mode) => rounding(DECIDING_MODES[mode], withTail(tail, opposed, leaves))],
    [
      [3, 2, 2, 4],
      (tail, opposed, leaves, ending) => rounding("ties-to-even", withTail([0, 2, 4][tail], opposed, leaves, ending)),
    ],
    [[2, 5], (_, mode) => rounding(BINARY_ROUNDING_MODES[mode], numbers.pair(of(2 * bias), of(2 * bias), false))],
    [[2, 3], (opposed) => numbers.pair(numbers.infinity, numbers.infinity, opposed === 1)],
    // A borrow that runs to the top, or nearly, from each place.
    [
      [precision],
      (place) => {
        const field = numbers.high();
        return rounding("toward-zero", numbers.pair(of(field, 0n), of(field - place - 1), true));
      },
    ],
    // A difference that falls just below a power of two, onto an exponent with one bit alone.
    [
      [exponentBits, 2],
      (place, offset) => numbers.pair(of(2 ** place + offset, 0n), of(2 ** place + offset - 2), true),
    ],
    [
      [6],
      () => {
        const magnitude = of(numbers.high(0));
        return numbers.pair(magnitude, magnitude, true);
      },
    ],
    // Exponents with one bit alone, or one hole, or a run of ones, as they are and as a sum leaves them.
    [
      [exponentBits, 3, 2],
      (place, shape, opposed) => {
        const field = [2 ** place, 2 * bias + 1 - 2 ** place, 2 * bias - 2 ** place][shape];
        return numbers.pair(of(field), of(field), opposed === 1);
      },
    ],
    // Exponents that differ by a power of two, or nearly, and so borrow far or look near.
    [
      [exponentBits, 3, 2],
      (place, offset, swapped) => {
        const distance = 2 ** place + offset - 1;
        const field = numbers.high(distance);
        return numbers.pair(of(field), of(field - distance), undefined, swapped === 1);
      },
    ],
  ]);
};
