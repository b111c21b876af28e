import { linesOf } from "../../formats/csv.js";
import { requireVersion } from "../../tools/versions.js";
import { BENCH, BENCH_FILE, benchSimulation, refusePortWarnings } from "./bench-run.js";
import type { Simulator } from "./simulator.js";

/** Compiles for some seconds, then runs fast. It has no X, so registers start at random. */
export function verilator(): Simulator {
  const program = requireVersion("verilator");
  return {
    name: "verilator",
    lanes: 1,
    speed: 3e8,
    compile: (setup) =>
      benchSimulation(setup, async (workspace, files) => {
        const said = await workspace.run(program, [
          ...["--binary", "-j", "0", "--top-module", BENCH, "-o", "bench", "--default-language", "1800-2017"],
          ...["-Wno-fatal", "-Wno-lint", "-Wno-style", "-Wwarn-WIDTH", "--x-assign", "unique", "--x-initial", "unique"],
          ...["-MAKEFLAGS", "OPT_FAST=-O1 OPT_GLOBAL=-O0", ...(setup.withWaveform ? ["--trace"] : []), ...files],
        ]);
        refusePortWarnings(
          linesOf(said).filter((line) => line.includes(` ${BENCH_FILE}:`) && /port connection/.test(line)),
        );
        return [workspace.path("obj_dir/bench"), "+verilator+rand+reset+2", "+verilator+seed+1"];
      }),
  };
}
