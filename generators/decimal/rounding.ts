// What the decimal adder and multiplier share of rounding.
import { prefixes } from "../../blocks/integer/prefix.js";
import { truthTable } from "../../blocks/truth-table.js";
import { ROUNDING_MODES, type RoundingMode } from "../../formats/ieee-ports.js";
import { and, concat, fromBits, HIGH, mux, not, or, type Signal, xor } from "../../netlist/index.js";

/** A rounding mode as it acts on a magnitude. With neither `nearest` nor `away`, it truncates. */
export interface Direction {
  nearest: Signal;
  away: Signal;
  /** With `nearest`: where a tie goes. If to neither, it goes away from zero. */
  tieToEven: Signal;
  tieToZero: Signal;
}

export function modeIs(rm: Signal, ...modes: RoundingMode[]): Signal {
  return truthTable(rm.width, 1, (code) => Number(modes.includes(ROUNDING_MODES[code])))(rm);
}

export function directionOf(rm: Signal, sign: Signal): Direction {
  return {
    nearest: modeIs(rm, "ties-to-even", "ties-away", "ties-toward-zero").named("to_nearest"),
    away: mux(sign, modeIs(rm, "down", "away-from-zero"), modeIs(rm, "up", "away-from-zero")).named("away_from_zero"),
    tieToEven: modeIs(rm, "ties-to-even").named("tie_to_even"),
    tieToZero: modeIs(rm, "ties-toward-zero").named("tie_to_zero"),
  };
}

export function atLeast(digit: Signal, least: number): Signal {
  return truthTable(4, 1, (value) => (value > 9 ? undefined : Number(value >= least)))(digit);
}

export function digitIs(digit: Signal, wanted: number): Signal {
  return truthTable(4, 1, (value) => (value > 9 ? undefined : Number(value === wanted)))(digit);
}

/** Adds one bit to a BCD word, by flags that mark its trailing nines. The bit may come late. */
export function incrementBcd(word: Signal, increment: Signal): { sum: Signal; carry: Signal } {
  const digits = word.split(4);
  const nines = digits.map((digit) => digitIs(digit, 9));
  const trailingNines = [HIGH, ...prefixes("sklansky", nines, (high, low) => and(high, low))];
  const steps = trailingNines.map((flag, index) =>
    and(flag.named("trailing_nines", index), increment).named("steps", index),
  );
  const sum = digits.map((digit, index) => {
    const [b0, b1, b2, b3] = digit.bits();
    const flips = concat(and(b0, or(b3, and(b2, b1))), and(b0, b1), and(b0, not(b3)), HIGH);
    return fromBits(digit.bits().map((bit, place) => xor(bit, and(flips.bit(place), steps[index]))));
  });
  return { sum: fromBits(sum).named("incremented"), carry: steps[digits.length] };
}
