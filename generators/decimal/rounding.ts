// Tests on BCD digits and the increment, which rounding needs.
import { prefixes } from "../../blocks/integer/prefix.js";
import { truthTable } from "../../blocks/truth-table.js";
import { and, concat, fromBits, HIGH, not, or, type Signal, xor } from "../../netlist/index.js";

export function atLeast(digit: Signal, least: number): Signal {
  return truthTable(4, 1, (value) => (value > 9 ? undefined : Number(value >= least)))(digit);
}

export function digitIs(digit: Signal, wanted: number): Signal {
  return truthTable(4, 1, (value) => (value > 9 ? undefined : Number(value === wanted)))(digit);
}

/** For each digit, whether it and all below it are nines. */
export function trailingNines(nines: readonly Signal[]): Signal[] {
  return prefixes("sklansky", nines, (high, low) => and(high, low)).map((flag, index) =>
    flag.named("trailing_nines", index),
  );
}

/** Adds one bit to a BCD word, by flags that mark its trailing nines. The bit may come late. */
export function incrementBcd(
  word: Signal,
  increment: Signal,
  flags = trailingNines(word.split(4).map((digit) => digitIs(digit, 9))),
): { sum: Signal; carry: Signal } {
  const digits = word.split(4);
  const steps = [HIGH, ...flags].map((flag, index) => and(flag, increment).named("steps", index));
  const sum = digits.map((digit, index) => {
    const [b0, b1, b2, b3] = digit.bits();
    const flips = concat(and(b0, or(b3, and(b2, b1))), and(b0, b1), and(b0, not(b3)), HIGH);
    return fromBits(digit.bits().map((bit, place) => xor(bit, and(flips.bit(place), steps[index]))));
  });
  return { sum: fromBits(sum).named("incremented"), carry: steps[digits.length] };
}
