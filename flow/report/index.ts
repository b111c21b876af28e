import { type Timing, timingOf } from "../../emit/manifest.js";
import { rtlFiles } from "../../emit/rtl.js";
import { criticalPath } from "../../netlist/passes/timing.js";
import type { SynthesisSettings } from "../../sim/tools/yosys.js";
import type { Core } from "../../unit/core.js";
import { checkChoice, refuseOption } from "../../unit/usage-error.js";
import { checkNumberSettings } from "../settings.js";
import { type AsicFigures, asicFigures, libraryAt } from "./asic.js";
import { FPGA_FAMILIES, type FpgaFamily, type FpgaFigures, fpgaFigures } from "./fpga.js";
import { toTenths } from "./synthesis.js";

export interface ReportSettings extends SynthesisSettings {
  /** The path of a Liberty file, or of each of a library's files. Without it or `fpga`, the neutral library is used. */
  liberty?: string | readonly string[];
  fpga?: FpgaFamily;
  /** False leaves out the iCE40's placing and routing. */
  place?: boolean;
}

export type Report = (AsicFigures | FpgaFigures) & {
  module: string;
  timing: Timing;
  /** The longest path by the generator's own delay model, which knows the signals' names. Arrivals are in FO4. */
  criticalPath: { signal: string; arrival: number }[];
};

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
  const library = libraryAt(liberty);
  const measure = async (core: Core): Promise<Report> => {
    const [{ text }] = rtlFiles(core);
    const figures = await (fpga
      ? fpgaFigures(core, text, fpga, settings)
      : asicFigures(core.name, text, library, settings));
    const path = criticalPath(core.circuit.module).map(({ signal, arrival }) => ({
      signal,
      arrival: toTenths(arrival),
    }));
    return { module: core.name, ...figures, timing: timingOf(core), criticalPath: path };
  };
  return { measure, library: fpga ?? library.name, cellText: library.text };
}
