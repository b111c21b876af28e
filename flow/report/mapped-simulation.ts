// Simulates what an FPGA's synthesis made of a core against the core's model, since synthesis has faults of its own.

import { chooseSimulator } from "../../sim/simulators/choose.js";
import { defaultVectors, type Findings, simulateAgainstModel } from "../../sim/verify.js";
import { DEVICES } from "../../targets/devices.js";
import type { DeviceName } from "../../targets/target.js";
import { harnessFor } from "../../testbench/harness.js";
import { ToolError } from "../../tools/process.js";
import { runYosys, type SynthesisSettings, yosysFor } from "../../tools/yosys.js";
import type { Core } from "../../unit/core.js";
import type { VerifySettings } from "../verify.js";
import { cellModels } from "./cell-models.js";
import { type Synthesis, synthesise } from "./synthesis.js";

export type MappedSettings = SynthesisSettings & Pick<VerifySettings, "sim" | "seed" | "vectors">;

export interface MappedVerdict extends Pick<Findings, "vectors" | "failure"> {
  device: DeviceName;
  /** Such as "Yosys 0.23". */
  tool: string;
}

export const NETLIST = "netlist.v";

/** Yosys's own models of each device's cells. */
const LIBRARIES: Record<DeviceName, string> = {
  "ice40-hx": "ice40",
  "ice40-up": "ice40",
  ecp5: "ecp5",
  xilinx7: "xilinx",
};

/** A cell costs a simulator more than the operator that it is part of, so by default there are fewer vectors. */
const SHARE_OF_VECTORS = 1 / 5;
const FEWEST_VECTORS = 8;

/** The synthesis of the core's `.ys` script, which leaves its netlist in `NETLIST`. */
export function mappingCommands(top: string, device: DeviceName): string[] {
  return [
    `${DEVICES[device].fabric.synthesis} -top ${top}`,
    "delete t:$scopeinfo",
    "design -push-copy",
    "check",
    "splitnets",
    "opt_clean -purge",
    `write_verilog -noattr ${NETLIST}`,
    "design -pop",
  ];
}

/** Yosys only warns of a net with two drivers, and goes on with one of them or with a constant. */
function conflictIn(log: string): string | undefined {
  return /^Warning: ((?:multiple conflicting drivers|Driver-driver conflict|Drivers conflicting).*?):?$/m.exec(
    log,
  )?.[1];
}

/** The netlist with each cell replaced by its model, as one module that any simulator reads. All state starts at 0. */
export async function withModels(
  top: string,
  netlist: string,
  device: DeviceName,
  settings: MappedSettings,
): Promise<string> {
  const script = [
    `read_verilog ${NETLIST}`,
    "setundef -zero -params",
    "read_verilog -defer models.v",
    `read_verilog -defer -nooverwrite +/${LIBRARIES[device]}/cells_sim.v`,
    `hierarchy -simcheck -top ${top}`,
    "proc",
    "memory_collect",
    "opt_expr -fine",
    "opt_clean",
    "flatten",
    "delete t:$scopeinfo",
    "setattr -unset keep",
    "setundef -zero -undriven -init",
    "opt_expr -fine",
    "opt_clean -purge",
    // Drops the write ports that are tied off, whose clocks are constants.
    "opt_mem",
    // The builtin simulator's memories have no initial contents.
    ...(chooseSimulator(settings.sim).name === "builtin" ? ["memory_map"] : []),
    "rename -hide w:* c:*",
    "write_verilog -noattr flat.v",
  ].join("\n");
  const job = { script, files: { [NETLIST]: netlist, "models.v": cellModels() }, outputs: ["flat.v"] };
  return (await runYosys(job, yosysFor(settings), settings.timeout)).files["flat.v"];
}

/** Judges a synthesis that ran `mappingCommands`. */
export async function simulateMapped(
  core: Core,
  device: DeviceName,
  { tool, log, files }: Synthesis,
  settings: MappedSettings,
): Promise<MappedVerdict> {
  const conflict = conflictIn(log);
  if (conflict) return { device, tool, vectors: 0, failure: { message: `a net has two drivers: ${conflict}` } };
  const harness = harnessFor(core);
  const { vectors, failure } = await simulateAgainstModel(harness, {
    simulator: chooseSimulator(settings.sim),
    sources: [await withModels(core.name, files[NETLIST], device, settings)],
    stimuli: settings.vectors ?? Math.max(FEWEST_VECTORS, Math.round(SHARE_OF_VECTORS * defaultVectors(harness))),
    seed: settings.seed ?? 1,
    seconds: settings.timeout,
  });
  return { device, tool, vectors, failure };
}

/** Maps Verilog of the core for a device, and simulates the netlist. A synthesis that fails is a failure too. */
export async function verifyMapped(
  core: Core,
  verilog: string,
  device: DeviceName,
  settings: MappedSettings = {},
): Promise<MappedVerdict> {
  const job = { script: mappingCommands(core.name, device).join("\n"), files: {}, outputs: [NETLIST] };
  try {
    return await simulateMapped(core, device, await synthesise(verilog, job, settings), settings);
  } catch (error) {
    if (!(error instanceof ToolError)) throw error;
    return { device, tool: "Yosys", vectors: 0, failure: { message: error.message } };
  }
}
