// The unit `function` on floating-point formats of up to 16 bits.

import { Fixed } from "../../blocks/fixed/fixed.js";
import { evaluated } from "../../blocks/functions/evaluator.js";
import type { FloatFormat } from "../../formats/binary-float.js";
import { decode, toNumber } from "../../formats/binary-float.js";
import { extremeFloats, floatPortFormat } from "../../formats/binary-float-text.js";
import type { Economy } from "../../math/approximation/cost.js";
import type { Approximation, Architecture } from "../../math/approximation/design.js";
import { approximate } from "../../math/approximation/design.js";
import { ONE } from "../../math/approximation/enclosure.js";
import { range } from "../../math/lists.js";
import type { Interval } from "../../math/rational.js";
import { ratio } from "../../math/rational.js";
import { argumentOf, faithfulFloats, floatValueAt } from "../../models/float-function.js";
import type { Signal } from "../../netlist/index.js";
import { block, concat, constant, mux, resize } from "../../netlist/index.js";
import type { NamedContract } from "../../unit/define.js";
import { defineContract } from "../../unit/define.js";
import { oneOfRelation } from "../../unit/model.js";
import { approximationSections } from "./datasheet.js";
import type { CodeResult, FloatProblem } from "./float-codes.js";
import { piecesOf, resultsByCode } from "./float-codes.js";

export const SHORT_FLOAT = { width: 16, exponentBits: 8 };

/** The function has a corner wherever its result enters another binade, so higher degrees gain nothing. */
const HIGHEST_DEGREE = 2;

export function floatDomain(source: FloatFormat, domain?: Interval): FloatProblem["isInDomain"] {
  return (bits) => {
    if (!domain) return true;
    const x = ratio(argumentOf(source, bits), ONE);
    return decode(source, bits).kind === "finite" && !x.isBelow(domain.low) && !domain.high.isBelow(x);
  };
}

export interface FloatSolution extends Approximation {
  /** For each code of x. */
  readonly negatives: readonly boolean[];
  /** The magnitude of y does not depend on the sign of x. */
  readonly isFolded: boolean;
}

function mirroredResults(problem: FloatProblem): CodeResult[] {
  const { formula, source, goal, isInDomain } = problem;
  const { signBit } = source;
  const half = resultsByCode(
    { ...problem, isInDomain: (bits) => isInDomain(bits) || isInDomain(bits | signBit) },
    Number(signBit),
  );
  const mirrored = half.map(({ negative, code }, index) => {
    const bits = BigInt(index) | signBit;
    // The sign of a zero or of an infinity need not follow the rule.
    if ((index === 0 || BigInt(index) === source.infinity) && isInDomain(bits)) {
      const value = floatValueAt(formula, source, goal, bits);
      return { code, negative: value.negative && code !== goal.nan * ONE };
    }
    return { code, negative: negative !== (formula.parity === "odd" && code !== goal.nan * ONE) };
  });
  return [...half, ...mirrored];
}

export function solvedFloat(problem: FloatProblem, arch: Architecture, economy: Economy): FloatSolution {
  const { formula, source, goal, isInDomain } = problem;
  const count = 2 ** source.width;
  const hasNegatives = range(count / 2).some((index) => index > 0 && isInDomain(BigInt(index) | source.signBit));
  const isSymmetric = hasNegatives && (formula.parity === "odd" || formula.parity === "even");
  const results = isSymmetric ? mirroredResults(problem) : resultsByCode(problem, count);
  const isFolded = range(count / 2).every((index) => {
    const [bits, other] = [BigInt(index) | source.signBit, results[index + count / 2]];
    return !isInDomain(bits) || other.code === results[index].code;
  });
  const pieces = piecesOf(isFolded ? results.slice(0, count / 2) : results);
  const codes = { first: 0n, last: pieces[pieces.length - 1].last, min: 0n, max: goal.signBit - 1n };
  const approach = { pieces, highestDegree: HIGHEST_DEGREE };
  const approximation = approximate({ f: formula.f, inputPoint: 0, outputPoint: 0, ...codes }, arch, economy, approach);
  return { ...approximation, isFolded, negatives: results.map(({ negative }) => negative) };
}

/** A tree of decisions on the bits of x, from the highest down, that ends wherever all answers below it agree. */
function decided(x: Signal, answers: readonly boolean[]): Signal {
  if (!answers.includes(!answers[0])) return constant(1, answers[0]);
  const [lower, upper] = [answers.slice(0, answers.length / 2), answers.slice(answers.length / 2)];
  return mux(x.bit(Math.round(Math.log2(lower.length))), decided(x, upper), decided(x, lower));
}

export function floatFunctionCircuit(
  { plan, negatives, isFolded }: FloatSolution,
  goal: FloatFormat,
  x: Signal,
): Signal {
  const size = evaluated(plan, Fixed.of(resize(x, x.width - Number(isFolded))), "evaluator");
  const sign = block("sign", "Finds the result's sign.", () => decided(x, negatives).named("is_negative"));
  return concat(sign, size.word(goal.width - 1));
}

export function shortFloatContract(
  problem: FloatProblem,
  { text, domain }: { text: string; domain?: string },
  solution: () => FloatSolution,
  refusing: <T>(work: () => T) => T,
): NamedContract<"x", "y"> {
  const { formula, source, goal, isInDomain } = problem;
  const legal = range(2 ** source.width)
    .map(BigInt)
    .filter(isInDomain);
  const ends = domain?.replace(",", " to ");
  return defineContract({
    description: `y = ${text}, in floating point${ends ? `, for x from ${ends}` : ""}.`,
    rules: [
      "y is one of the two numbers next to the true value, and that value itself if it is a number. Subnormals count in full.",
      `Beyond the largest number, y is ${goal.hasInfinity ? "infinite" : "NaN"}. A NaN gives the canonical NaN. There are no flags.`,
      "Where x is infinite, or a step of the formula has no real value, passes e^65536 or vanishes beside a huge factor, y is what IEEE 754 doubles give: log(0) is minus infinity, and log(-1) is NaN.",
      ...(ends ? [`For an x that is not from ${ends}, y is some value without meaning.`] : []),
    ],
    sections: () =>
      approximationSections(
        "the code of y's magnitude",
        solution(),
        `It is a function of the code of x${solution().isFolded ? ", without its sign" : ""}. A last place is one step of the code.`,
      ),
    inputs: [{ name: "x", width: source.width, format: floatPortFormat(source), meaning: "the argument" }],
    outputs: [{ name: "y", width: goal.width, format: floatPortFormat(goal), meaning: "the function's value" }],
    model: {
      relation: oneOfRelation("y is next to the true value", ({ x }) => ({
        y: faithfulFloats(
          goal,
          refusing(() => floatValueAt(formula, source, goal, x)),
          x % source.signBit === 0n,
        ),
      })),
      refuse: ({ x }) => (isInDomain(x) ? undefined : `x: ${toNumber(source, x)} is outside the --domain, ${ends}`),
      corners: () =>
        [...extremeFloats(source), legal[0], legal[legal.length - 1]].filter(isInDomain).map((x) => ({ x })),
      draw: (random) => ({ x: random.pick(legal) }),
    },
  });
}
