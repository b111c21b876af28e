// Resources and a clock rate on an FPGA.

import { DEVICES } from "../../targets/devices.js";
import type { DeviceName } from "../../targets/target.js";
import { ToolError } from "../../tools/process.js";
import type { SynthesisSettings } from "../../tools/yosys.js";
import type { Core } from "../../unit/core.js";
import { mappedFailureLines } from "../failure-text.js";
import type { MappedModule, PathStep } from "./mapped-path.js";
import { mappedPath } from "./mapped-path.js";
import { mappingCommands, NETLIST, simulateMapped } from "./mapped-simulation.js";
import type { PlacedDevice, Placing } from "./placing.js";
import { placeAndRoute, placingFrame } from "./placing.js";
import { countCells, synthesise, toTenths } from "./synthesis.js";

/** Each family's cells, and its devices; the first is taken for a core that was built for none. */
const FAMILIES = {
  ice40: {
    devices: ["ice40-up", "ice40-hx"],
    luts: /^SB_LUT4/,
    flipFlops: /^SB_DFF/,
    carry: /^SB_CARRY/,
    dsp: /^SB_MAC/,
    ram: /^SB_S?P?RAM/,
  },
  ecp5: {
    devices: ["ecp5"],
    luts: /^(LUT4|CCU2)/,
    flipFlops: /^TRELLIS_FF/,
    carry: /^CCU2/,
    dsp: /^MULT/,
    ram: /DP\w*16/,
  },
  xilinx: {
    devices: ["xilinx7"],
    luts: /^(LUT|INV|SRL)/,
    flipFlops: /^FD/,
    carry: /^CARRY/,
    dsp: /^DSP/,
    ram: /^U?RAM/,
  },
} as const;

export type FpgaFamily = keyof typeof FAMILIES;
export const FPGA_FAMILIES = Object.keys(FAMILIES) as FpgaFamily[];

export function familyOf(device: DeviceName): FpgaFamily {
  return FPGA_FAMILIES.filter((family) => FAMILIES[family].devices.some((name) => name === device))[0];
}

export interface FpgaFigures extends Omit<Placing, "path"> {
  kind: "fpga";
  tool: string;
  library: FpgaFamily;
  /** Those inside an ECP5's carry cells too. */
  luts: number;
  flipFlops: number;
  carry: number;
  dsp: number;
  /** Block and distributed RAM cells. */
  ram: number;
  cells: Record<string, number>;
  /** On how many vectors the mapped netlist agreed with the model. */
  vectors: number;
  /** From the mapped cells and this device's delays, without placing. */
  estimate: { mhz: number; device: DeviceName };
  /** The longest path as placed if there is an `fmax`, else as estimated. Arrivals are in ns. */
  criticalPath: PathStep[];
}

export interface FpgaSettings extends SynthesisSettings {
  /** False leaves out the placing and routing. */
  place?: boolean;
  /** How many times to place. */
  seeds?: number;
}

const UNTIMED_DSP = "no Fmax, as nextpnr does not time the path through an iCE40's DSP block";

export async function fpgaFigures(
  core: Core,
  verilog: string,
  library: FpgaFamily,
  settings: FpgaSettings,
): Promise<FpgaFigures> {
  const family = FAMILIES[library];
  const builtFor = core.circuit.module.target.options.device;
  const mappedFor = builtFor ?? family.devices[0];
  const places = library !== "xilinx" && settings.place !== false;
  const framing = [
    "design -push-copy",
    "read_verilog frame.v",
    `hierarchy -top ${core.name}__frame`,
    "setattr -mod -unset keep_hierarchy",
    "flatten",
    "opt_clean",
    "delete t:$scopeinfo",
    "write_json framed.json",
    "design -pop",
  ];
  const script = [...mappingCommands(core.name, mappedFor), "write_json mapped.json", ...(places ? framing : [])].join(
    "\n",
  );
  const outputs = [NETLIST, "mapped.json", ...(places ? ["framed.json"] : [])];
  const synthesis = await synthesise(
    verilog,
    { script, files: { "frame.v": placingFrame(core, library === "ecp5") }, outputs },
    settings,
  );
  const { tool, cells, files } = synthesis;
  const simulated = await simulateMapped(core, mappedFor, synthesis, settings);
  if (simulated.failure) throw new ToolError(mappedFailureLines(simulated).join("\n"));
  const [luts, flipFlops, carry, dsp, ram] = [family.luts, family.flipFlops, family.carry, family.dsp, family.ram].map(
    (pattern) =>
      // An ECP5's carry cell is two LUTs.
      countCells(
        cells,
        (type) => Number(pattern.test(type)) * (pattern === family.luts && type.startsWith("CCU2") ? 2 : 1),
      ),
  );
  const device = builtFor ?? (library === "ice40" && dsp === 0 ? "ice40-hx" : family.devices[0]);
  const { modules } = JSON.parse(files["mapped.json"]) as { modules: Record<string, MappedModule> };
  const estimated = mappedPath(modules[core.name], DEVICES[device].fabric.delays);
  const estimate = { mhz: toTenths(1000 / estimated[estimated.length - 1].arrival), device };
  const { path = estimated, ...placing }: Placing = !places
    ? {}
    : dsp > 0 && library === "ice40"
      ? { note: UNTIMED_DSP }
      : await placeAndRoute(files["framed.json"], device as PlacedDevice, settings);
  return {
    kind: "fpga",
    tool,
    library,
    luts,
    flipFlops,
    carry,
    dsp,
    ram,
    cells,
    vectors: simulated.vectors,
    ...placing,
    estimate,
    criticalPath: path,
  };
}
