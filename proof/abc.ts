// Runs commands in the ABC that comes with Yosys.

import { inlineScript } from "../emit/yosys-script.js";
import type { SynthesisSettings, YosysJob, YosysResult } from "../tools/yosys.js";
import { attemptYosys, yosysFor } from "../tools/yosys.js";

/** Yosys starts ABC only to map a design, so it is given one gate, which the script hands back at its end. */
export function attemptAbc(
  commands: readonly string[],
  { files, outputs }: Omit<YosysJob, "script">,
  settings: SynthesisSettings,
): Promise<YosysResult> {
  // The commands are given inline, as the bundled ABC cannot open a file from within a script file.
  const inline = inlineScript(["write_blif gate.blif", ...commands, "read_blif gate.blif", "strash", "map"]);
  const job = {
    script: `read_verilog gate.v\nsimplemap\nabc -script ${inline}`,
    files: { ...files, "gate.v": "module gate(input a, b, output y); assign y = a & b; endmodule\n" },
    outputs,
  };
  return attemptYosys(job, yosysFor(settings), settings.timeout);
}
