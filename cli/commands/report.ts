import type { Command } from "commander";
import { timingText } from "../../emit/manifest.js";
import { wrapWords } from "../../emit/verilog/text.js";
import { type Report, type ReportSettings, reporter } from "../../flow/report/index.js";
import { configureRequest } from "../../flow/request.js";
import { elaborate } from "../../unit/core.js";
import { print, printJson } from "../output.js";
import { takesJsonAndShowsExamples, takesTechnology } from "../shared-flags.js";
import { requestOf, takesUnit } from "../unit-flags.js";

function figureRows(report: Report): [string, string][] {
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
      ["flip-flops", `${report.flipFlops}`],
    ];
  }
  const { luts, flipFlops, carry, dsp, ram, fmax, note } = report;
  const counts = Object.entries({ LUTs: luts, "flip-flops": flipFlops, carry, DSP: dsp, RAM: ram });
  const rate = fmax ? `${fmax.mhz} MHz (${fmax.device}, ${fmax.tool})` : note;
  return [...counts, ...(rate ? [["Fmax", rate]] : [])].map(([title, value]) => [`${title}`, `${value}`]);
}

async function report(flags: ReportSettings & { json?: boolean }, command: Command): Promise<void> {
  const configuration = configureRequest(requestOf(command));
  const { measure } = reporter(flags);
  const core = elaborate(configuration);
  const result = await measure(core);
  if (flags.json) return printJson(result);
  const { criticalPath, timing } = result;
  const rows = [
    ["module", result.module],
    ...figureRows(result),
    ["timing", timingText({ protocol: core.circuit.protocol.kind, timing })],
    [
      "critical path",
      `${criticalPath.map(({ signal }) => signal).join(" > ")} (${criticalPath.at(-1)?.arrival ?? 0} FO4 in the delay model)`,
    ],
    ["measured with", `${result.tool}, ${result.library}`],
  ];
  return print(
    rows.flatMap(([title, text]) =>
      wrapWords(text, 100).map((line, index) => (index === 0 ? title : "").padEnd(15) + line),
    ),
  );
}

export function addReport(program: Command): void {
  const command = takesUnit(program.command("report").description("measure a core's area and delay with Yosys"));
  takesJsonAndShowsExamples(takesTechnology(command), [
    "--unit mul --width 32 --goal delay",
    "--unit add --width 64 --liberty my_cells.lib",
    "--unit mul --width 18 --signed --target fpga --fpga xilinx",
  ]).action(report);
}
