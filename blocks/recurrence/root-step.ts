// One step of the recurrence for X^(1/Q) or X^(-1/Q), by shifts and additions alone.
// With the digit's weight u, term m is B_m = factor Z^m u^(Q-1-m), where the factor is 1, or X for a reciprocal. Then
//   W   <- rW - sum over l >= 1 of C(Q, l) q^l B_(Q-l)
//   B_m <- (B_m + sum over l >= 1 of C(m, l) q^l B_(m-l)) / r^(Q-1-m)
// For a root, B_0 is a single bit that marks the position, and B_1 is the result itself, converted on the fly.

import { onePositions } from "../../math/bits.js";
import { groupBy, range } from "../../math/lists.js";
import { binomial } from "../../math/selection/notation.js";
import {
  anySet,
  block,
  concat,
  gated,
  LOW,
  not,
  or,
  repeat,
  type Signal,
  selectOneHot,
  shiftDown,
  shiftUp,
  xor,
  zeros,
} from "../../netlist/index.js";
import { mux } from "../../netlist/logic.js";
import { type CarrySave, fullAdder, halfAdder } from "../integer/bit-heap.js";
import { converted, type Digit, isAmong, nonZeroValues, type ResultPair } from "../redundant/on-the-fly.js";
import type { RootShape } from "./root-plan.js";

/** All words have one width and one binary point, but a reciprocal's result, which is an integer. */
export interface RootState extends ResultPair {
  residual: CarrySave;
  /** The one or two words of each term. A root's term 1 has none, being the result. */
  terms: (readonly Signal[])[];
}

/** A square root's step is a division's, with the divisor in the place of 2Z + qu. */
export interface Dividing {
  active: Signal;
  divisor: Signal;
}

/** word + carryIn: a negative multiple is the complement and a carry. */
interface Addend {
  word: Signal;
  carryIn: Signal;
}

interface Multiple {
  digits: number[];
  word: Signal;
  negative: boolean;
}

function selected(digit: Digit, multiples: readonly Multiple[]): Addend {
  const choices = multiples.map(
    ({ digits, word, negative }) => [isAmong(digit, digits), negative ? not(word) : word] as const,
  );
  const negatives = multiples.flatMap(({ digits, negative }) => (negative ? digits : []));
  return { word: selectOneHot(choices), carryIn: isAmong(digit, negatives) };
}

/** A constant multiple, as one shifted copy for each 1 of the constant. */
function timesConstant({ word, carryIn }: Addend, factor: number): Addend[] {
  return onePositions(BigInt(factor)).map((places) => ({
    word: shiftUp(word, places && repeat(carryIn, places)),
    carryIn,
  }));
}

/** q (2Z + qu), which needs no adder: the digit's part fits below the result, or below the result less one. */
function squareIncrement(
  radix: number,
  state: RootState,
  digit: Digit,
  subtracts: boolean,
  dividing?: Dividing,
): Addend {
  const [position] = state.terms[0];
  const multiples = nonZeroValues(digit).map((value) => {
    const ones = onePositions(BigInt(value > 0 ? value : 2 * radix + value));
    const twice = shiftUp(value > 0 ? state.result : state.resultLess, 1);
    const own = or(twice, ...ones.map((places) => shiftUp(position, places)));
    const word = shiftUp(dividing ? mux(dividing.active, dividing.divisor, own) : own, Math.log2(Math.abs(value)));
    return { digits: [value], word, negative: value < 0 !== subtracts };
  });
  return selected(digit, multiples);
}

/** What the digit adds to factor Z^power, in the scale of that term; or its negative. */
function increments(shape: RootShape, state: RootState, digit: Digit, power: number, subtracts: boolean): Addend[] {
  if (!shape.reciprocal && power === 2) return [squareIncrement(shape.radix, state, digit, subtracts)];
  return range(power).flatMap((lower) => {
    const order = power - lower;
    const alike = [...groupBy(nonZeroValues(digit), (value) => value ** order)];
    const words = !shape.reciprocal && lower === 1 ? [state.result] : state.terms[lower];
    return words.flatMap((word, row) => {
      const multiples = alike.map(([factor, digits]) => ({
        digits,
        word: shiftUp(word, Math.log2(Math.abs(factor))),
        negative: factor < 0 !== subtracts,
      }));
      const addend = selected(digit, multiples);
      addend.word.named(`multiple${lower}_${row}`);
      return timesConstant(addend, binomial(power, order));
    });
  });
}

/** A tree of carry-save rows, the earliest words first. Each row's free carry takes in one addend's. */
function accumulated(own: readonly Signal[], addends: readonly Addend[], cut: number): CarrySave {
  // A complement that is cut, and still gets its carry, is the negative of the cut word.
  const words = [...own, ...addends.map(({ word }) => word)].map((word) => word.slice(word.width - 1, cut));
  addends.forEach(({ carryIn }, row) => {
    const [a, b, c] = words.sort((x, y) => x.arrival - y.arrival).splice(0, 3);
    const { sum, carry } = fullAdder(a, b, c);
    words.push(sum.named(`row${row}_sum`), shiftUp(carry.named(`row${row}_carry`), carryIn));
  });
  const [sum, carry] = words.map((word) => (cut > 0 ? concat(word, zeros(cut)) : word));
  return [sum, carry];
}

/**
 * Divides a value below half its range by a power of two that divides it. The words' sum has wrapped around just if
 * either has its top bit set, and the bits that leave carry one just if they are not zero.
 */
function scaledDown([sum, carry]: CarrySave, places: number): CarrySave {
  if (places === 0) return [sum, carry];
  const wrapped = repeat(or(sum.msb, carry.msb).named("wrapped"), places);
  const merged = halfAdder(shiftDown(sum, wrapped), shiftDown(carry, places));
  return [
    merged.sum.named("scaled_sum"),
    shiftUp(merged.carry.named("scaled_carry"), anySet(sum.slice(places - 1, 0))),
  ];
}

/** The lowest `cut` columns of the residual and the running terms are left out. */
export function rootStep(
  shape: RootShape,
  state: RootState,
  digit: Digit,
  cut: number,
  dividing?: Dividing,
): RootState {
  const { degree, reciprocal, radix } = shape;
  const placesOf = (term: number): number => (degree - 1 - term) * Math.log2(radix);
  const residual = block(
    "residual_adder",
    "Takes what the digit adds to the power from the residual, in carry-save form.",
    () =>
      accumulated(
        state.residual.map((word) => shiftUp(word, Math.log2(radix))),
        dividing
          ? [squareIncrement(radix, state, digit, true, dividing)]
          : increments(shape, state, digit, degree, true),
        cut,
      ),
  );
  residual[1].named("next_residual_carry");
  const terms = state.terms.map((words, term) => {
    if (words.length < 2) return words.map((word) => shiftDown(word, placesOf(term)));
    return block(`term${term}_adder`, "Brings one of the running terms up to date with the digit.", () =>
      scaledDown(accumulated(words, increments(shape, state, digit, term, false), cut), placesOf(term)),
    );
  });
  const atPosition = (word: Signal, bits: Signal): Signal => {
    const placed = bits.bits().map((bit, places) => gated(bit, shiftUp(state.terms[0][0], places)));
    return shiftDown(or(word, ...placed), placesOf(1));
  };
  return {
    residual,
    terms,
    ...block("converter", "Appends the digit to the root and to the root less one, with no carry.", () =>
      converted(state, digit, reciprocal ? shiftUp : atPosition),
    ),
  };
}

/** Whether a carry-save number is zero, with no carry: each position must pass on just what the next one needs. */
export function sumsToZero([sum, carry]: CarrySave): Signal {
  return block("zero_detector", "Tells whether a carry-save number is zero, with no carry chain.", () =>
    not(anySet(xor(sum, carry, shiftUp(or(sum, carry), LOW)))).named("residual_is_zero"),
  );
}
