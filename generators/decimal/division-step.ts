// Half a step of radix-10 division: select from the residual's top digits, and add a multiple of the divisor without carries.

import type { CarryGroup } from "../../blocks/integer/adders/prefix-adder.js";
import { joinGroups } from "../../blocks/integer/adders/prefix-adder.js";
import { sumInRows } from "../../blocks/integer/terms.js";
import type { Digit } from "../../blocks/redundant/on-the-fly.js";
import { isAmong, nonZeroValues } from "../../blocks/redundant/on-the-fly.js";
import { truthTable } from "../../blocks/truth-table.js";
import { onePositions } from "../../math/bits.js";
import { mapValues, range, reduceTree } from "../../math/lists.js";
import type { HalfTable } from "../../math/selection/radix10.js";
import { HIGH_HALF, LOW_HALF, provedHalfTable } from "../../math/selection/radix10.js";
import {
  add,
  and,
  block,
  concat,
  constant,
  fromBits,
  HIGH,
  mux,
  not,
  or,
  resize,
  type Signal,
  selectOneHot,
  shiftUp,
  sumOf,
  wordTerm,
  xor,
  zeros,
} from "../../netlist/index.js";
import { ninesComplementIf } from "./speculative-adder.js";

/** Modulo 20: 10 * `tens` plus the BCD digits, of which the top one is the units, plus a carry into each digit. */
export type Residual = { tens: Signal; digits: Signal; carries: Signal };

const ESTIMATE_BITS = 12;

/** Twice and five times a BCD word. Each digit of them depends on only two of the word's. */
function carryFreeMultiples(word: Signal): Record<1 | 2 | 5, Signal> {
  const digits = word.split(4);
  const times = (factor: number): Signal => {
    const parts = truthTable(4, 8, (digit) =>
      digit > 9 ? undefined : 16 * Math.floor((factor * digit) / 10) + ((factor * digit) % 10),
    );
    const halves = digits.map((digit) => parts(digit).split(4));
    const own = halves.map(([units], place) =>
      place === 0 ? units : factor === 2 ? or(units, halves[place - 1][1]) : add(units, halves[place - 1][1]),
    );
    return fromBits(own).named(`times${factor}`);
  };
  return { 1: word, 2: times(2), 5: times(5) };
}

function thresholdsInWords(name: string, table: HalfTable): string[] {
  const changes = [...table].filter(([cell, row]) => `${row}` !== `${table.get(cell - 1)}`);
  return [
    `The ${name} half, from each of these divisors on:`,
    ...changes.map(([cell, row]) => `  0.${cell}: ${row.join(", ")}`),
  ];
}

/** The high half of the digit while `isHigh` is 1, else the low half. */
export function selectHalfDigit({ tens, digits, carries }: Residual, divisor: Signal, isHigh: Signal): Digit {
  const [high, low] = [HIGH_HALF, LOW_HALF].map(provedHalfTable);
  const purpose = [
    "Selects half a digit: the greatest value whose threshold, in hundredths, the residual's estimate reaches.",
    ...thresholdsInWords("high", high),
    ...thresholdsInWords("low", low),
  ];
  return block("selector", purpose.join("\n"), () => {
    const cell = divisor.slice(divisor.width - 1, divisor.width - 8);
    const lookUp = (table: HalfTable, place: number): Signal =>
      truthTable(8, ESTIMATE_BITS, (code) => {
        const threshold = table.get(Number(code.toString(16)))?.[place];
        return threshold === undefined || !/^\d+$/.test(code.toString(16))
          ? undefined
          : -threshold & (2 ** ESTIMATE_BITS - 1);
      })(cell);
    const top = [100n, 10n, 1n].flatMap((weight, index) => {
      const place = carries.width - 1 - index;
      const bits = [digits.slice(4 * place + 3, 4 * place), carries.bit(place)];
      return bits.flatMap((word) => onePositions(weight).map((shift) => wordTerm(word, false, shift)));
    });
    const negative = onePositions(BigInt.asUintN(ESTIMATE_BITS, -1000n)).map((shift) => wordTerm(tens, false, shift));
    const estimate = sumInRows(ESTIMATE_BITS, [...top, ...negative]).map((row) => wordTerm(row));
    const [minusOne, zero, one, two] = range(4).map((place) => {
      const isInner = place === 1 || place === 2;
      const negated = isInner ? mux(isHigh, lookUp(high, place - 1), lookUp(low, place)) : lookUp(low, place);
      const excess = sumOf(ESTIMATE_BITS, [...estimate, wordTerm(negated.named(`negated_threshold${place}`))], {
        goal: "delay",
      });
      return not(excess.msb).named(`reaches${place}`);
    });
    const [plusTwo, minusTwo] = [two, not(minusOne)].map((isOuter) => and(isOuter, not(isHigh)));
    return {
      plus: concat(plusTwo, and(one, not(plusTwo))).named("digit_plus"),
      minus: concat(minusTwo, and(not(zero), not(minusTwo))).named("digit_minus"),
    };
  });
}

/** residual + multiple, or residual - multiple by its nines' complement. */
function withMultiple(
  { tens, digits, carries }: Residual,
  multiple: Signal,
  subtracts: Signal,
  name: string,
): Residual {
  return block(name, "Adds or subtracts a multiple, digit by digit. Each carry is kept, and goes no further.", () => {
    const asDecimal = truthTable(5, 5, (sum) => (sum > 19 ? undefined : sum + (sum > 9 ? 6 : 0)));
    const addends = multiple.split(4).map((digit) => fromBits(ninesComplementIf(subtracts, digit)));
    const sums = digits.split(4).map((digit, place) => {
      const terms = [digit, addends[place], carries.bit(place)].map((word) => wordTerm(word));
      return asDecimal(sumOf(5, terms, { goal: "area" }).named(`binary${place}`));
    });
    const carriesOut = sums.map((sum) => sum.msb);
    return {
      tens: xor(tens, subtracts, carriesOut[sums.length - 1]).named(`${name}_tens`),
      digits: fromBits(sums.map((sum) => resize(sum, 4))).named(`${name}_digits`),
      carries: fromBits([subtracts, ...carriesOut.slice(0, -1)]).named(`${name}_carries`),
    };
  });
}

/** Takes the half digit's multiple of the divisor from the residual. All four are formed while the digit is selected. */
export function subtractMultiple(residual: Residual, divisor: Signal, digit: Digit, isHigh: Signal): Residual {
  const multiples = block(
    "multiples",
    "The divisor's multiples: five times it for the high half, else once; and twice.",
    () => {
      const times = carryFreeMultiples(concat(zeros(4), divisor, zeros(4)));
      return [mux(isHigh, times[5], times[1]).named("unit_multiple"), times[2]];
    },
  );
  const candidates = [0, ...nonZeroValues(digit)].map((value) => {
    const name = `${value > 0 ? "minus" : "plus"}${Math.abs(value)}`;
    const result =
      value === 0 ? residual : withMultiple(residual, multiples[Math.abs(value) - 1], constant(1, value > 0), name);
    return { isChosen: isAmong(digit, [value]), result };
  });
  return mapValues(residual, (_, key) =>
    selectOneHot(candidates.map(({ isChosen, result }) => [isChosen, result[key]])).named(`reduced_${key}`),
  );
}

/** For a residual below 1, of whose units only the parity then counts. */
export function timesTen({ digits, carries }: Residual): Residual {
  return {
    tens: xor(digits.bit(digits.width - 4), carries.msb),
    digits: shiftUp(digits, 4),
    carries: shiftUp(carries, 1),
  };
}

export function signOfResidual({ tens, digits, carries }: Residual): { negative: Signal; isZero: Signal } {
  return block("sign_detector", "Tells whether the last residual is negative, and whether it is zero.", () => {
    const classOf = truthTable(5, 3, (input) => {
      const sum = (input % 16) + (input >> 4);
      return input % 16 > 9 ? undefined : Number(sum === 0) + 2 * Number(sum === 9) + 4 * Number(sum === 10);
    });
    const places = digits.split(4).map((digit, place) => classOf(concat(carries.bit(place), digit)).bits());
    const groups = places.map(([, nine, ten]): CarryGroup => ({ generate: ten, propagate: nine }));
    // In a sum of zero, a carry comes into every place whose lower neighbour is not 0.
    const fits = places.map(([zero, nine, ten], place) => mux(places[place - 1]?.[0] ?? HIGH, or(zero, ten), nine));
    return {
      negative: xor(tens, reduceTree(groups, (low, high) => joinGroups(high, low)).generate).named("residual_negative"),
      isZero: and(...fits).named("residual_zero"),
    };
  });
}

/** 5 * high + low, one-hot. */
export function wholeDigit(high: Digit, low: Digit): Digit {
  const is = (value: number): Signal =>
    or(
      ...[-1, 0, 1]
        .filter((upper) => Math.abs(value - 5 * upper) <= 2)
        .map((upper) => and(isAmong(high, [upper]), isAmong(low, [value - 5 * upper]))),
    );
  const [plus, minus] = [1, -1].map((sign) => fromBits(range(7).map((less) => is(sign * (less + 1)))));
  return { plus, minus };
}
