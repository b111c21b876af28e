// Scales the model division's two estimates alike, by a digit, half a digit or a bit, until the divisor's lies in
// 5 * 2^12 .. 43690. Two digits and a bit of the remainder, and three digits of the divisor, then select a digit.
import { and, block, less, mux, not, or, registered, type Signal, shiftUp } from "../../netlist/index.js";

const LEAST_NORMAL = 5 * 2 ** 12;
/** The low bits that each estimate can then do without. */
const [DROPPED_OF_REMAINDER, DROPPED_OF_DIVISOR] = [3, 4];

export interface Estimates {
  /** Signed. Its top bit weighs 16 times the divisor's top bit. */
  remainder: Signal;
  /** A magnitude. */
  divisor: Signal;
}

/** The divisor must have stood for a clock. */
export function normalised({ remainder, divisor }: Estimates): Estimates {
  const shifts = block("normalisation_sensor", "Tells how far the divisor's leading digits must move up.", () => {
    const [one, two, three, four] = [0, 1, 2, 3].map((places) => less(divisor, LEAST_NORMAL >> places));
    const shift = (name: string, places: number, needed: Signal): { places: number; needed: Signal } => ({
      places,
      needed: registered(`lacks_${name}`, needed),
    });
    return [
      shift("digit", 4, four),
      shift("half_digit", 2, and(two, not(four))),
      shift("bit", 1, or(and(one, not(two)), and(three, not(four)))),
    ];
  });
  const scaled = (word: Signal, dropped: number): Signal =>
    shifts
      .reduce((value, { places, needed }) => mux(needed, shiftUp(value, places), value), word)
      .slice(word.width - 1, dropped);
  return block("normaliser", "Shifts both estimates up by a digit, half a digit or a bit.", () => ({
    remainder: scaled(remainder, DROPPED_OF_REMAINDER).named("normal_remainder"),
    divisor: scaled(divisor, DROPPED_OF_DIVISOR).named("normal_divisor"),
  }));
}
