import type { Quantising } from "../../blocks/datapath/datapath.js";
import { economyOf } from "../../blocks/functions/truncated-product.js";
import type { FloatFormat } from "../../formats/binary-float.js";
import type { FixedFormat } from "../../formats/fixed-point.js";
import { fixedName, rangeText } from "../../formats/fixed-point.js";
import type { WordFormat } from "../../formats/format-words.js";
import { portOfFormat } from "../../formats/format-words.js";
import type { RoundingMode } from "../../formats/ieee-ports.js";
import type { Row } from "../../formats/number-format.js";
import type { Economy } from "../../math/approximation/cost.js";
import type { Random } from "../../math/random.js";
import { ratio } from "../../math/rational.js";
import { remembered } from "../../math/remembered.js";
import type { FormulaStep } from "../../models/formula.js";
import { evaluateFixed, evaluateFloat, keptName, Past } from "../../models/formula.js";
import { drawFixedOperands, drawFloatOperands } from "../../models/stimuli/formula.js";
import { currentTarget } from "../../netlist/draft.js";
import { targetFor } from "../../targets/index.js";
import type { Target } from "../../targets/target.js";
import { defineUnit } from "../../unit/define.js";
import { streamModel } from "../../unit/model.js";
import { labelled, longTextOption } from "../../unit/options.js";
import type { Contract, DatasheetSection, OperationModel, OptionsOf, Port } from "../../unit/unit.js";
import { readingOption, refuseOption } from "../../unit/usage-error.js";
import { fixedPort, goalOption } from "../shared-options.js";
import type { Source } from "./built-formula.js";
import { builtFormula } from "./built-formula.js";
import { earlierIn, withHistories } from "./feedback.js";
import type { NamedValue } from "./fixed-formula.js";
import { checkFloatFormula, floatCircuit } from "./float-formula.js";
import type { ApproximatedFormula } from "./formula-functions.js";
import { compileWithFunctions, errorText } from "./formula-functions.js";
import { quantisingOptions, quantisingRules } from "./options.js";
import type { Program } from "./program.js";
import { readInputs, readProgram } from "./program.js";
import { simplifiedFormula } from "./simplified.js";
import { formulaSpecification } from "./specification.js";

const options = {
  inputs: labelled("", longTextOption("each input with its format, such as a:s16,b:u8.4")),
  expr: labelled("", longTextOption("the statements, such as 't = a*b; y:s16.4 = t + 3*a'")),
  ...quantisingOptions,
  goal: goalOption,
};
type Options = OptionsOf<typeof options>;

function programOf({ inputs, expr }: Pick<Options, "inputs" | "expr">): Program {
  const formats = readingOption("inputs", () => readInputs(inputs));
  return readingOption("expr", () => readProgram(formats, expr));
}

function compiled(program: Program, quantising: Quantising, economy: Economy): ApproximatedFormula {
  return readingOption("expr", () => compileWithFunctions(program, quantising, economy));
}

/** Naming a core resolves its options many times. A search changes the words, and so compiles its own. */
const checked = remembered((inputs: string, expr: string, quantising: Quantising, economy: Economy) => {
  const program = programOf({ inputs, expr });
  return { program, formula: program.float ? undefined : compiled(program, quantising, economy) };
});

const economyFor = (given: Options): Economy => economyOf(given.goal, targetFor(given));

function checkedFormula(given: Options): ReturnType<typeof checked> {
  const { inputs, expr, rounding, overflow } = given;
  return checked(inputs, expr, { rounding, overflow }, economyFor(given));
}

/** The circuit and the datasheet both ask for it. */
const simplest = remembered((given: Options, target: Target["options"]) =>
  simplifiedFormula(
    compiled(checkedFormula(given).program, given, economyFor(given)),
    { target: targetFor(target), goal: given.goal, keepsOperators: (given.interval ?? 1) > 1 },
    given.interval,
  ),
);

function builtSections({ inputs, assignments, depths }: Program, given: Options): DatasheetSection[] {
  const formatOf = (name: string): FixedFormat =>
    (inputs.get(name) ?? assignments.find((step) => step.name === name)?.format) as FixedFormat;
  // What is kept of a name without a format is a word of the compiler's own, which no statement can name.
  if (![...depths.keys()].every(formatOf)) return [];
  const { results: built, isCutShort } = simplest(given, targetFor(given).options);
  const results = Object.fromEntries(
    assignments.flatMap(({ name }) => {
      const kept = built[keptName(name)];
      return name in built || kept ? [[name, built[name] ?? { word: kept.word, format: formatOf(name) }]] : [];
    }),
  );
  const sourceOf = (port: string): Source => {
    const { of = port, age = 0 } = earlierIn(port) ?? {};
    return { text: age === 0 ? port : `prev(${of}${age > 1 ? `, ${age}` : ""})`, ...formatOf(of) };
  };
  return [
    {
      title: "As built",
      text: `These statements have the same results, bit for bit${checkedFormula(given).formula?.approximation ? ", given the same faithful values of the functions" : ""}.${isCutShort ? " The formula's size ended the search for a cheaper form." : ""}`,
      lines: builtFormula(results, inputs.keys(), sourceOf, given),
    },
  ];
}

function errorSections({ values, errors }: ApproximatedFormula): DatasheetSection[] {
  const rows = values.flatMap(({ name, format }) => {
    const error = errors.get(name);
    return format && error !== undefined ? [[name, errorText(error, format)]] : [];
  });
  const text =
    "Each function is faithful, and has as many bits as its use needs. These bounds hold against the true value of the formula, saturated where it has a format. An error that feeds back, may wrap, or meets a step such as a comparison has none.";
  return rows.length > 0 ? [{ title: "Error", text, table: [["Name", "Last places, at most"], ...rows] }] : [];
}

function formulaSection({ assignments }: Program): DatasheetSection {
  return { title: "Formula", lines: assignments.map(({ source }) => source) };
}

function descriptionOf({ assignments }: Program): string {
  const formula = assignments.map(({ source }) => source).join("; ");
  return formula.length <= 200
    ? `Computes ${formula}.`
    : `Computes a formula of ${formula.length} characters, which the datasheet shows.`;
}

function valueRow({ name, range: { low, high }, format }: NamedValue): string[] {
  if (!format) return [name, "an exact fraction", `${low} to ${high}`];
  const { fractionBits } = format;
  return [
    name,
    fixedName(format),
    rangeText({ min: low.floor(fractionBits), max: high.floor(fractionBits) }, fractionBits),
  ];
}

interface FormulaModel<Value> extends OperationModel {
  expect(row: Row, past?: Past<Value>): Row;
  draw(random: Random): Partial<Row>;
}

/** With `prev`, the results depend on all the inputs since reset, before which every value is `zero`. */
function modelOf<Value>({ depths, inputs }: Program, zero: Value, model: FormulaModel<Value>): Contract["model"] {
  if (depths.size === 0) return model;
  const answer = (rows: readonly Row[]): Row[] => {
    const past = new Past(zero);
    return rows.map((row) => model.expect(row, past));
  };
  const drawRow = (random: Random): Row => {
    const drawn = model.draw(random);
    return Object.fromEntries([...inputs].map(([name, { width }]) => [name, drawn[name] ?? random.word(width)]));
  };
  // Runs of one input drive an accumulator to its ends.
  const draw = (random: Random, count: number): Row[] => {
    const rows = [drawRow(random)];
    while (rows.length < count)
      rows.push(random.chance(rows.length % 64 < 48 ? 0.1 : 0.9) ? rows[rows.length - 1] : drawRow(random));
    return rows;
  };
  return streamModel([], answer, { leastInputs: Math.max(...depths.values()) + 2, draw });
}

const historyRules = ({ depths }: Program): string[] =>
  depths.size > 0
    ? ["prev(name, k) is the value k accepted inputs ago, and 0 until there have been so many since reset."]
    : [];

function fixedContract(program: Program, quantising: Options): Contract {
  const formula = checkedFormula(quantising).formula as ApproximatedFormula;
  const { values, results, approximation } = formula;
  const inputs = program.inputs as ReadonlyMap<string, FixedFormat>;
  const outputs = Object.fromEntries(
    program.assignments.flatMap(({ name, isOutput }) => (isOutput ? [[name, results[name].format]] : [])),
  );
  const rows = new Map(values.map((value) => [value.name, valueRow(value)]));
  const port = ([name, format]: [string, FixedFormat]): Port =>
    fixedPort(name, format, `${rows.get(name)?.slice(1).join(", from ")}`);
  const assignments = program.assignments as readonly FormulaStep[];
  return {
    description: descriptionOf(program),
    rules: [
      ...quantisingRules(quantising),
      ...(approximation ? ["Only functions and irrational constants are approximated; see Error."] : []),
      ...historyRules(program),
    ],
    sections: () => [
      formulaSection(program),
      ...builtSections(program, quantising),
      ...errorSections(formula),
      { title: "Values", table: [["Name", "Format", "Range"], ...rows.values()] },
    ],
    inputs: [...inputs].map(port),
    outputs: Object.entries(outputs).map(port),
    model: modelOf(program, ratio(0), {
      expect: (row, past) => evaluateFixed({ inputs, assignments, outputs, approximation }, quantising, row, past),
      specification: approximation ? undefined : formulaSpecification({ inputs, assignments, outputs }, quantising),
      draw: (random) => drawFixedOperands(random, inputs),
    }),
  };
}

function floatContract(program: Program, format: WordFormat & FloatFormat, rounding: RoundingMode): Contract {
  const port = (name: string, meaning: string): Port => ({ name, ...portOfFormat(format), meaning });
  const outputs = program.assignments.filter(({ isOutput }) => isOutput).map(({ name }) => name);
  return {
    description: descriptionOf(program),
    rules: [
      `Every value is ${format.word}. Each operation is rounded as IEEE 754 has it, by the mode ${rounding}, in the order written.`,
      "Constants are rounded to the nearest number. Subnormals are kept, and there are no flags.",
      "An operation that gives a NaN gives the canonical one. Negation and abs change only the sign bit, of a NaN too.",
      ...historyRules(program),
    ],
    sections: () => [formulaSection(program)],
    inputs: [...program.inputs.keys()].map((name) => port(name, "an operand")),
    outputs: outputs.map((name) => port(name, "a result")),
    model: modelOf(program, 0n, {
      expect(row, past) {
        const values = evaluateFloat(format, program.assignments, rounding, row, past);
        return Object.fromEntries(outputs.map((name) => [name, values[name]]));
      },
      draw: (random) => drawFloatOperands(random, format, [...program.inputs.keys()]),
    }),
  };
}

export const exprUnit = defineUnit({
  name: "expr",
  summary: "a formula in fixed or floating point, fused into one datapath",
  options,
  resolve(given) {
    const { program } = checkedFormula(given);
    if (program.float) {
      if (given.rounding === "ties-up")
        refuseOption("rounding", "IEEE 754 has no ties-up; use ties-away or ties-to-even.");
      if (given.overflow === "wrap") refuseOption("overflow", "only fixed point wraps; leave the option out.");
      readingOption("expr", () => checkFloatFormula(program));
    }
    const inputs = [...program.inputs].map(([name, { word }]) => `${name}:${word}`).join(",");
    return { ...given, inputs, expr: program.assignments.map(({ source }) => source).join(";") };
  },
  contract(given) {
    const { program } = checkedFormula(given);
    return program.float
      ? floatContract(program, program.float, given.rounding as RoundingMode)
      : fixedContract(program, given);
  },
  design: (given) => ({
    kind: "feed-forward",
    circuit(ports) {
      const { program, formula } = checkedFormula(given);
      const widthOf = (name: string): number => (program.float ?? formula?.results[keptName(name)].format)?.width ?? 0;
      return withHistories(program, ports, widthOf, (operands) =>
        program.float
          ? floatCircuit(program, given.rounding as RoundingMode, operands)
          : simplest(given, currentTarget().options).circuit(operands),
      );
    },
  }),
  sweep: [
    { inputs: "a:s8,b:s8,c:s8.4", expr: "y:s12.2 = a*b + 3*c" },
    {
      inputs: "x:u10,m:u1",
      expr: "t = x*x; q:u8 = t/1000; z = m ? abs(x - 300) : min(x, 45)",
      rounding: "down",
      overflow: "wrap",
    },
    { inputs: "a:e5m2,b:e5m2", expr: "y = fma(a, b, 0.1) / sqrt(abs(a)) - a*b", rounding: "up" },
    { inputs: "a:s9.8,b:u7.7", expr: "y:s8.7 = a*b - 0.3*a", rounding: "ties-away", target: "fpga", stages: 2 },
    { inputs: "x:s8.5,g:s6.5", expr: "y:s8.7 = g*tanh(x) + g*g/pi" },
    { inputs: "a:s7,b:s7,c:s7,k:u1", expr: "y = (k ? a*b : c*a) + a*c; z = a*c - b" },
    { inputs: "e:s6,k:u4", expr: "i:s9 = prev(i) + k*e; u = i - prev(e, 2)", stages: 3 },
    { inputs: "a:s7,b:s7,c:s7", expr: "y:s9 = (a*b - b*c + 37*prev(y))/64", interval: 6, tagWidth: 2 },
    { inputs: "a:e5m2,b:e5m2", expr: "y = a*b - prev(y)*a + b", interval: 2 },
  ],
});
