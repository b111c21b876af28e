// What simulators that run the Verilog test bench have in common: its files, and reading its log.
import { existsSync, readFileSync, rmSync } from "node:fs";
import type { BenchShape, Step } from "../../emit/bench-script.js";
import { loggingBench, stepsFile } from "../../emit/testbench.js";
import { verilogOf } from "../../emit/verilog.js";
import type { Trace, TraceEvent } from "../../testbench/plan.js";
import { ToolError, Workspace } from "../../tools/process.js";
import type { Simulation, SimulationSetup } from "./simulator.js";

export const BENCH = "digitloom__bench";

export const BENCH_FILE = "bench.v";
const BITS: Record<string, boolean | undefined> = { 0: false, 1: true };

export function parseLog({ outputs }: BenchShape, text: string): Trace {
  const lines = text.trimEnd().split("\n");
  const ending = lines.pop() ?? "";
  if (!/^(end|timeout) /.test(ending)) throw new ToolError("the simulation stopped before the test bench did");
  const events = lines.map((line): TraceEvent => {
    const [clock, step, status, ...words] = line.split(" ");
    const values: TraceEvent["outputs"] = {};
    for (let port = 0; port < outputs.length; port++)
      values[outputs[port].name] = /[xz]/i.test(words[port]) ? undefined : BigInt(`0x${words[port]}`);
    return {
      clock: Number(clock),
      step: Number(step),
      canAccept: BITS[status[0]],
      hasResult: BITS[status[1]],
      ready: status[2] === "1",
      outputs: values,
    };
  });
  return { events, timedOut: ending.startsWith("timeout") };
}

/** A simulator only warns of a port of the wrong width, and cuts or pads it. */
export function refusePortWarnings(warnings: readonly string[]): void {
  if (warnings.length > 0)
    throw new ToolError(`the design's ports are not the core's:\n${warnings.slice(0, 6).join("\n")}`);
}

/** `build` compiles the given files, and returns the command that runs the bench. */
export async function benchSimulation(
  { sources, fixture = [], shape, seconds }: SimulationSetup,
  build: (workspace: Workspace, files: string[]) => Promise<[program: string, ...args: string[]]>,
): Promise<Simulation> {
  const workspace = new Workspace(seconds);
  // The bench is last, so that it takes on any timescale of the design's.
  const files = [...sources, [...fixture.map(verilogOf), loggingBench(BENCH, shape)].join("\n")].map((text, index) => {
    const name = index < sources.length ? `design${index}.v` : BENCH_FILE;
    workspace.write(name, text);
    return name;
  });
  const [program, ...args] = await build(workspace, files).catch((error: unknown) => {
    workspace.close();
    throw error;
  });
  let runs = 0;
  const run = async (steps: readonly Step[], wanted: "log" | "vcd"): Promise<string> => {
    const stem = `run${runs++}`;
    workspace.write(`${stem}.hex`, stepsFile(shape, steps));
    const plusArgs = [
      `+count=${steps.length}`,
      `+steps=${stem}.hex`,
      `+log=${stem}.log`,
      ...(wanted === "vcd" ? [`+vcd=${stem}.vcd`] : []),
    ];
    await workspace.run(program, [...args, ...plusArgs]);
    const result = workspace.path(`${stem}.${wanted}`);
    const text = existsSync(result) ? readFileSync(result, "utf8") : "";
    for (const ending of ["hex", "log", "vcd"]) rmSync(workspace.path(`${stem}.${ending}`), { force: true });
    return text;
  };
  return {
    play: (scripts) => Promise.all(scripts.map(async (steps) => parseLog(shape, await run(steps, "log")))),
    waveform: (steps) => run(steps, "vcd"),
    close: () => workspace.close(),
  };
}
