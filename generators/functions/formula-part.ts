// A function as a part of a formula: its range, its slope, and its faithful value to any number of fraction bits.

import type { Fixed } from "../../blocks/fixed/fixed.js";
import { fixedText } from "../../formats/fixed-point.js";
import type { RealFormula } from "../../formats/formula/real-function.js";
import { FormatError } from "../../formats/number-format.js";
import type { Economy } from "../../math/approximation/cost.js";
import type { Enclosure } from "../../math/approximation/enclosure.js";
import { enclosing, ONE, PRECISION, Singularity, sizeOf, times, whole } from "../../math/approximation/enclosure.js";
import type { Problem } from "../../math/approximation/reference.js";
import { ApproximationError, faithfulRange, trueValue } from "../../math/approximation/reference.js";
import type { RealFunction } from "../../math/approximation/series.js";
import { bitLength } from "../../math/bits.js";
import { largest, range } from "../../math/lists.js";
import type { Range } from "../../math/range.js";
import { spanOf } from "../../math/range.js";
import type { Rational } from "../../math/rational.js";
import { ratio } from "../../math/rational.js";
import type { Solution } from "./solution.js";
import { builtSolution, solutionAt, solved } from "./solution.js";

/** The operand's range is cut into this many slices, which keeps interval arithmetic tight. */
const SLICES = 64n;
/** Of the output's bits on either side of the point, and of the operand's. */
export const MOST_FUNCTION_BITS = 64;

export class FormulaPart {
  private readonly f: RealFunction;
  private readonly inputPoint: number;
  private readonly values: Range;
  private readonly solutions = new Map<string, Solution>();

  /** The operand is a whole number in `inputs`, times `unit`. Throws a `FormatError` where the function has no value. */
  constructor(
    private readonly formula: RealFormula,
    private readonly inputs: Range,
    private readonly unit: Rational,
  ) {
    this.inputPoint = bitLength(unit.denominator) - 1;
    const scale = enclosing(unit.times(ratio(1n << BigInt(this.inputPoint))));
    this.f = (x, isLenient) =>
      formula.f(
        x.map((term) => times(term, scale)),
        isLenient,
      );
    const count = inputs.max - inputs.min + 1n;
    const slices = count < SLICES ? count : SLICES;
    const starts = range(Number(slices) + 1).map((index) => inputs.min + (count * BigInt(index)) / slices);
    this.values = this.refusing(() =>
      spanOf(starts.slice(1).flatMap((next, index) => this.valuesOn(starts[index], next - 1n))),
    );
    if (bitLength(sizeOf([this.values.min, this.values.max]) >> PRECISION) > MOST_FUNCTION_BITS)
      throw new FormatError(`this function passes 2^${MOST_FUNCTION_BITS}; bound its operand with clamp`);
  }

  /** Of its faithful values, in last places. */
  rangeAt(fractionBits: number): Range {
    const [low, high] = [this.values.min, this.values.max].map((end) => end << BigInt(fractionBits));
    // An end that is a last place but for the noise of its enclosure is that last place.
    const noise = ONE >> 32n;
    return { min: (low + noise) >> PRECISION, max: -((noise - high) >> PRECISION) };
  }

  /** A bound on its slope, up to `margin` beyond the operand's range. */
  slope(margin: number): number {
    if (!Number.isFinite(margin)) return margin;
    const [[low], [, high]] = [this.inputs.min, this.inputs.max].map((end) => enclosing(this.unit.times(ratio(end))));
    const beyond = BigInt(Math.ceil(margin * Number(ONE)));
    const edge = (index: number): bigint => low - beyond + ((high - low + 2n * beyond) * BigInt(index)) / SLICES;
    try {
      const slopes = range(Number(SLICES)).map(
        (index) => this.formula.f([[edge(index), edge(index + 1)], whole(1)])[1],
      );
      return largest(slopes.map((slope) => Number(sizeOf(slope)) / Number(ONE)));
    } catch (error) {
      if (error instanceof Singularity) return Number.POSITIVE_INFINITY;
      throw error;
    }
  }

  /** The value that the circuit gives, which is checked against the true one. */
  valueAt(input: bigint, fractionBits: number, economy: Economy): bigint {
    const value = solutionAt(this.solution(fractionBits, economy), input);
    const exact = trueValue(this.problemOf(fractionBits), input);
    if (!faithfulRange(exact).includes(value))
      throw new RangeError(`${fixedText(value, fractionBits)} is not a faithful value of a function in the formula`);
    return value;
  }

  circuit(input: Fixed, fractionBits: number, economy: Economy): Fixed {
    return builtSolution(this.solution(fractionBits, economy), input, "evaluator");
  }

  private solution(fractionBits: number, economy: Economy): Solution {
    const key = JSON.stringify([fractionBits, economy]);
    const solution =
      this.solutions.get(key) ??
      this.refusing(() => solved(this.problemOf(fractionBits), this.formula.parity, "auto", economy));
    this.solutions.set(key, solution);
    return solution;
  }

  private problemOf(outputPoint: number): Problem {
    const { f, inputs, inputPoint } = this;
    return { f, first: inputs.min, last: inputs.max, inputPoint, outputPoint, ...this.rangeAt(outputPoint) };
  }

  private valuesOn(first: bigint, last: bigint): Enclosure {
    const [low, high] = [first, last].map((input) => input << (PRECISION - BigInt(this.inputPoint)));
    try {
      return this.f([[low, high]])[0];
    } catch (error) {
      if (!(error instanceof Singularity)) throw error;
      if (first === last) throw new ApproximationError(error.reason, ratio(low, ONE));
      const middle = (first + last) >> 1n;
      const { min, max } = spanOf([...this.valuesOn(first, middle), ...this.valuesOn(middle + 1n, last)]);
      return [min, max];
    }
  }

  private refusing<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof ApproximationError)) throw error;
      if (!error.input) throw new FormatError(error.message);
      const { numerator, denominator } = error.input.times(this.unit).times(ratio(1n << BigInt(this.inputPoint)));
      const x = Number((Number(numerator) / Number(denominator)).toPrecision(12));
      throw new FormatError(
        `there is ${error.message} where the operand is ${x}; keep it away from there with max or clamp`,
      );
    }
  }
}
