// Asks the SAT engines of ABC, which comes with Yosys, whether a signal can ever be 1.

import { complaintsIn, TimeLimitError, ToolError } from "../sim/tools/process.js";
import type { SynthesisSettings } from "../sim/tools/yosys.js";
import { attemptYosys, yosysFor } from "../sim/tools/yosys.js";
import type { Aig } from "./aig.js";
import { FALSE } from "./aig.js";

export type Solution =
  | { answer: "never" }
  /** `ones` are the inputs that are 1 in the first clock. */
  | { answer: "possible"; ones: Set<number> }
  | { answer: "unknown"; reason: string };

const ENGINES = {
  // SAT sweeping: inner signals that are equal are merged, then SAT decides what is left.
  combinational: ["iprove"],
  // Property-directed reachability: induction that finds its own invariant.
  sequential: ["scleanup", "pdr"],
};

export async function solve(
  aig: Aig,
  goal: number,
  kind: keyof typeof ENGINES,
  settings: SynthesisSettings,
): Promise<Solution> {
  if (goal === FALSE) return { answer: "never" };
  if (goal === (FALSE ^ 1)) return { answer: "possible", ones: new Set() };
  // Yosys starts ABC only to map a design, so it is given one gate, which the script hands back at its end.
  const commands = [
    "write_blif gate.blif",
    "read_blif goal.blif",
    "strash",
    ...ENGINES[kind],
    "print_status",
    "write_cex -n model.txt",
  ];
  const files = {
    "gate.v": "module gate(input a, b, output y); assign y = a & b; endmodule\n",
    "goal.blif": aig.toBlif(goal),
  };
  // The commands are given inline, as the bundled ABC cannot open a file from within a script file.
  const inline = [...commands, "read_blif gate.blif", "strash", "map"].join(";").replaceAll(" ", ",");
  const job = { script: `read_verilog gate.v\nsimplemap\nabc -script +${inline}`, files, outputs: ["model.txt"] };
  try {
    const result = await attemptYosys(job, yosysFor(settings), settings.timeout);
    const status = /Status = (-?\d)/.exec(result.log)?.[1];
    if (status === "1") return { answer: "never" };
    if (status === "-1") return { answer: "unknown", reason: "the solver gave up" };
    const model = result.files["model.txt"];
    if (status !== "0" || model === undefined) throw new ToolError(`the solver failed:\n${complaintsIn(result.log)}`);
    const ones = [...model.matchAll(/^n(\d+)(?:@0)?=1/gm)].map(([, node]) => Number(node));
    return { answer: "possible", ones: new Set(ones) };
  } catch (error) {
    if (error instanceof TimeLimitError)
      return { answer: "unknown", reason: `the time limit of ${settings.timeout} s ran out` };
    throw error;
  }
}
