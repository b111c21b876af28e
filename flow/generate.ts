import { HAND_OFF_ENDINGS, handOffFiles } from "../emit/hand-off.js";
import { type Manifest, manifestOf } from "../emit/manifest.js";
import { rtlFiles, type TextFile } from "../emit/rtl.js";
import { harnessFor } from "../sim/harness.js";
import { selfCheckFile } from "../sim/self-check.js";
import type { Core } from "../unit/core.js";

export interface GenerateSettings {
  /** A file for each module, instead of one for all. */
  split?: boolean;
}

export interface GeneratedCore {
  /** All the RTL. */
  verilog: string;
  manifest: Manifest;
  /** The RTL, manifest, test bench, datasheet, file list, constraints and FuseSoC core, each with its file name. */
  files: TextFile[];
}

export function generateCore(core: Core, { split = false }: GenerateSettings = {}): GeneratedCore {
  const rtl = rtlFiles(core, split);
  const bench = selfCheckFile(harnessFor(core));
  const rtlNames = rtl.map((file) => file.name);
  const manifestName = `${core.name}.json`;
  const manifest = manifestOf(
    core,
    [...rtlNames, manifestName, bench.name, ...HAND_OFF_ENDINGS.map((ending) => `${core.name}.${ending}`)],
    rtlNames,
  );
  return {
    verilog: rtl.map((file) => file.text).join("\n"),
    manifest,
    files: [
      ...rtl,
      { name: manifestName, text: `${JSON.stringify(manifest, null, 2)}\n` },
      bench,
      ...handOffFiles(core, manifest),
    ],
  };
}
