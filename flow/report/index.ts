import { criticalPath } from "../../compile/timing/paths.js";
import { type Timing, timingOf } from "../../emit/manifest.js";
import { rtlFiles } from "../../emit/rtl-files.js";
import type { DeviceName } from "../../targets/target.js";
import type { Core } from "../../unit/core.js";
import { checkChoice, refuseOption } from "../../unit/usage-error.js";
import { checkNumberSettings } from "../settings.js";
import { type AsicFigures, asicFigures, libraryAt } from "./asic.js";
import type { FpgaSettings } from "./fpga.js";
import { FPGA_FAMILIES, type FpgaFamily, type FpgaFigures, familyOf, fpgaFigures } from "./fpga.js";
import type { PathStep } from "./mapped-path.js";
import { toTenths } from "./synthesis.js";

/** The flags of `digitloom report`. */
export interface ReportSettings extends FpgaSettings {
  /** The path of a Liberty file, or of each of a library's files. Without it or an FPGA, the neutral library is used. */
  liberty?: string | readonly string[];
  /** By default the family of the core's `device`, if it has one. */
  fpga?: FpgaFamily;
  /** Also return the gates in the cells of `liberty`. */
  netlist?: boolean;
}

/** A core's figures after synthesis, for an ASIC library or an FPGA. */
export type Report = (AsicFigures | FpgaFigures) & {
  module: string;
  timing: Timing;
  /** The longest path by the generator's own delay model, which knows the signals' names. In FO4, or on a device in ns. */
  modelPath: PathStep[];
};

/** The family to measure a core on, if any. */
export function familyFor({ fpga, liberty }: ReportSettings, device?: DeviceName): FpgaFamily | undefined {
  if (!device) return fpga;
  if (liberty !== undefined) refuseOption("liberty", "give either it or --device.");
  if (fpga && fpga !== familyOf(device))
    refuseOption("fpga", `the core is built for the ${device}; leave the option out.`);
  return familyOf(device);
}

const rounded = (path: readonly PathStep[]): PathStep[] =>
  path.map(({ signal, arrival }) => ({ signal, arrival: toTenths(arrival) }));

/** Checks the settings, and returns what measures a core with them. */
export function reporter(settings: ReportSettings): {
  measure(core: Core): Promise<Report>;
  library: string;
  cellText: string;
} {
  const { fpga, liberty } = settings;
  checkNumberSettings(settings);
  checkChoice("fpga", fpga, FPGA_FAMILIES);
  if (fpga !== undefined && liberty !== undefined) refuseOption("liberty", "give either it or --fpga.");
  if (settings.netlist && liberty === undefined) refuseOption("netlist", "needs --liberty, for the cells to map to.");
  const library = libraryAt(liberty);
  const measure = async (core: Core): Promise<Report> => {
    const { module } = core.circuit;
    const family = familyFor(settings, module.target.options.device);
    const [{ text }] = rtlFiles(core);
    const figures = await (family
      ? fpgaFigures(core, text, family, settings)
      : asicFigures(core.name, text, library, settings));
    const paths = { criticalPath: rounded(figures.criticalPath), modelPath: rounded(criticalPath(module)) };
    return { module: core.name, ...figures, timing: timingOf(core), ...paths };
  };
  return { measure, library: fpga ?? library.name, cellText: library.text };
}
