import * as z from "zod";
import { Fixed } from "../../blocks/fixed/fixed.js";
import { economyOf } from "../../blocks/functions/truncated-product.js";
import type { FixedFormat } from "../../formats/fixed-point.js";
import { decimalValue, fixedName, fixedText, rangeText } from "../../formats/fixed-point.js";
import type { WordFormat } from "../../formats/format-words.js";
import { parseFormatWord } from "../../formats/format-words.js";
import type { RealFormula } from "../../formats/formula/real-function.js";
import { realFormula } from "../../formats/formula/real-function.js";
import { onOneLine } from "../../formats/formula/syntax.js";
import { integerOf } from "../../formats/integers.js";
import type { Row } from "../../formats/number-format.js";
import type { Economy } from "../../math/approximation/cost.js";
import { ARCHITECTURES } from "../../math/approximation/design.js";
import { quickFaithfulness } from "../../math/approximation/quick-check.js";
import type { Problem, Span } from "../../math/approximation/reference.js";
import { ApproximationError, trueValue } from "../../math/approximation/reference.js";
import { widthFor } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import { clamp, greater, lesser, wordRange } from "../../math/range.js";
import type { Interval } from "../../math/rational.js";
import { remembered } from "../../math/remembered.js";
import { faithfulWords } from "../../models/functions.js";
import { constant, less, not, subtract } from "../../netlist/index.js";
import { targetFor } from "../../targets/index.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { oneOfRelation } from "../../unit/model.js";
import { choiceOption, labelled, textOption } from "../../unit/options.js";
import type { OptionsOf } from "../../unit/unit.js";
import { quoted, readingOption, refuseOption } from "../../unit/usage-error.js";
import { fixedFormatOf, fixedPort, goalOption } from "../shared-options.js";
import { clampingWarnings } from "./clamping.js";
import { approximationSections } from "./datasheet.js";
import type { FloatProblem } from "./float-codes.js";
import type { FloatSolution } from "./short-float.js";
import { floatDomain, floatFunctionCircuit, SHORT_FLOAT, shortFloatContract, solvedFloat } from "./short-float.js";
import type { Solution } from "./solution.js";
import { builtSolution, solved, symmetryRemark } from "./solution.js";

const MOST_BITS = 64;

const options = {
  function: labelled("", z.string().describe("a formula in x, such as sin(pi/2*x)")),
  inFormat: labelled("", z.string().describe("the format of x, such as u16.16 or f16")),
  outFormat: labelled("to", z.string().describe("the format of y")),
  domain: textOption("LOW,HIGH: the values of x that matter, both ends included; by default all"),
  arch: choiceOption(
    ARCHITECTURES,
    "one table, a sum of small tables, or piecewise polynomials; auto takes the cheapest",
  ),
  goal: goalOption,
};
type Options = OptionsOf<typeof options>;
type Wish = Pick<Options, "function" | "inFormat" | "outFormat" | "domain" | "arch">;

function formatsOf(wish: Wish): FixedFormat[] {
  return (["inFormat", "outFormat"] as const).map((key) => {
    const format = fixedFormatOf(key, wish[key]);
    if (Math.max(format.width, format.fractionBits) > MOST_BITS)
      refuseOption(key, `a function's formats have at most ${MOST_BITS} bits, and at most as many after the point.`);
    return format;
  });
}

function endsOf(domain: string): Interval {
  const [low, high, ...more] = domain.split(",").map(decimalValue);
  if (!low || !high || more.length > 0)
    return refuseOption("domain", `expected two numbers, such as 1,2; got ${quoted(domain)}.`);
  return { low, high };
}

type ShortFloat = WordFormat & { kind: "float" };

/** Nothing, if the formats are fixed point. */
function floatProblemOf(wish: Wish): (FloatProblem & Record<"source" | "goal", ShortFloat>) | undefined {
  const keys = ["inFormat", "outFormat"] as const;
  const formats = keys.map((key) => readingOption(key, () => parseFormatWord(wish[key])));
  if (formats.every(({ kind }) => kind === "fixed")) return undefined;
  const [source, goal] = formats.map((format, index): ShortFloat => {
    if (format.kind === "fixed")
      return refuseOption(
        keys[index],
        "both formats are fixed point, or both floating point; the unit convert changes one into the other.",
      );
    if (format.lacksNan)
      refuseOption(keys[index], `${format.word} has no NaN for what lies outside a domain; use e4m3 or a wider float.`);
    if (format.width > SHORT_FLOAT.width || format.exponentBits > SHORT_FLOAT.exponentBits)
      refuseOption(
        keys[index],
        `a function's floats have at most ${SHORT_FLOAT.width} bits, ${SHORT_FLOAT.exponentBits} of them exponent; fp-exp and fp-log take wider ones.`,
      );
    return format;
  });
  const isInDomain = floatDomain(source, wish.domain === undefined ? undefined : endsOf(wish.domain));
  if (!range(2 ** source.width).some((bits) => isInDomain(BigInt(bits))))
    refuseOption("domain", `no value of ${source.word} lies from LOW up to HIGH.`);
  return { formula: readingOption("function", () => realFormula(wish.function)), source, goal, isInDomain };
}

function inputsOf(format: FixedFormat, domain: string | undefined): Span {
  const { min, max } = wordRange(format);
  if (domain === undefined) return { first: min, last: max };
  const { low, high } = endsOf(domain);
  const [first, last] = [greater(low.ceil(format.fractionBits), min), lesser(high.floor(format.fractionBits), max)];
  if (first > last)
    refuseOption(
      "domain",
      `no value of ${fixedName(format)} (${rangeText({ min, max }, format.fractionBits)}) lies from LOW up to HIGH.`,
    );
  return { first, last };
}

function problemOf(wish: Wish): Problem & RealFormula {
  const [source, goal] = formatsOf(wish);
  return {
    ...readingOption("function", () => realFormula(wish.function)),
    ...inputsOf(source, wish.domain),
    ...wordRange(goal),
    inputPoint: source.fractionBits,
    outputPoint: goal.fractionBits,
  };
}

function refusingFailure<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof ApproximationError)) throw error;
    if (!error.input) return refuseOption("function", `${error.message}.`);
    const x = Number((Number(error.input.numerator) / Number(error.input.denominator)).toPrecision(12));
    return refuseOption("function", `there is ${error.message} at x = ${x}. Leave that out with --domain.`);
  }
}

const solveFixed = remembered((wish: Wish, economy: Economy): Solution => {
  const problem = problemOf(wish);
  return refusingFailure(() => solved(problem, problem.parity, wish.arch, economy));
});

const solveFloat = remembered(
  (wish: Wish, economy: Economy): FloatSolution =>
    refusingFailure(() => solvedFloat(floatProblemOf(wish) as FloatProblem, wish.arch, economy)),
);

function solutionBy<T>(solve: (wish: Wish, economy: Economy) => T, given: Options): T {
  const { inFormat, outFormat, domain, arch } = given;
  return solve(
    { function: given.function, inFormat, outFormat, domain, arch },
    economyOf(given.goal, targetFor(given)),
  );
}

export const functionUnit = defineUnit({
  name: "function",
  summary: "any function of one fixed-point or short floating-point variable, faithful to the last bit",
  options,
  resolve(given) {
    const float = floatProblemOf(given);
    if (float) {
      const domain = given.domain?.replace(/\s/g, "").replaceAll("\u2212", "-");
      return {
        ...given,
        function: onOneLine(given.function),
        inFormat: float.source.word,
        outFormat: float.goal.word,
        domain,
      };
    }
    const { first, last, inputPoint } = problemOf(given);
    const [inFormat, outFormat] = formatsOf(given).map(fixedName);
    const domain = given.domain && [first, last].map((end) => fixedText(end, inputPoint)).join();
    return { ...given, function: onOneLine(given.function), inFormat, outFormat, domain };
  },
  contract(given) {
    const float = floatProblemOf(given);
    if (float)
      return shortFloatContract(
        float,
        { text: given.function, domain: given.domain },
        () => solutionBy(solveFloat, given),
        refusingFailure,
      );
    const [[source, goal], problem] = [formatsOf(given), problemOf(given)];
    const { first, last } = problem;
    const domain = rangeText({ min: first, max: last }, source.fractionBits);
    const row = (input: bigint): Row => ({ x: BigInt.asUintN(source.width, clamp(input, { min: first, max: last })) });
    return defineContract({
      description: `y = ${given.function}, for x from ${domain}.`,
      rules: [
        "y is less than one last place from the true value, once that is clamped to the range of y. A true value that y can hold is given exactly.",
        ...(given.domain ? [`For an x that is not from ${domain}, y is some value without meaning.`] : []),
      ],
      warnings: () => clampingWarnings(problem, solutionBy(solveFixed, given), goal),
      sections() {
        const solution = solutionBy(solveFixed, given);
        return approximationSections("the function", solution, symmetryRemark(solution));
      },
      inputs: [fixedPort("x", source, "the argument")],
      outputs: [fixedPort("y", goal, "the function's value")],
      model: {
        relation: {
          ...oneOfRelation("y is less than one last place from the true value", ({ x }) => {
            const input = integerOf(x, source.width, source.signed);
            return {
              y: faithfulWords(
                goal,
                refusingFailure(() => trueValue(problem, input)),
              ),
            };
          }),
          quickTest() {
            const isFaithful = refusingFailure(() => quickFaithfulness(problem));
            return ({ x }, { y }) =>
              isFaithful(integerOf(x, source.width, source.signed), integerOf(y, goal.width, goal.signed));
          },
        },
        // Counted from the domain's start, the values inside it are the lowest.
        ...(given.domain && {
          specification: { assume: ({ x }) => not(less(constant(x.width, last - first), subtract(x, first))) },
        }),
        refuse({ x }) {
          const input = integerOf(x, source.width, source.signed);
          return input < first || input > last
            ? `x: ${fixedText(input, source.fractionBits)} is outside the --domain, ${domain}`
            : undefined;
        },
        corners: () => [first, first + 1n, -1n, 0n, 1n, last - 1n, last].map(row),
        // Runs of ones and zeros lie at the segments' ends, where errors are greatest.
        draw: (random) => row(first + (random.word(widthFor(last - first)) % (last - first + 1n))),
      },
    });
  },
  design: (given) => ({
    kind: "feed-forward",
    circuit({ x }) {
      const float = floatProblemOf(given);
      if (float) return { y: floatFunctionCircuit(solutionBy(solveFloat, given), float.goal, x) };
      const [{ signed }, goal] = formatsOf(given);
      const value = builtSolution(solutionBy(solveFixed, given), Fixed.of(x, { signed }), "evaluator");
      return { y: value.fitted({ ...goal, fractionBits: 0 }).word(goal.width) };
    },
  }),
  sweep: [
    { function: "sin(pi/2*x)", inFormat: "u10.10", outFormat: "u10.10" },
    { function: "tanh(x)", inFormat: "s8.5", outFormat: "s8.7", arch: "table", goal: "area" },
    { function: "log2(x)", inFormat: "u11.10", outFormat: "u10.10", domain: "1,2", arch: "multipartite", stages: 2 },
    { function: "sigmoid(x)", inFormat: "e4m3", outFormat: "e5m2" },
    { function: "sqrt(x)", inFormat: "u12.12", outFormat: "u12.12", arch: "polynomial", goal: "area" },
    { function: "exp(x)", inFormat: "s12.11", outFormat: "u14.12", arch: "polynomial", goal: "delay", target: "fpga" },
  ],
});
