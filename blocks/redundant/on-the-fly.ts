// A signed result digit, and its on-the-fly conversion.
import { widthFor } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import { anySet, concat, fromBits, isZero, mux, or, type Signal } from "../../netlist/index.js";

/** The digit is plus - minus, and one of them is 0. Up to a magnitude of 2 that is a one-hot code. */
export interface Digit {
  plus: Signal;
  minus: Signal;
}

/** For a one-hot digit: its values but 0. */
export function nonZeroValues({ plus }: Digit): number[] {
  return range(plus.width).flatMap((index) => [index + 1, -index - 1]);
}

/** For a one-hot digit: whether it is one of these values. */
export function isAmong({ plus, minus }: Digit, values: readonly number[]): Signal {
  return or(
    ...values.map((value) =>
      value === 0 ? isZero(concat(plus, minus)) : (value > 0 ? plus : minus).bit(Math.abs(value) - 1),
    ),
  );
}

/** The result so far, and the same less one unit of its last digit. */
export interface ResultPair {
  result: Signal;
  resultLess: Signal;
}

/** Takes in a one-hot digit with no carry: a negative one borrows by extending the lesser word. */
export function converted(
  { result, resultLess }: ResultPair,
  digit: Digit,
  append: (word: Signal, bits: Signal) => Signal,
  radix = 2 ** digit.plus.width,
): ResultPair {
  const values = [0, ...nonZeroValues(digit)];
  const residue = (less: number): Signal =>
    fromBits(
      range(widthFor(radix - 1)).map((bit) =>
        isAmong(
          digit,
          values.filter((value) => (((value - less + radix) % radix) >> bit) & 1),
        ),
      ),
    );
  return {
    result: append(mux(anySet(digit.minus), resultLess, result), residue(0)).named("next_result"),
    resultLess: append(mux(anySet(digit.plus), result, resultLess), residue(1)).named("next_result_less"),
  };
}
