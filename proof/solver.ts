// Asks the SAT engines of ABC, which comes with Yosys, whether a signal can ever be 1.

import { attemptAbc } from "../sim/tools/abc.js";
import { complaintsIn, TimeLimitError, ToolError } from "../sim/tools/process.js";
import type { SynthesisSettings } from "../sim/tools/yosys.js";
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
  const commands = ["read_blif goal.blif", "strash", ...ENGINES[kind], "print_status", "write_cex -n model.txt"];
  const job = { files: { "goal.blif": aig.toBlif(goal) }, outputs: ["model.txt"] };
  try {
    const result = await attemptAbc(commands, job, settings);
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
