import { requireTool } from "../tools/find.js";
import { complaintsIn, ToolError } from "../tools/process.js";
import { BENCH, benchSimulation } from "./bench-run.js";
import type { Simulator } from "./simulator.js";

/** Four-state, so it also shows an unknown value that reaches a result. */
export function icarus(): Simulator {
  const [iverilog, vvp] = [requireTool("iverilog"), requireTool("vvp")];
  return {
    name: "icarus",
    lanes: 1,
    speed: 5e6,
    compile: (setup) =>
      benchSimulation(setup, async (workspace, files) => {
        const said = await workspace.run(iverilog, ["-g2005", "-Wportbind", "-s", BENCH, "-o", "bench.vvp", ...files]);
        if (said.includes("bench.v:"))
          throw new ToolError(`the design's ports are not the core's:\n${complaintsIn(said)}`);
        return [vvp, "-n", "bench.vvp"];
      }),
  };
}
