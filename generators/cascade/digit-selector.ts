// The model division: the digit nearest to 256 * estimate / divisor, in two radix-4 stages.
import { range } from "../../math/lists.js";
import {
  add,
  block,
  concat,
  invertedIf,
  less,
  mux,
  not,
  registered,
  resize,
  rom,
  type Signal,
  shiftUp,
  subtract,
  xor,
  zeros,
} from "../../netlist/index.js";
import { DIGIT_BITS } from "./digits.js";
import type { Estimates } from "./normalisation.js";

export const ESTIMATE_BITS = 12;
export const DIVISOR_BITS = 16;
/** The remainder's estimate reaches this far above the divisor's. */
const HEADROOM = 4;

/**
 * The digit is ready two clocks after the estimates; with `inOneClock`, one clock after them.
 * A negative value is complemented, which makes y < -t the same test as y >= t.
 */
export function digitSelector({ remainder, divisor }: Estimates, divisorNegative: Signal, inOneClock: boolean): Signal {
  return block(
    "digit_selector",
    "Selects a quotient or root digit from the leading digits of the remainder and the divisor.",
    () => {
      const bits = divisor.width + HEADROOM;
      const betweenStages = (name: string, value: Signal): Signal =>
        inOneClock ? value.named(name) : registered(name, value);
      const given = resize(divisor, bits);
      const once = inOneClock ? registered("once_divisor", given) : given;
      const thrice = registered("thrice_divisor", add(given, shiftUp(given, 1)));
      const flipped = registered("flipped", remainder.msb);
      const size = registered(
        "estimate_size",
        invertedIf(remainder.msb, concat(remainder, zeros(bits - remainder.width))),
      );

      const [fromFour, fromEight] = [once, thrice].map((bound) => not(less(size, shiftUp(bound, 1))));
      const left = mux(
        fromEight,
        subtract(size, shiftUp(once, 3)),
        mux(fromFour, subtract(size, shiftUp(once, 2)), size),
      );
      const rest = betweenStages("rest", shiftUp(left, flipped));
      const high = betweenStages("high_digit", concat(xor(flipped, divisorNegative), fromEight, fromFour));

      const restSize = invertedIf(rest.msb, rest);
      const [fromOne, fromTwo] = [once, thrice].map((bound) => not(less(restSize, bound)));
      const radix4 = (code: number): number => (code & 1) + ((code >> 1) & 1);
      const signed = (code: number, value: number): number => (code & 4 ? -value : value);
      const digits = range(64).map((code) => signed(code >> 3, 4 * radix4(code >> 3) + signed(code, radix4(code))));
      return rom(concat(high, rest.msb, fromTwo, fromOne), DIGIT_BITS, digits).named("selected_digit");
    },
  );
}
