// The mapped gates as a file for placing or a timer, and the proof that they are still the core.

import { GENERATED_MARK, VERSION } from "../../emit/version.js";
import { groupBy } from "../../math/lists.js";
import { attemptAbc } from "../../proof/abc.js";
import { ToolError } from "../../tools/process.js";
import type { SynthesisSettings } from "../../tools/yosys.js";
import { runYosys, yosysFor } from "../../tools/yosys.js";
import type { CellLibrary } from "./liberty.js";

const [GENERIC, MAPPED] = ["generic.v", "mapped.v"];

const flipFlopsOf = ({ flipFlops }: CellLibrary, prefix = ""): string =>
  [...flipFlops].map((type) => prefix + type).join(" ");

/** The commands around mapping that write both sides of the proof, with each flip-flop under one name in both. */
export function netlistWriting(library: CellLibrary): { before: string[]; after: string[]; outputs: string[] } {
  const { ties, buffer } = library;
  const tying = Object.entries(ties).map(([level, { cell, pin }]) => `-${level}cell ${cell} ${pin}`);
  const selection = flipFlopsOf(library, "t:");
  const naming = selection
    ? [`rename -enumerate -pattern flip_flop_% ${selection}`, `setattr -set keep 1 ${selection}`]
    : [];
  return {
    before: ["setundef -zero", ...naming, `write_verilog -noattr ${GENERIC}`],
    after: [
      "design -push-copy",
      "splitnets",
      "opt_clean -purge",
      ...(tying.length > 0 ? [`hilomap ${tying.join(" ")}`] : []),
      // A placer wants no two ports on one net.
      `insbuf -buf ${buffer.cell} ${buffer.input} ${buffer.output}`,
      `write_verilog -noattr -noexpr ${MAPPED}`,
      "design -pop",
    ],
    outputs: [GENERIC, MAPPED],
  };
}

/** Proves that every output and every flip-flop's pins are the same function of the inputs and flip-flops in both. */
export async function proveSameLogic(
  top: string,
  [generic, mapped]: readonly [string, string],
  library: CellLibrary,
  settings: SynthesisSettings,
): Promise<void> {
  // One cell may have both levels, each on a pin.
  const ties = [...groupBy(Object.entries(library.ties), ([, { cell }]) => cell)].map(([cell, levels]) => {
    const ports = levels.map(([, { pin }]) => `output ${pin}`);
    const values = levels.map(([level, { pin }]) => `${pin} = 1'b${Number(level === "hi")}`);
    return `module ${cell} (${ports.join(", ")}); assign ${values.join(", ")}; endmodule\n`;
  });
  const cutting = library.flipFlops.size > 0 ? [`blackbox ${flipFlopsOf(library)}`] : [];
  const script = ["generic", "mapped"].flatMap((side) => [
    "design -reset",
    "read_liberty -ignore_miss_func cells.lib",
    ...cutting,
    `read_verilog ties.v ${side}.v`,
    `hierarchy -check -top ${top}`,
    "flatten",
    "delete t:$scopeinfo",
    "expose -evert c:flip_flop_*",
    "techmap",
    "aigmap",
    "opt_clean",
    `write_blif -top ${top} ${side}.blif`,
  ]);
  const job = {
    script: script.join("\n"),
    files: { "cells.lib": library.text, "ties.v": ties.join(""), [GENERIC]: generic, [MAPPED]: mapped },
    outputs: ["generic.blif", "mapped.blif"],
  };
  const { files } = await runYosys(job, yosysFor(settings), settings.timeout);
  const { log } = await attemptAbc(["cec -T 1000000 generic.blif mapped.blif"], { files, outputs: [] }, settings);
  if (/Networks are equivalent/.test(log)) return;
  const verdict = /Networks are NOT EQUIVALENT/i.test(log)
    ? "differ from the RTL"
    : "could not be proved equivalent to the RTL";
  throw new ToolError(`the mapped gates ${verdict}, so no netlist is written.`);
}

/** The netlist among the files that `netlistWriting` made. */
export async function provedNetlist(
  top: string,
  files: Record<string, string>,
  library: CellLibrary,
  settings: SynthesisSettings,
): Promise<string> {
  await proveSameLogic(top, [files[GENERIC], files[MAPPED]], library, settings);
  return `// ${GENERATED_MARK} ${VERSION}: ${top} in library cells, proved equivalent to its RTL.\n${files[MAPPED]}`;
}
