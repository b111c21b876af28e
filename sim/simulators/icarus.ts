import { linesOf } from "../../formats/csv.js";
import { requireTool } from "../../tools/find.js";
import { requireVersion } from "../../tools/versions.js";
import { BENCH, BENCH_FILE, benchSimulation, refusePortWarnings } from "./bench-run.js";
import type { Simulator } from "./simulator.js";

/** Four-state, so it also shows an unknown value that reaches a result. */
export function icarus(): Simulator {
  const [iverilog, vvp] = [requireVersion("iverilog"), requireTool("vvp")];
  return {
    name: "icarus",
    lanes: 1,
    speed: 5e6,
    compile: (setup) =>
      benchSimulation(setup, async (workspace, files) => {
        const said = await workspace.run(iverilog, ["-g2005", "-Wportbind", "-s", BENCH, "-o", "bench.vvp", ...files]);
        refusePortWarnings(linesOf(said).filter((line) => line.includes(`${BENCH_FILE}:`) && /warning/.test(line)));
        return [vvp, "-n", "bench.vvp"];
      }),
  };
}
