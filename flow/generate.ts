import { assertionsFile } from "../emit/assertions.js";
import { HAND_OFF_ENDINGS, handOffFiles } from "../emit/hand-off.js";
import { type Manifest, manifestOf } from "../emit/manifest.js";
import { modelFiles } from "../emit/models/index.js";
import { rtlFiles, type TextFile } from "../emit/rtl-files.js";
import { sealed } from "../emit/seal.js";
import { harnessFor } from "../testbench/harness.js";
import { benchScript, selfCheckFile, vectorsIn } from "../testbench/self-check.js";
import type { Core } from "../unit/core.js";
import { refuseOption } from "../unit/usage-error.js";
import type { Coverage } from "./coverage.js";
import { coveringScript } from "./coverage.js";
import { checkNumberSettings } from "./settings.js";

export const MOST_BENCH_VECTORS = 100_000;

/** The flags of `digitloom generate` that change the files, and not the core. */
export interface GenerateSettings {
  /** A file for each module, instead of one for all. */
  split?: boolean;
  /** How many vectors the test bench holds. By default up to 64, fewer for a core that is slow to simulate. */
  vectors?: number;
}

/** A core's files, as text. */
export interface GeneratedCore {
  /** All the RTL, in the language that was asked for. */
  verilog: string;
  manifest: Manifest;
  /** The RTL, manifest, test bench, datasheet, file list, constraints and FuseSoC core, each with its file name. */
  files: TextFile[];
}

/** A core's files, with the fault coverage of its test bench. */
export interface CoveredCore extends GeneratedCore {
  /** Of the test bench. */
  coverage: Coverage;
  vectors: number;
}

export function checkBenchVectors(vectors?: number): void {
  checkNumberSettings({ vectors });
  if ((vectors ?? 0) > MOST_BENCH_VECTORS)
    refuseOption("vectors", `a test bench holds at most ${MOST_BENCH_VECTORS}; \`digitloom verify\` runs more.`);
}

const joined = (rtl: readonly TextFile[]): string => rtl.map((file) => file.text).join("\n");

export function generateCore(core: Core, { split, vectors }: GenerateSettings = {}): GeneratedCore {
  checkBenchVectors(vectors);
  const harness = harnessFor(core);
  return packaged(
    core,
    rtlFiles(core, split, core.common.language),
    selfCheckFile(harness, benchScript(harness, vectors), { vectors }),
  );
}

/** The bench's vectors are chosen to expose the gates' faults. `vectors` is then the least that it holds. */
export async function generateCoveredCore(core: Core, { split, vectors }: GenerateSettings = {}): Promise<CoveredCore> {
  checkBenchVectors(vectors);
  const [harness, rtl] = [harnessFor(core), rtlFiles(core, split, core.common.language)];
  const { script, coverage } = await coveringScript(
    harness,
    joined(split || core.common.language === "vhdl" ? rtlFiles(core) : rtl),
    vectors,
  );
  const bench = selfCheckFile(harness, script, { coverage: true, vectors });
  return { ...packaged(core, rtl, bench), coverage, vectors: vectorsIn(script) };
}

function packaged(core: Core, rtl: readonly TextFile[], bench: TextFile): GeneratedCore {
  const rtlNames = rtl.map((file) => file.name);
  const extras = [...modelFiles(core), ...(core.common.assertions ? [assertionsFile(core)] : [])];
  const manifestName = `${core.name}.json`;
  const unsealed = manifestOf(
    core,
    [
      ...rtlNames,
      manifestName,
      bench.name,
      ...HAND_OFF_ENDINGS.map((ending) => `${core.name}.${ending}`),
      ...extras.map(({ name }) => name),
    ],
    rtlNames,
  );
  const manifestText = sealed(`${JSON.stringify(unsealed, null, 2)}\n`);
  const manifest = { ...unsealed, checksum: (JSON.parse(manifestText) as Manifest).checksum };
  return {
    verilog: joined(rtl),
    manifest,
    files: [...rtl, { name: manifestName, text: manifestText }, bench, ...handOffFiles(core, manifest), ...extras],
  };
}
