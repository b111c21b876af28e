import { rmSync } from "node:fs";
import type { Step } from "../../emit/bench-script.js";
import { spelt } from "../../emit/rtl-files.js";
import { entityName } from "../../emit/vhdl/names.js";
import { GHDL_RUN_FLAGS, loggingVhdlBench, vhdlStepsFile } from "../../emit/vhdl/testbench.js";
import { requireTool } from "../../tools/find.js";
import { Workspace } from "../../tools/process.js";
import { BENCH, parseLog } from "./bench-run.js";
import type { Simulation, SimulationSetup, Simulator } from "./simulator.js";

const STANDARD = "--std=08";

async function compile(
  program: string,
  { sources, fixture = [], shape, seconds }: SimulationSetup,
): Promise<Simulation> {
  const [workspace, bench] = [new Workspace(seconds), entityName(BENCH)];
  const texts = [...sources, [...spelt(fixture, "vhdl"), loggingVhdlBench(BENCH, shape)].join("\n")];
  const files = texts.map((_, index) => `design${index}.vhd`);
  for (const [index, file] of files.entries()) workspace.write(file, texts[index]);
  try {
    // Imported and then made, so that the files may come in any order.
    await workspace.run(program, ["-i", STANDARD, ...files]);
    await workspace.run(program, ["-m", STANDARD, bench]);
  } catch (error) {
    workspace.close();
    throw error;
  }
  let runs = 0;
  const run = async (steps: readonly Step[], wanted: "log" | "vcd"): Promise<string> => {
    const stem = `run${runs++}`;
    workspace.write(`${stem}.txt`, vhdlStepsFile(shape, steps));
    const paths = [
      `-gsteps_path=${stem}.txt`,
      `-glog_path=${stem}.log`,
      ...(wanted === "vcd" ? [`--vcd=${stem}.vcd`] : []),
    ];
    await workspace.run(program, ["-r", STANDARD, bench, ...paths, ...GHDL_RUN_FLAGS]);
    const text = workspace.read(`${stem}.${wanted}`);
    for (const ending of ["txt", "log", "vcd"]) rmSync(workspace.path(`${stem}.${ending}`), { force: true });
    return text;
  };
  return {
    play: (scripts) => Promise.all(scripts.map(async (steps) => parseLog(shape, await run(steps, "log")))),
    waveform: (steps) => run(steps, "vcd"),
    close: () => workspace.close(),
  };
}

/** The simulator of VHDL. */
export function ghdl(): Simulator {
  const program = requireTool("ghdl");
  return { name: "ghdl", language: "vhdl", lanes: 1, speed: 5e6, compile: (setup) => compile(program, setup) };
}
