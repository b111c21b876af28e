// The functions in a fixed-point formula. Each gets the fewest bits with which all of them together move the next value
// that has a format by less than half of its last place.

import type { Datapath, Quantising } from "../../blocks/datapath/datapath.js";
import { lastPlace } from "../../blocks/datapath/datapath.js";
import { commonUnit, ExactSum } from "../../blocks/datapath/exact-sum.js";
import type { FixedFormat } from "../../formats/fixed-point.js";
import { realFormula } from "../../formats/formula/real-function.js";
import type { RealPart } from "../../formats/formula/real-parts.js";
import { bodyText, isRealPart } from "../../formats/formula/real-parts.js";
import type { Formula } from "../../formats/formula/syntax.js";
import { foldFormula } from "../../formats/formula/syntax.js";
import { FormatError } from "../../formats/number-format.js";
import type { Economy } from "../../math/approximation/cost.js";
import { groupBy, largest, total } from "../../math/lists.js";
import { widthOf } from "../../math/range.js";
import type { Interval, Rational } from "../../math/rational.js";
import { ratio } from "../../math/rational.js";
import { remembered } from "../../math/remembered.js";
import { FormulaPart, MOST_FUNCTION_BITS } from "../functions/index.js";
import type { ErrorBound, Operand } from "./error-bounds.js";
import { errorAfter, isExact, joinedErrors, NO_ERROR, SLACK, scaledError, toDouble } from "./error-bounds.js";
import { earlierIn, inOrderOfRanges } from "./feedback.js";
import type { CompiledFormula, Hooks } from "./fixed-formula.js";
import { compileFixed } from "./fixed-formula.js";
import type { Assignment, Program } from "./program.js";

export const MOST_FUNCTIONS = 32;
/** The fraction bits with which the first trial finds the values' ranges. */
const TRIAL_BITS = 32;

interface Placed {
  readonly part: FormulaPart;
  /** What a step of its whole input is worth. */
  readonly unit: Rational;
  readonly fractionBits: number;
  /** Equal for the same function of the same operand. */
  readonly use: string;
}

export interface ApproximatedFormula extends CompiledFormula {
  /** What the circuit takes for a real part. Only a formula with such parts has this. */
  approximation?(node: RealPart, operand?: Rational): Rational;
  /** The error's bound for each output, and each name with a format, that is not exact. */
  readonly errors: ReadonlyMap<string, number>;
}

const placeOf = (fractionBits: number): number => toDouble(lastPlace(fractionBits));

function realPartsIn(formula: Formula): RealPart[] {
  const found: RealPart[] = [];
  foldFormula(formula, (node) => isRealPart(node) && found.push(node));
  return found;
}

/** Every trial, the model and the circuit ask for the same ones. */
const partOf = remembered((...[body, ...numbers]: string[]) => {
  const [min, max, numerator, denominator] = numbers.map(BigInt);
  return new FormulaPart(realFormula(body), { min, max }, ratio(numerator, denominator));
}, 4 * MOST_FUNCTIONS);

class Trial implements Hooks {
  readonly errors = new Map<string, number>();
  /** The fraction bits that each part turns out to need. */
  readonly needed = new Map<RealPart, number>();
  readonly placed = new Map<RealPart, Placed>();
  private readonly ranges = new Map<Formula, Interval>();
  private readonly bounds = new Map<string, ErrorBound>();

  constructor(
    private readonly program: Program,
    private readonly quantising: Quantising,
    private readonly economy: Economy,
    private readonly bitsOf: (node: RealPart) => number,
  ) {}

  real(path: Datapath, node: RealPart, operand = new ExactSum()): ExactSum {
    const { text } = this.program;
    const [unit, fractionBits] = [commonUnit(operand), this.bitsOf(node)];
    const word = path.counted(operand, unit);
    if (Math.max(widthOf(word), widthOf({ min: 0n, max: unit.denominator }) - 1) > MOST_FUNCTION_BITS)
      throw new FormatError(
        `a function's operand has at most ${MOST_FUNCTION_BITS} bits; give it a name with a format`,
      );
    const key = [bodyText(node.body, "x"), ...[word.min, word.max, unit.numerator, unit.denominator].map(String)];
    const part = partOf(...key);
    this.placed.set(node, { part, unit, fractionBits, use: `${key} ${word.id}` });
    if (word.min === word.max) return new ExactSum(this.valueOf(node, operand.constant));
    const result = path.word(
      {
        kind: "function",
        of: [word],
        key: key.join(),
        fractionBits,
        unit,
        circuit: (input) => text.blaming(node.at, () => part.circuit(input, fractionBits, this.economy)),
        text: (input) => bodyText(node.body, input),
      },
      part.rangeAt(fractionBits),
    );
    return ExactSum.of([result], lastPlace(fractionBits));
  }

  valueOf(node: RealPart, operand = ratio(0)): Rational {
    const { part, unit, fractionBits } = this.placed.get(node) as Placed;
    const input = operand.times(ratio(unit.denominator, unit.numerator)).floor();
    return ratio(part.valueAt(input, fractionBits, this.economy)).times(lastPlace(fractionBits));
  }

  observe(node: Formula, range: Interval): void {
    this.ranges.set(node, range);
  }

  /** Follows the errors through the statements, once the ranges are known. One that feeds back has no bound. */
  weigh(): void {
    const { text, assignments } = this.program;
    const ordered = inOrderOfRanges(text, assignments);
    for (let before = -1; before !== this.bounds.size; ) {
      before = this.bounds.size;
      for (const name of this.bounds.keys()) this.bounds.set(name, { ...NO_ERROR, settled: Number.POSITIVE_INFINITY });
      this.follow(ordered);
    }
    // With one precision, equal calls are built once.
    for (const alike of groupBy(this.placed, ([, { use }]) => use).values()) {
      const bits = largest(alike.map(([node]) => this.needed.get(node) ?? 0));
      for (const [node] of alike) this.needed.set(node, bits);
    }
  }

  private follow(assignments: readonly Assignment[]): void {
    for (const assignment of assignments) {
      const { error } = foldFormula<Operand>(assignment.formula, (node, operands) => {
        const error = this.errorOf(node, operands);
        return { range: this.ranges.get(node) as Interval, error, most: this.mostOf(error) };
      });
      if (!isExact(error))
        this.bounds.set(
          assignment.name,
          this.program.text.blaming(assignment.at, () => this.named(assignment, error)),
        );
    }
  }

  private mostOf({ settled, gains }: ErrorBound): number {
    return settled + total([...gains].map(([node, gain]) => gain * placeOf(this.bitsOf(node))));
  }

  private errorOf(node: Formula, operands: readonly Operand[]): ErrorBound {
    if (node.kind === "name") return this.bounds.get(earlierIn(node.name)?.of ?? node.name) ?? NO_ERROR;
    if (!isRealPart(node)) return errorAfter(node, operands);
    const { part } = this.placed.get(node) as Placed;
    const passedOn = operands
      .filter(({ error }) => !isExact(error))
      .map(({ error, most }) => scaledError(error, part.slope(most)));
    return joinedErrors([{ settled: 0, gains: new Map([[node, 1]]) }, ...passedOn]);
  }

  private named({ name, formula, format, isOutput }: Assignment, error: ErrorBound): ErrorBound {
    if (!format) {
      if (isOutput && error.gains.size > 0)
        throw new FormatError(
          `${name} is inexact and has no format; say what to round it to, as in ${name}:s16.8 = ...`,
        );
      if (isOutput) this.errors.set(name, error.settled);
      return error;
    }
    const { fractionBits, width, signed } = format as FixedFormat;
    const place = placeOf(fractionBits);
    // A function on its own is faithful in the format itself, and needs no rounding.
    const isAlone = isRealPart(formula) && error.gains.size === 1;
    for (const [node, gain] of error.gains) {
      let bits = isAlone ? fractionBits : 0;
      while (!isAlone && bits <= MOST_FUNCTION_BITS && 2 * error.gains.size * gain * placeOf(bits) > place) bits++;
      if (bits > MOST_FUNCTION_BITS)
        throw new FormatError(
          Number.isFinite(gain)
            ? `${name} would need a function to more than ${MOST_FUNCTION_BITS} fraction bits`
            : `${name} has a step or a corner behind a function, so no precision of that bounds its error; first give the function's value a name with a format`,
        );
      this.needed.set(node, Math.max(this.needed.get(node) ?? 0, bits));
    }
    const isRounded = !(isAlone && this.bitsOf(formula) === fractionBits);
    const most = this.mostOf(error) + (isRounded ? place * (this.quantising.rounding.startsWith("ties") ? 0.5 : 1) : 0);
    const { low, high } = this.ranges.get(formula) as Interval;
    const span = placeOf(fractionBits - width);
    const fits = toDouble(low) - most >= (signed ? -span / 2 : 0) && toDouble(high) + most < (signed ? span / 2 : span);
    const settled = fits || this.quantising.overflow === "saturate" ? most : Number.POSITIVE_INFINITY;
    this.errors.set(name, settled);
    return { settled, gains: new Map() };
  }
}

/** Throws a `FormatError` that points at a mistake. */
export function compileWithFunctions(program: Program, quantising: Quantising, economy: Economy): ApproximatedFormula {
  const nodes = program.assignments.flatMap(({ formula }) => realPartsIn(formula));
  if (nodes.length === 0) return { ...compileFixed(program, quantising), errors: new Map() };
  const excess = nodes.filter(({ operands }) => operands.length > 0)[MOST_FUNCTIONS];
  if (excess) program.text.refuse(excess.at, `a formula may have ${MOST_FUNCTIONS} functions at most`);
  // Fewer bits widen the ranges a little, which may ask for more again; so after the first trial they only rise.
  for (let bits: Map<RealPart, number> | undefined; ; ) {
    const given = bits;
    const trial = new Trial(program, quantising, economy, (node) => (given ? (given.get(node) ?? 0) : TRIAL_BITS));
    const compiled = compileFixed(program, quantising, trial);
    trial.weigh();
    if (given && [...trial.needed].every(([node, wanted]) => wanted <= (given.get(node) ?? 0)))
      return { ...compiled, errors: trial.errors, approximation: (node, operand) => trial.valueOf(node, operand) };
    bits = new Map([
      ...(given ?? []),
      ...[...trial.needed].map(([node, wanted]) => [node, Math.max(wanted, given?.get(node) ?? 0)] as const),
    ]);
  }
}

/** A bound in last places, rounded up. */
export function errorText(error: number, { fractionBits }: FixedFormat): string {
  const places = (error / placeOf(fractionBits)) * 100;
  return Number.isFinite(places)
    ? `${Math.ceil(Number.isInteger(places) ? places : places * SLACK) / 100}`
    : "no bound";
}
