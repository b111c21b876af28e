// Places and routes a core on an iCE40 or an ECP5 with nextpnr, for its clock rate.

import templates from "#templates";
import { clockPortOf } from "../../emit/axis.js";
import { portsOf } from "../../emit/manifest.js";
import { range } from "../../math/lists.js";
import { findTool } from "../../tools/find.js";
import { complaintsIn, inWorkspace } from "../../tools/process.js";
import type { Core } from "../../unit/core.js";
import type { PathStep } from "./mapped-path.js";

const PARTS = {
  "ice40-hx": { placer: "nextpnr-ice40", part: "hx8k", flags: "--hx8k --package ct256" },
  "ice40-up": { placer: "nextpnr-ice40", part: "up5k", flags: "--up5k --package sg48" },
  ecp5: { placer: "nextpnr-ecp5", part: "LFE5U-25F-6", flags: "--25k --package CABGA256 --speed 6" },
} as const;

export type PlacedDevice = keyof typeof PARTS;

export interface Placing {
  /** After placing and routing, with every port between registers and `en` at 1. */
  fmax?: { mhz: number; tool: string; device: string };
  /** Why an iCE40 or ECP5 report has no `fmax`. */
  note?: string;
  path?: PathStep[];
}

interface NextpnrReport {
  fmax: Record<string, { achieved: number }>;
  critical_paths?: { from: string; to: string; path: { delay: number; type: string; net?: string }[] }[];
}

/** The Verilog of `NAME__frame`, in the device's own cells, so that the core is placed just as it was mapped. */
export function placingFrame(core: Core, isEcp5: boolean): string {
  const used = { operands: 1, results: 0 };
  const next = (bus: keyof typeof used, width: number): string => {
    used[bus] += width;
    return `${bus}[${used[bus] - 1}:${used[bus] - width}]`;
  };
  const { protocol } = core.circuit;
  const connections = portsOf(core).map(({ name, direction, width }) => {
    if (name === clockPortOf(core)) return { port: name, net: "clk" };
    if (name === "en" && protocol.kind === "feed-forward" && protocol.enable) return { port: name, net: "1'b1" };
    return { port: name, net: next(direction === "input" ? "operands" : "results", width) };
  });
  return templates["placing-frame"]({
    module: core.name,
    isEcp5,
    inputBits: used.operands - 1,
    outputBits: used.results,
    connections,
  });
}

function pathIn({ critical_paths = [] }: NextpnrReport): PathStep[] | undefined {
  const steps = critical_paths.find(({ from, to }) => from === to && from.includes("clk"))?.path;
  let arrival = 0;
  return steps?.flatMap(({ delay, type, net = "" }) => {
    arrival += delay;
    if (type === "setup") return { signal: "register", arrival };
    if (type !== "routing") return [];
    const isOwn = !/\$|_(SB|TRELLIS|LUT4|CCU2C|PFUMX|L6MUX21|MULT18X18D)_/.test(net);
    return { signal: isOwn ? net.replace(/^core\./, "") : "cell", arrival };
  });
}

/** Of several seeds, the median counts. */
export async function placeAndRoute(
  netlist: string,
  device: PlacedDevice,
  { timeout, seeds = 1 }: { timeout?: number; seeds?: number },
): Promise<Placing> {
  const { placer, part, flags } = PARTS[device];
  const nextpnr = findTool(placer);
  if (!nextpnr) return { note: `no Fmax, as ${placer} is not on PATH` };
  return inWorkspace(timeout, async (workspace) => {
    workspace.write("netlist.json", netlist);
    const runs: { mhz: number; path?: PathStep[] }[] = [];
    for (const seed of range(seeds)) {
      const words = `${flags} --json netlist.json --report report.json --seed ${seed + 1} --timing-allow-fail`;
      const { status, output } = await workspace.attempt(nextpnr, words.split(" "));
      if (status !== 0)
        return { note: `no Fmax on an ${part}: ${complaintsIn(output.replace(/^Warning.*/gm, "")).split("\n")[0]}` };
      const report = JSON.parse(workspace.read("report.json")) as NextpnrReport;
      const rate = Object.entries(report.fmax).find(([clock]) => /^(\$glbnet\$)?clk/.test(clock))?.[1];
      if (!rate) return { note: `no Fmax on an ${part}: nextpnr timed no path` };
      runs.push({ mhz: Number(rate.achieved.toFixed(2)), path: pathIn(report) });
    }
    const { mhz, path } = runs.sort((a, b) => a.mhz - b.mhz)[(seeds - 1) >> 1];
    const version = /Version ([^)]+)/.exec((await workspace.attempt(nextpnr, ["--version"])).output)?.[1];
    return { fmax: { mhz, tool: `${placer} ${version ?? ""}`.trim(), device: part }, path };
  });
}
