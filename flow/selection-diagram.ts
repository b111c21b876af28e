// The selection diagram: the shifted residual against the operand, with each threshold's staircase in its overlap.
import { scaleLinear } from "d3-scale";
import templates from "#templates";
import { GENERATED_MARK } from "../emit/version.js";
import { largest, range } from "../math/lists.js";
import type { Rational } from "../math/rational.js";
import { thresholdDigits } from "../math/selection/recurrence.js";
import type { Designer } from "../math/selection/search.js";
import { partsOfCell, type SelectionTable, thresholdsAt } from "../math/selection/table.js";
import { escapeMarkup } from "./markup.js";

const PLOT = { left: 60, top: 60, width: 640, height: 480 };

const numberOf = ({ numerator, denominator }: Rational): number => Number(numerator) / Number(denominator);
const rounded = (value: number): number => Number(value.toFixed(2));

export function selectionDiagram(designer: Designer, table: SelectionTable, name: string, operand: string): string {
  const { recurrence, d, t, J } = table;
  const cells = table.cells.map((cell) => {
    const parts = partsOfCell(recurrence, d, cell.index);
    return {
      from: numberOf(parts[0].low),
      to: numberOf(parts[parts.length - 1].high),
      thresholds: thresholdsAt(table, cell, J).map((units) => units / 2 ** t),
      overlaps: designer.overlapsFrom(d, cell.index, J),
    };
  });
  const extent = largest(cells.flatMap(({ overlaps }) => overlaps.flatMap(({ low, high }) => [-low, high])));
  const [least, reach] = [cells[0].from, Math.ceil(1.25 * extent)];
  const operands = scaleLinear([least, 1], [PLOT.left, PLOT.left + PLOT.width]);
  const residuals = scaleLinear([reach, -reach], [PLOT.top, PLOT.top + PLOT.height]);
  const [across, down] = [operands, residuals].map((scale) => (value: number) => rounded(scale(value)));
  const digits = thresholdDigits(recurrence);
  const borders = [-reach, ...cells[cells.length - 1].thresholds, reach];
  return templates["selection-diagram"]({
    mark: GENERATED_MARK,
    title: escapeMarkup(`${name}, radix ${recurrence.radix}: d = ${d}, t = ${t}, from step ${J} on`),
    operand,
    radix: recurrence.radix,
    plot: PLOT,
    overlaps: cells.flatMap(({ from, to, overlaps }) =>
      overlaps.map(({ low, high }) => ({
        x: across(from),
        y: down(high),
        width: rounded(across(to) - across(from)),
        height: rounded(down(low) - down(high)),
      })),
    ),
    staircases: digits.map((_, place) =>
      cells
        .flatMap(({ from, to, thresholds }) => [from, to].map((x) => `${across(x)},${down(thresholds[place])}`))
        .join(" "),
    ),
    digits: [-recurrence.maxDigit, ...digits].map((digit, place) => ({
      digit,
      y: down((borders[place] + borders[place + 1]) / 2),
    })),
    operandTicks: range(9).flatMap((eighths) =>
      eighths / 8 >= least ? [{ x: across(eighths / 8), label: eighths / 8 }] : [],
    ),
    residualTicks: residuals.ticks().map((w) => ({ y: down(w), label: w })),
  });
}
