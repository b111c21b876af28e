import type { Command } from "commander";
import { writeFiles } from "../../flow/files.js";
import { checkedRequest, designerFor, provedTable, recurrenceOptions } from "../../flow/recurrence.js";
import { selectionDiagram } from "../../flow/selection-diagram.js";
import { pointFor } from "../../generators/recurrence/design-point.js";
import { tradeOffCurve } from "../../math/selection/curve.js";
import { recurrenceText } from "../../math/selection/notation.js";
import { thresholdDigits } from "../../math/selection/recurrence.js";
import type { Point, SelectionTable } from "../../math/selection/table.js";
import { describeOptions, numberFrom } from "../../unit/options.js";
import { flagOf } from "../../unit/usage-error.js";
import { columns, print, printJson } from "../output.js";
import { takesForce, takesJsonAndShowsExamples } from "../shared-flags.js";

function curveLines(curve: readonly Point[], operand: string): string[] {
  return [
    "",
    `Selection sees d fraction bits of ${operand} and t of the shifted residual, and is the same from step J on:`,
    ...columns([["d", "t", "J"], ...curve.map(({ d, t, J }) => [d, t, J].map(String))], "  "),
  ];
}

function tableLines({ recurrence, d, t, J, integerBits, cells }: SelectionTable, operand: string): string[] {
  const entry = (steps: number[]): string => (new Set(steps).size > 1 ? steps.join(", ") : `${steps[0]}`);
  const digits = thresholdDigits(recurrence);
  const rows = cells.map(({ index, thresholds }) => [
    d === 0 ? "any" : `${index}/${2 ** d}`,
    ...digits.map((_, place) => entry(thresholds.map((step) => step[place]))),
  ]);
  return [
    "",
    `d = ${d}, t = ${t}, J = ${J}: proved, for an estimate of ${integerBits} integer bits with the sign.`,
    `The digit is the largest k whose m_k / ${2 ** t} the estimate reaches, else ${-recurrence.maxDigit}.`,
    ...(J > recurrence.firstStep ? [`A list has an entry for each step from ${recurrence.firstStep} to ${J}.`] : []),
    ...columns([[operand, ...digits.map((digit) => `m_${digit}`)], ...rows], "  "),
  ];
}

function design(flags: { svg?: string; force?: boolean; json?: boolean }): void {
  const request = checkedRequest(flags);
  const { designer, names } = designerFor(request);
  const { radix, maxDigit, firstStep } = designer.recurrence;
  const isPointGiven = request.d !== undefined || request.t !== undefined;
  const curve = isPointGiven ? undefined : tradeOffCurve(designer);
  // An empty curve is refused with its reason.
  const preferred = curve && pointFor(designer, {});
  const table = isPointGiven || flags.svg !== undefined ? provedTable(designer, request) : undefined;
  if (table && flags.svg !== undefined) {
    const text = selectionDiagram(designer, table, request.function, names[0]);
    writeFiles("--svg", [{ path: flags.svg, text }], flags.force);
  }
  const recurrence = recurrenceText(designer.recurrence, names);
  if (flags.json) {
    const { recurrence: _, ...thresholds } = table ?? {};
    const tableJson = table && { ...thresholds, firstStep, digits: thresholdDigits(designer.recurrence) };
    printJson({ function: request.function, radix, maxDigit, recurrence, pareto: curve, preferred, table: tableJson });
    return;
  }
  print([
    `f = ${request.function} at radix ${radix}`,
    ...columns(Object.entries(recurrence), "  "),
    ...(curve ? curveLines(curve, names[0]) : []),
    ...(preferred ? [`Preferred: --d ${preferred.d} --t ${preferred.t}`] : []),
    ...(table ? tableLines(table, names[0]) : []),
  ]);
}

export function addRecurrence(program: Command): void {
  const command = program
    .command("recurrence")
    .description("design a digit recurrence: its trade-off curve, or with --d and --t its selection table");
  for (const { key, type, help } of describeOptions(recurrenceOptions)) {
    if (type === "string") command.option(`${flagOf(key)} <text>`, help);
    else command.option(`${flagOf(key)} <number>`, help, numberFrom);
  }
  command.option("--svg <file>", "draw the selection diagram, of the preferred point if none is given");
  takesJsonAndShowsExamples(takesForce(command), [
    "--function 'x^(-1/2)' --radix 4 --max-digit 2",
    "--function x/y --radix 4 --d 4 --t 4 --svg srt4.svg",
    "--function 'x^(1/3)' --json",
  ]).action(design);
}
