// Between binary and BCD, in trees whose depth grows with the logarithm of the width.

import { Fixed } from "../../blocks/fixed/fixed.js";
import { truthTable } from "../../blocks/truth-table.js";
import { powerOfTen } from "../../formats/decimal-rounding.js";
import { onePositions, widthFor } from "../../math/bits.js";
import { range, total } from "../../math/lists.js";
import { block, fromBits, LOW, type Signal, shiftUp, sumOf, wordTerm } from "../../netlist/index.js";
import { speculativeAdder } from "./speculative-adder.js";

/** Up to this many digits go into one heap. Longer numbers are halved, which keeps the constants short. */
const MOST_DIGITS_IN_A_HEAP = 34;

function valueOfDigits(digits: readonly Signal[]): Fixed {
  if (digits.length <= MOST_DIGITS_IN_A_HEAP)
    return Fixed.sum(digits.map((digit, place) => Fixed.of(digit).within(0n, 9n).times(powerOfTen(place))));
  const half = Math.ceil(digits.length / 2);
  return valueOfDigits(digits.slice(half))
    .times(powerOfTen(half))
    .plus(valueOfDigits(digits.slice(0, half)));
}

export function bcdToBinary(word: Signal): Signal {
  return block("to_binary", "Adds up each digit times its power of ten.", () =>
    valueOfDigits(word.split(4)).word().named("binary"),
  );
}

/** A bit of a number, with what it is worth. */
interface WeightedBit {
  bit: Signal;
  weight: bigint;
}

/** For each decimal place, the binary sum of that digit of every set bit's weight. Nothing carries between places. */
function placeSums(bits: readonly WeightedBit[], places: number, round: number): Fixed[] {
  const written = bits.map(({ weight }) => [...`${weight}`].reverse().map(Number));
  return range(places).map((place) =>
    block(`round${round}_place${place}`, "Adds up one decimal digit of the weight of every bit that is set.", () => {
      const digits = written.map((own) => own[place] ?? 0);
      const terms = bits.flatMap(({ bit }, index) =>
        onePositions(BigInt(digits[index])).map((shift) => wordTerm(bit, false, shift)),
      );
      const most = total(digits);
      return Fixed.of(sumOf(widthFor(most), terms).named(`round${round}_sum${place}`)).within(0n, BigInt(most));
    }),
  );
}

/** The low `places` digits of a binary word. Sums of places are spread again until each has two digits, and those are added. */
export function binaryToBcd(word: Signal, places: number): Signal {
  return block("to_bcd", "Converts a binary number to BCD.", () => {
    const weighted = (value: Signal, place: number): WeightedBit[] =>
      value.bits().map((bit, index) => ({ bit, weight: powerOfTen(place) << BigInt(index) }));
    let sums = placeSums(weighted(word, 0), places, 1);
    for (let round = 2; sums.some(({ max }) => max > 99n); round++)
      sums = placeSums(
        sums.flatMap((sum, place) => weighted(sum.word(), place)),
        places,
        round,
      );
    const split = block("splitters", "Splits each place's sum into its units and its tens.", () =>
      sums.map((sum, place) => {
        const digitsOf = truthTable(sum.width, 8, (value) =>
          value > sum.max ? undefined : 16 * Math.floor(value / 10) + (value % 10),
        );
        return digitsOf(sum.word()).named(`split${place}`).split(4);
      }),
    );
    const [units, tens] = [0, 1].map((part) => fromBits(split.map((digits) => digits[part])));
    return speculativeAdder("sklansky", units, shiftUp(tens, 4), LOW, LOW).y.named("bcd");
  });
}
