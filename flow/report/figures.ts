// A report in brief: as rows of text, and as the figures by which cores are compared.

import { ToolError } from "../../tools/tool-error.js";
import type { Figures } from "../explore/exploration.js";
import type { Report } from "./index.js";
import { toTenths } from "./synthesis.js";

/** Each figure with its title. */
export function figureRows(report: Report): [string, string][] {
  if (report.kind === "asic") {
    return [
      [
        "area",
        `${report.areaNand2} NAND2${report.area === undefined ? "" : ` (${report.area} in the library's unit)`}`,
      ],
      [
        "delay",
        report.delayPs === undefined ? `${report.delayFo4} FO4` : `${report.delayPs} ps (${report.delayFo4} FO4)`,
      ],
      ...(report.fo4Ps === undefined ? [] : [["FO4", `${report.fo4Ps} ps`] as [string, string]]),
      ["flip-flops", `${report.flipFlops}`],
    ];
  }
  const { luts, flipFlops, carry, dsp, ram, fmax, note, estimate } = report;
  const counts = Object.entries({ LUTs: luts, "flip-flops": flipFlops, carry, DSP: dsp, RAM: ram });
  const rate = fmax ? `${fmax.mhz} MHz (${fmax.device}, ${fmax.tool})` : note;
  const estimated = `${estimate.mhz} MHz (${estimate.device}, from the mapped cells, not placed)`;
  return [...counts, ...(rate ? [["Fmax", rate]] : []), ...(fmax ? [] : [["estimate", estimated]])].map(
    ([title, value]) => [`${title}`, `${value}`],
  );
}

export function figuresOf(report: Report, mayEstimate = false): Figures {
  const { latency, interval, serial } = report.timing;
  if (report.kind === "fpga" && report.dsp === 0 && report.note && !mayEstimate) throw new ToolError(report.note);
  const [area, period] =
    report.kind === "asic"
      ? [report.areaNand2, report.delayPs ?? report.delayFo4]
      : [report.luts, toTenths(1e6 / (report.fmax ?? report.estimate).mhz)];
  const latencyClocks = serial?.lastSlotClock ?? latency;
  return {
    area,
    flipFlops: report.flipFlops,
    period,
    interval,
    latencyClocks,
    timePerResult: toTenths(interval * period),
    latency: toTenths(Math.max(latencyClocks, 1) * period),
  };
}
