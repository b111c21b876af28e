// An exploration as a table, as CSV, and as a page with plots.
import { scaleLog } from "d3-scale";
import templates from "#templates";
import { GENERATED_MARK } from "../../emit/version.js";
import { writeTable } from "../../formats/csv.js";
import { escapeMarkup } from "../markup.js";
import type { Exploration, Figures, Point } from "./exploration.js";

function columnsOf({ areaUnit, timeUnit }: Exploration): [keyof Figures, string][] {
  return [
    ["area", `area (${areaUnit})`],
    ["flipFlops", "flip-flops"],
    ["period", `period (${timeUnit})`],
    ["interval", "interval (clocks)"],
    ["latencyClocks", "latency (clocks)"],
    ["timePerResult", `time per result (${timeUnit})`],
    ["latency", `latency (${timeUnit})`],
  ];
}

/** The header, then a row for each measured point. */
export function explorationRows(exploration: Exploration): string[][] {
  const columns = columnsOf(exploration);
  const rows = exploration.points.flatMap(({ pareto, label, figures }) =>
    figures ? [[pareto ? "*" : "", label, ...columns.map(([key]) => `${figures[key]}`)]] : [],
  );
  return [["", "point", ...columns.map(([, title]) => title)], ...rows];
}

export function explorationCsv(exploration: Exploration): string {
  const { generator, tool, library, points } = exploration;
  const columns = columnsOf(exploration);
  const rows = points.map(({ label, pareto, figures, command, error }) => [
    label,
    pareto,
    ...columns.map(([key]) => figures?.[key]),
    command,
    error,
    tool,
    library,
    generator,
  ]);
  return writeTable([
    ["point", "pareto", ...columns.map(([, title]) => title), "command", "error", "tool", "library", "generator"],
    ...rows,
  ]);
}

const PLOT = { left: 70, right: 520, top: 20, bottom: 320 };
const TICKS = 8;
/** A logarithmic axis has no 0. */
const LEAST_SHOWN = 0.1;

/** A logarithmic axis, since architectures differ by orders of magnitude. */
function axis(
  values: readonly number[],
  from: number,
  to: number,
): { at(value: number): number; ticks: { at: number; text: string }[] } {
  const [min, max] = [Math.max(Math.min(...values), LEAST_SHOWN), Math.max(...values, LEAST_SHOWN)];
  const margin = Math.max((max / min) ** 0.08, 1.12);
  const scale = scaleLog([min / margin, max * margin], [from, to]);
  const at = (value: number): number => Math.round(scale(Math.max(value, LEAST_SHOWN)));
  const textOf = scale.tickFormat(TICKS, "~s");
  return {
    at,
    ticks: scale.ticks(TICKS).flatMap((mark) => (textOf(mark) ? { at: at(mark), text: textOf(mark) } : [])),
  };
}

export function explorationPage(exploration: Exploration): string {
  const columns = columnsOf(exploration);
  const titleOf = (key: keyof Figures): string => escapeMarkup(columns.find(([known]) => known === key)?.[1] ?? "");
  const textsOf = ({ label, command, error = "" }: Point): object => ({
    label: escapeMarkup(label),
    command: escapeMarkup(command),
    error: escapeMarkup(error),
  });
  const measured = exploration.points.flatMap((point, index) =>
    point.figures ? [{ ...textsOf(point), number: index + 1, pareto: point.pareto, figures: point.figures }] : [],
  );
  const plotOf = (key: "timePerResult" | "latency"): object => {
    const across = axis(
      measured.map(({ figures }) => figures[key]),
      PLOT.left,
      PLOT.right,
    );
    const up = axis(
      measured.map(({ figures }) => figures.area),
      PLOT.bottom,
      PLOT.top,
    );
    const dots = measured.map((point) => ({
      ...point,
      x: across.at(point.figures[key]),
      y: up.at(point.figures.area),
    }));
    return {
      ...PLOT,
      acrossTitle: titleOf(key),
      upTitle: titleOf("area"),
      acrossTicks: across.ticks,
      upTicks: up.ticks,
      dots,
    };
  };
  const { unit, tool, library, pointCount, points } = exploration;
  return templates.exploration({
    mark: GENERATED_MARK,
    unit: escapeMarkup(unit),
    method: escapeMarkup(`${points.length} of ${pointCount} points, measured with ${tool} on ${library}.`),
    plots: measured.length > 0 ? [plotOf("timePerResult"), plotOf("latency")] : [],
    heads: columns.map(([key]) => titleOf(key)),
    rows: measured.map((point) => ({ ...point, cells: columns.map(([key]) => point.figures[key]) })),
    failures: points.filter((point) => !point.figures).map(textsOf),
  });
}
