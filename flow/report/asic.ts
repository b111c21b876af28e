// Area and delay in standard cells.

import { CELL_MAPPING, toGenericGates } from "../../emit/yosys-script.js";
import { ToolError } from "../../tools/process.js";
import type { SynthesisSettings } from "../../tools/yosys.js";
import { quoted, refuseOption } from "../../unit/usage-error.js";
import { readUserFile } from "../user-files.js";
import { type CellLibrary, readLiberty } from "./liberty.js";
import { joinLibraries, LibertyError, libraryIn } from "./liberty-syntax.js";
import type { PathStep } from "./mapped-path.js";
import { netlistWriting, provedNetlist } from "./netlist.js";
import { neutralLibrary } from "./neutral-library.js";
import { countCells, synthesise, toTenths } from "./synthesis.js";

export interface AsicFigures {
  kind: "asic";
  tool: string;
  library: string;
  /** In the library's own unit; absent for the neutral library, as is `delayPs`. */
  area?: number;
  areaNand2: number;
  /** The longest path between ports and flip-flops, without clock-to-output, set-up or wires. */
  delayPs?: number;
  delayFo4: number;
  flipFlops: number;
  cells: Record<string, number>;
  /** The cells on the longest path after mapping. */
  criticalCells: string[];
  /** That path, from its port or register through each cell. Arrivals are in FO4. */
  criticalPath: PathStep[];
  /** The library's FO4 delay. */
  fo4Ps?: number;
  /** The mapped gates as Verilog, proved equivalent, if they were asked for. */
  netlist?: string;
}

function blamingLiberty<T>(paths: readonly string[], read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof LibertyError)) throw error;
    const subject = paths.length > 1 ? "together are no usable Liberty library" : "is no usable Liberty file";
    return refuseOption("liberty", `${paths.map(quoted).join(", ")} ${subject}: ${error.message}.`);
  }
}

/** The library in these files, or without any the neutral one. */
export function libraryAt(given: string | readonly string[] = []): CellLibrary {
  const paths = [...new Set([given].flat())];
  if (paths.length === 0) return readLiberty(neutralLibrary());
  const texts = paths.map((path) => readUserFile("--liberty", path));
  if (paths.length === 1) return blamingLiberty(paths, () => readLiberty(texts[0]));
  for (const [index, text] of texts.entries()) blamingLiberty([paths[index]], () => libraryIn(text));
  return blamingLiberty(paths, () => readLiberty(joinLibraries(texts)));
}

export async function asicFigures(
  top: string,
  verilog: string,
  library: CellLibrary,
  settings: SynthesisSettings & { liberty?: unknown; netlist?: unknown },
): Promise<AsicFigures> {
  const writing = settings.netlist ? netlistWriting(library) : undefined;
  const script = [
    ...toGenericGates(top),
    ...(writing?.before ?? []),
    "abc -liberty cells.lib -constr ./limits.txt -script ./mapping.abc",
    "opt_clean -purge",
    ...(writing?.after ?? []),
  ].join("\n");
  const files = {
    "cells.lib": library.text,
    "limits.txt": `set_driving_cell ${library.driver}\nset_load ${library.load}\n`,
    "mapping.abc": `${CELL_MAPPING.join("\n")}\n`,
  };
  const {
    tool,
    log,
    cells,
    files: written,
  } = await synthesise(verilog, { script, files, outputs: writing?.outputs ?? [] }, settings);
  const unmapped = Object.keys(cells).filter((type) => !library.areas.has(type));
  if (unmapped.length > 0) throw new ToolError(`the library has no cell for ${unmapped.join(", ")}`);
  const timing = [...log.matchAll(/Delay\s*=\s*([\d.]+)\s*ps/g)].at(-1);
  if (!timing && Object.keys(cells).some((type) => !library.flipFlops.has(type)))
    throw new ToolError("ABC reported no timing");
  const delay = Number(timing?.[1] ?? 0);
  const area = countCells(cells, (type) => library.areas.get(type) ?? 0);
  const inRealUnits = settings.liberty !== undefined;
  const steps = [...log.matchAll(/^ABC: Path +\d+ --.*? : \d+ +\d+ +(\S+).*? Df = *([\d.]+)/gm)]
    .filter(([, type]) => library.areas.has(type))
    .map(([, signal, time]) => ({ signal, arrival: Number(time) / library.fo4 }));
  const [start, end] = ["Start", "End"].map((which) => {
    const name = new RegExp(`${which}-point = \\w+ \\((.*?)\\)\\.`).exec(log)?.[1] ?? "$";
    return name.startsWith("$") ? "register" : name.replace(/[\\ ]/g, "");
  });
  return {
    kind: "asic",
    tool,
    library: library.name,
    area: inRealUnits ? toTenths(area) : undefined,
    areaNand2: toTenths(area / library.nand2Area),
    delayPs: inRealUnits ? toTenths(delay) : undefined,
    delayFo4: toTenths(delay / library.fo4),
    fo4Ps: inRealUnits ? toTenths(library.fo4) : undefined,
    flipFlops: countCells(cells, (type) => library.flipFlops.has(type)),
    cells,
    criticalCells: steps.map(({ signal }) => signal),
    criticalPath: timing
      ? [{ signal: start, arrival: 0 }, ...steps, { signal: end, arrival: delay / library.fo4 }]
      : [],
    netlist: writing && (await provedNetlist(top, written, library, settings)),
  };
}
