import { requireTool } from "../tools/find.js";
import { BENCH, benchSimulation } from "./bench-run.js";
import type { Simulator } from "./simulator.js";

/** Compiles for some seconds, then runs fast. It has no X, so registers start at random. */
export function verilator(): Simulator {
  const program = requireTool("verilator");
  return {
    name: "verilator",
    lanes: 1,
    speed: 3e8,
    compile: (setup) =>
      benchSimulation(setup, async (workspace, files) => {
        await workspace.run(program, [
          ...["--binary", "-j", "0", "--top-module", BENCH, "-o", "bench", "--default-language", "1800-2017"],
          ...["-Wno-fatal", "-Wno-lint", "-Wno-style", "--x-assign", "unique", "--x-initial", "unique"],
          ...["-MAKEFLAGS", "OPT_FAST=-O1 OPT_GLOBAL=-O0", ...(setup.withWaveform ? ["--trace"] : []), ...files],
        ]);
        return [workspace.path("obj_dir/bench"), "+verilator+rand+reset+2", "+verilator+seed+1"];
      }),
  };
}
