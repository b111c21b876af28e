// What both kinds of report share: running Yosys on a core, and counting the cells that come out.
import { ToolError } from "../../tools/process.js";
import type { SynthesisSettings } from "../../tools/yosys.js";
import { runYosys, type YosysJob, yosysFor } from "../../tools/yosys.js";

export interface Synthesis {
  /** Such as "Yosys 0.23". */
  tool: string;
  log: string;
  cells: Record<string, number>;
  files: Record<string, string>;
}

const STATISTICS = "statistics.json";

function versionIn(log: string, isNative: boolean): string {
  return `Yosys ${/Yosys (\d\S*)/.exec(log)?.[1] ?? "of unknown version"}${isNative ? "" : " (bundled)"}`;
}

export async function yosysVersion(settings: SynthesisSettings): Promise<string> {
  const program = yosysFor(settings);
  return versionIn(
    (await runYosys({ script: "", files: {}, outputs: [] }, program, settings.timeout)).log,
    Boolean(program),
  );
}

/** Reads `verilog`, and runs the job's script on it. */
export async function synthesise(verilog: string, job: YosysJob, settings: SynthesisSettings): Promise<Synthesis> {
  const program = yosysFor(settings);
  const script = ["read_verilog design.v", job.script, `tee -q -o ${STATISTICS} stat -json`].join("\n");
  const whole = { script, files: { ...job.files, "design.v": verilog }, outputs: [...job.outputs, STATISTICS] };
  const { log, files } = await runYosys(whole, program, settings.timeout);
  if (!/"num_cells": +\d/.test(files[STATISTICS])) throw new ToolError("yosys wrote no count of the design's cells");
  // Yosys 0.23 ends some lists with a comma, so the counts are not read as JSON.
  const counts = /"num_cells_by_type": \{([^}]*)\}/.exec(files[STATISTICS])?.[1] ?? "";
  const cells = [...counts.matchAll(/"(.+)": +(\d+)/g)].filter(([, type]) => type !== "$scopeinfo");
  return {
    tool: versionIn(log, Boolean(program)),
    log,
    cells: Object.fromEntries(cells.map(([, type, count]) => [type, Number(count)])),
    files,
  };
}

export function countCells(cells: Record<string, number>, weightOf: (type: string) => number | boolean): number {
  return Object.entries(cells).reduce((sum, [type, count]) => sum + count * Number(weightOf(type)), 0);
}

export function toTenths(value: number): number {
  return Math.round(10 * value) / 10;
}
