import type { Command } from "commander";
import { timingTextOf } from "../../emit/manifest.js";
import { wrapWords } from "../../emit/text.js";
import { checkWritable, writeFiles } from "../../flow/files.js";
import { figureRows } from "../../flow/report/figures.js";
import { type ReportSettings, reporter } from "../../flow/report/index.js";
import type { PathStep } from "../../flow/report/mapped-path.js";
import { configureRequest } from "../../flow/request.js";
import { elaborate } from "../../unit/core.js";
import { print, printJson } from "../output.js";
import { takesForce, takesJsonAndShowsExamples, takesTechnology } from "../shared-flags.js";
import { requestOf, takesUnit } from "../unit-flags.js";

/** Repeats, such as the cells of a carry chain, are counted. */
function pathText(path: readonly PathStep[], unit: string): string {
  const runs: { signal: string; times: number }[] = [];
  for (const { signal } of path) {
    const last = runs.at(-1);
    if (last?.signal === signal) last.times++;
    else runs.push({ signal, times: 1 });
  }
  const text = runs.map(({ signal, times }) => (times > 1 ? `${times} x ${signal}` : signal)).join(" > ");
  return `${text || "none"} (${path.at(-1)?.arrival ?? 0} ${unit})`;
}

type Flags = Omit<ReportSettings, "netlist"> & { netlist?: string; force?: boolean; json?: boolean };

async function report(flags: Flags, command: Command): Promise<void> {
  const configuration = configureRequest(requestOf(command));
  const { measure } = reporter({ ...flags, netlist: flags.netlist !== undefined });
  if (flags.netlist !== undefined) checkWritable("--netlist", flags.netlist, flags.force);
  const core = elaborate(configuration);
  const result = await measure(core);
  if (flags.netlist !== undefined && result.kind === "asic")
    writeFiles("--netlist", [{ path: flags.netlist, text: result.netlist ?? "" }], flags.force);
  if (flags.json) return printJson({ ...result, netlist: flags.netlist });
  const { criticalPath, modelPath } = result;
  const rows = [
    ["module", result.module],
    ...figureRows(result),
    ["timing", timingTextOf(core)],
    ["critical path", pathText(criticalPath, result.kind === "asic" ? "FO4" : "ns")],
    ["in the model", pathText(modelPath, core.circuit.module.target.fabric ? "ns" : "FO4")],
    ...(flags.netlist === undefined ? [] : [["netlist", `${flags.netlist}, proved equivalent to the RTL`]]),
    ...(result.kind === "fpga" ? [["netlist", `agrees with the model on ${result.vectors} vectors`]] : []),
    ["measured with", `${result.tool}, ${result.library}`],
  ];
  return print(
    rows.flatMap(([title, text]) =>
      wrapWords(text, 100).map((line, index) => (index === 0 ? title : "").padEnd(15) + line),
    ),
  );
}

export function addReport(program: Command): void {
  const command = takesUnit(program.command("report").description("measure a core's area and delay with Yosys")).option(
    "--netlist <file>",
    "with --liberty, write the mapped gates, once they are proved equivalent to the RTL",
  );
  takesJsonAndShowsExamples(takesForce(takesTechnology(command)), [
    "--unit mul --width 32 --goal delay",
    "--unit add --width 64 --liberty my_cells.lib --netlist gates.v",
    "--unit mul --width 18 --signed --device xilinx7 --stages 3",
  ]).action(report);
}
