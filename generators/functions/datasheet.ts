// What a datasheet says of an approximation: its make-up, and plots of the function and of the error.

import type { Approximation } from "../../math/approximation/design.js";
import { ONE } from "../../math/approximation/enclosure.js";
import { entryWidth, isEven, productsOf, resultAt, tablesOf } from "../../math/approximation/plan.js";
import { referenceAt } from "../../math/approximation/reference.js";
import { toPlaces } from "../../math/approximation/segments.js";
import { chunks, largest, range, total } from "../../math/lists.js";
import { clamp } from "../../math/range.js";
import type { DatasheetSection } from "../../unit/unit.js";

const [COLUMNS, ROWS, LABEL] = [64, 17, 12];
const SAMPLES_IN_COLUMN = 64;

/** Each column is filled from its least value to its greatest. */
function plot(columns: readonly number[][], [bottom, top]: number[], ends: readonly string[]): string[] {
  const rowOf = (value: number): number => Math.round(((top - value) / (top - bottom || 1)) * (ROWS - 1));
  const lines = range(ROWS).map((row) => {
    const label = row % 4 === 0 ? `${Number((top - ((top - bottom) * row) / (ROWS - 1)).toPrecision(4))}` : "";
    const marks = columns.map((values) =>
      rowOf(Math.max(...values)) <= row && row <= rowOf(Math.min(...values)) ? "#" : " ",
    );
    return `${label.padStart(LABEL)} |${marks.join("")}`.trimEnd();
  });
  const margin = " ".repeat(LABEL + 1);
  return [
    ...lines,
    `${margin}+${"-".repeat(COLUMNS)}`,
    `${margin} ${ends[0]} ${ends[1].padStart(COLUMNS - ends[0].length - 1)}`,
  ];
}

/** `what` names the function, and `remark` is anything more to say of how it is used. */
export function approximationSections(
  what: string,
  { problem, plan, pieces, isTried }: Approximation,
  remark?: string,
): DatasheetSection[] {
  const { first, last, min, max, inputPoint, outputPoint } = problem;
  const count = BigInt(COLUMNS * SAMPLES_IN_COLUMN);
  const inputs = chunks(
    range(Number(count)).map((step) => first + ((last - first) * BigInt(step) + count / 2n - 1n) / (count - 1n)),
    SAMPLES_IN_COLUMN,
  );
  const wanted = (input: bigint): bigint => clamp(referenceAt(pieces, input), { min: min * ONE, max: max * ONE });
  const errorAt = (input: bigint): number => toPlaces(clamp(resultAt(plan, input), { min, max }) * ONE - wanted(input));
  const values = inputs.map((column) => column.map((input) => toPlaces(wanted(input) >> BigInt(outputPoint))));
  const ends = [first, last].map((end) => `${Number(toPlaces((end * ONE) >> BigInt(inputPoint)).toPrecision(6))}`);
  const worst = isTried
    ? largest(range(Number(last - first) + 1).map((step) => Math.abs(errorAt(first + BigInt(step)))))
    : plan.bound;
  const tables = tablesOf(plan).filter((entries) => entryWidth(entries) > 0);
  const products = productsOf(plan).map(({ widths }) => widths.join(" by "));
  const degree = plan.arch === "polynomial" ? `, of degree ${plan.monomials.at(-1)?.degree ?? 0}` : "";
  return [
    {
      title: `The approximation of ${what}`,
      text: remark,
      table: [
        ["Property", "Value"],
        ["Architecture", `${plan.arch}${degree}`],
        ["Segments", `${plan.segments.length}, ${isEven(plan) ? "even" : "uneven"}`],
        ["Worst error", `${worst.toFixed(4)} last places, ${isTried ? "over every input" : "as a proven bound"}`],
        ["Table bits", `${total(tables.map((entries) => entries.length * entryWidth(entries)))}`],
        ["Tables", tables.map((entries) => `${entries.length} of ${entryWidth(entries)} bits`).join(", ") || "none"],
        ["Products", products.length > 0 ? `${products.join(", ")} bits, truncated` : "none"],
      ],
    },
    { title: `Plot of ${what}`, lines: plot(values, [Math.min(...values.flat()), Math.max(...values.flat())], ends) },
    {
      title: `Error of ${what}`,
      text: `In last places. Each column spans the errors at ${SAMPLES_IN_COLUMN} points of its band.`,
      lines: plot(
        inputs.map((column) => column.map(errorAt)),
        [-1, 1],
        ends,
      ),
    },
  ];
}
