// Resources, and for the iCE40 a clock rate, on an FPGA.

import { verilogModules } from "../../emit/verilog/index.js";
import { total } from "../../math/lists.js";
import { bundle, dataRegister, defineModule, instantiate, mux, registered, shiftUp } from "../../netlist/index.js";
import { findTool } from "../../sim/tools/find.js";
import { complaintsIn, inWorkspace } from "../../sim/tools/process.js";
import type { SynthesisSettings } from "../../sim/tools/yosys.js";
import type { Core } from "../../unit/core.js";
import { countCells, synthesise } from "./synthesis.js";

const FAMILIES = {
  ice40: {
    command: "synth_ice40 -dsp",
    luts: /^SB_LUT4/,
    flipFlops: /^SB_DFF/,
    carry: /^SB_CARRY/,
    dsp: /^SB_MAC/,
    ram: /^SB_S?P?RAM/,
  },
  ecp5: {
    command: "synth_ecp5",
    luts: /^LUT4/,
    flipFlops: /^TRELLIS_FF/,
    carry: /^CCU2/,
    dsp: /^MULT/,
    ram: /DP\w*16/,
  },
  xilinx: {
    command: "synth_xilinx -flatten -noiopad -noclkbuf",
    luts: /^(LUT|INV|SRL)/,
    flipFlops: /^FD/,
    carry: /^CARRY/,
    dsp: /^DSP/,
    ram: /^U?RAM/,
  },
};

export type FpgaFamily = keyof typeof FAMILIES;
export const FPGA_FAMILIES = Object.keys(FAMILIES);

export interface FpgaFigures {
  kind: "fpga";
  tool: string;
  library: FpgaFamily;
  luts: number;
  flipFlops: number;
  carry: number;
  dsp: number;
  /** Block and distributed RAM cells. */
  ram: number;
  cells: Record<string, number>;
  /** After placing and routing, with every port between registers. */
  fmax?: { mhz: number; tool: string; device: string };
  /** Why an iCE40 report has no `fmax`. */
  note?: string;
}

/** A core has more ports than a package has pins, so it is placed between two shift registers. */
function onThreePins({ name, reset, circuit: { module } }: Core): { top: string; verilog: string } {
  const frame = defineModule("frame", { serial_in: 1, capture: 1 }, ({ serial_in, capture }) => {
    const operands = dataRegister("operands", total(module.inputs.map(({ signal }) => signal.width)));
    operands.set(shiftUp(operands, serial_in));
    let high = 0;
    const inputs = module.inputs.map(({ name: port, signal: { width } }) => {
      high += width;
      return [port, operands.slice(high - 1, high - width)];
    });
    const results = registered("results", bundle(instantiate(module, Object.fromEntries(inputs), "core")).word);
    const leaving = dataRegister("leaving", results.width);
    leaving.set(mux(capture, results, shiftUp(leaving, 1)));
    return { serial_out: leaving.msb };
  });
  const top = `${name}__frame`;
  return {
    top,
    verilog: verilogModules(frame, { name: top, reset, external: { module, name } })
      .map(({ text }) => text)
      .join("\n"),
  };
}

async function placeAndRoute(
  core: Core,
  verilog: string,
  usesDsp: boolean,
  settings: SynthesisSettings,
): Promise<Pick<FpgaFigures, "fmax" | "note">> {
  const nextpnr = findTool("nextpnr-ice40");
  if (!nextpnr) return { note: "no Fmax, as nextpnr-ice40 is not on PATH" };
  const frame = onThreePins(core);
  const script = `${FAMILIES.ice40.command} -top ${frame.top}\ndelete t:$scopeinfo\nwrite_json netlist.json`;
  const { files } = await synthesise(
    `${verilog}\n${frame.verilog}`,
    { script, files: {}, outputs: ["netlist.json"] },
    settings,
  );
  const [device, pack] = usesDsp ? ["up5k", "sg48"] : ["hx8k", "ct256"];
  return inWorkspace(settings.timeout, async (workspace) => {
    workspace.write("netlist.json", files["netlist.json"]);
    const { status, output } = await workspace.attempt(nextpnr, [
      `--${device}`,
      "--package",
      pack,
      "--json",
      "netlist.json",
      "--seed",
      "1",
      "--timing-allow-fail",
    ]);
    const mhz = [...output.matchAll(/Max frequency for clock +'clk.*: ([\d.]+) MHz/g)].at(-1)?.[1];
    if (status !== 0 || !mhz)
      return { note: `no Fmax on an ${device}: ${complaintsIn(output.replace(/^Warning.*/gm, "")).split("\n")[0]}` };
    const version = /Version ([^)]+)/.exec((await workspace.attempt(nextpnr, ["--version"])).output)?.[1];
    return { fmax: { mhz: Number(mhz), tool: `nextpnr-ice40 ${version ?? ""}`.trim(), device } };
  });
}

export async function fpgaFigures(
  core: Core,
  verilog: string,
  library: FpgaFamily,
  settings: SynthesisSettings & { place?: boolean },
): Promise<FpgaFigures> {
  const family = FAMILIES[library];
  const { tool, cells } = await synthesise(
    verilog,
    { script: `${family.command} -top ${core.name}`, files: {}, outputs: [] },
    settings,
  );
  const [luts, flipFlops, carry, dsp, ram] = [family.luts, family.flipFlops, family.carry, family.dsp, family.ram].map(
    (pattern) => countCells(cells, (type) => pattern.test(type)),
  );
  const placed =
    library === "ice40" && settings.place !== false ? await placeAndRoute(core, verilog, dsp > 0, settings) : {};
  return { kind: "fpga", tool, library, luts, flipFlops, carry, dsp, ram, cells, ...placed };
}
