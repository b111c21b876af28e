// Places and routes a core on an iCE40 with nextpnr, for its clock rate.

import templates from "#templates";
import { clockPortOf } from "../../emit/axis.js";
import { portsOf } from "../../emit/manifest.js";
import { range } from "../../math/lists.js";
import { findTool } from "../../tools/find.js";
import { complaintsIn, inWorkspace } from "../../tools/process.js";
import type { Core } from "../../unit/core.js";
import type { PathStep } from "./mapped-path.js";

const PARTS = { "ice40-hx": ["hx8k", "ct256"], "ice40-up": ["up5k", "sg48"] } as const;

export type PlacedDevice = keyof typeof PARTS;

export interface Placing {
  /** After placing and routing, with every port between registers and `en` at 1. */
  fmax?: { mhz: number; tool: string; device: string };
  /** Why an iCE40 report has no `fmax`. */
  note?: string;
  path?: PathStep[];
}

interface NextpnrReport {
  fmax: Record<string, { achieved: number }>;
  critical_paths?: { from: string; to: string; path: { delay: number; type: string; net?: string }[] }[];
}

/** The Verilog of `NAME__frame`, in the iCE40's own cells, so that the core is placed just as it was mapped. */
export function placingFrame(core: Core): string {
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
    const isOwn = !/\$|_SB_/.test(net);
    return { signal: isOwn ? net.replace(/^core\./, "") : "cell", arrival };
  });
}

/** Of several seeds, the median counts. */
export async function placeAndRoute(
  netlist: string,
  device: PlacedDevice,
  { timeout, seeds = 1 }: { timeout?: number; seeds?: number },
): Promise<Placing> {
  const nextpnr = findTool("nextpnr-ice40");
  if (!nextpnr) return { note: "no Fmax, as nextpnr-ice40 is not on PATH" };
  const [part, pack] = PARTS[device];
  return inWorkspace(timeout, async (workspace) => {
    workspace.write("netlist.json", netlist);
    const runs: { mhz: number; path?: PathStep[] }[] = [];
    for (const seed of range(seeds)) {
      const words = `--${part} --package ${pack} --json netlist.json --report report.json --seed ${seed + 1} --timing-allow-fail`;
      const { status, output } = await workspace.attempt(nextpnr, words.split(" "));
      if (status !== 0)
        return { note: `no Fmax on an ${part}: ${complaintsIn(output.replace(/^Warning.*/gm, "")).split("\n")[0]}` };
      const report = JSON.parse(workspace.read("report.json")) as NextpnrReport;
      const rate = Object.entries(report.fmax).find(([clock]) => clock.startsWith("clk"))?.[1];
      if (!rate) return { note: `no Fmax on an ${part}: nextpnr timed no path` };
      runs.push({ mhz: Number(rate.achieved.toFixed(2)), path: pathIn(report) });
    }
    const { mhz, path } = runs.sort((a, b) => a.mhz - b.mhz)[(seeds - 1) >> 1];
    const version = /Version ([^)]+)/.exec((await workspace.attempt(nextpnr, ["--version"])).output)?.[1];
    return { fmax: { mhz, tool: `nextpnr-ice40 ${version ?? ""}`.trim(), device: part }, path };
  });
}
