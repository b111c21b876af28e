import type { ModelLanguage } from "../emit/models/index.js";
import { GENERATED_MARK } from "../emit/version.js";
import { ownTrials } from "../sim/comparisons.js";
import { chooseSimulator, type SimulatorName } from "../sim/simulators/choose.js";
import { defaultVectors, type Findings, simulateAgainstModel } from "../sim/verify.js";
import { harnessFor } from "../testbench/harness.js";
import type { Core } from "../unit/core.js";
import { commandLine, shellWord } from "../unit/identity.js";
import type { Trial } from "../unit/unit.js";
import { quoted, refuseOption, UsageError } from "../unit/usage-error.js";
import type { Coverage } from "./coverage.js";
import { coverageMeter } from "./coverage.js";
import { checkWritable, writeFiles } from "./files.js";
import { modelsToCheck } from "./models-to-check.js";
import { rtlSources } from "./rtl-sources.js";
import { checkNumberSettings } from "./settings.js";
import { checkUserFile } from "./user-files.js";
import type { TableSettings } from "./vectors/suite-reader.js";
import type { ResultSources } from "./vectors/vector-file.js";
import { readVectorFile } from "./vectors/vector-file.js";

export interface SimulationSettings {
  /** By default Icarus, or `builtin` where Icarus is not installed; for VHDL, GHDL. */
  sim?: SimulatorName;
  /** Seconds that each run of a tool may take. */
  timeout?: number;
}

/** The flags of `digitloom verify`. */
export interface VerifySettings extends SimulationSettings, TableSettings {
  /** By default up to 1000, fewer for a core that is slow to simulate. */
  vectors?: number;
  seed?: number;
  exhaustive?: boolean;
  /** Your own inputs and expected outputs, instead of generated ones. */
  trials?: readonly Trial[];
  /** The same from a CSV file, with a column for each port. */
  from?: string;
  /** Files to check instead of the generated RTL. */
  rtl?: readonly string[];
  /** Also measures the share of the gates' stuck-at faults that the vectors expose. */
  coverage?: boolean;
  /** Where to write a waveform: of the failure, if there is one. */
  vcd?: string;
  /** Lets `vcd` replace a file that digitloom did not write. */
  force?: boolean;
  /** Is told how many vectors have been simulated. */
  onProgress?(done: number, total: number): void;
}

/** What a simulation against the model found. */
export interface Verdict extends Omit<Findings, "waveform"> {
  passed: boolean;
  module: string;
  simulator: string;
  note?: string;
  seed: number;
  exhaustive: boolean;
  /** The software models that were also run against the RTL. */
  models?: ModelLanguage[];
  /** For vectors from a file. */
  results?: ResultSources;
  /** If it was asked for, and the core passed. */
  coverage?: Coverage;
  /** The command that repeats this run. */
  command: string;
}

/** Refuses wrong settings and a missing simulator, before anything is built or written. */
export function checkSettings(settings: VerifySettings): void {
  checkNumberSettings(settings);
  const [one, other] = (["from", "trials", "exhaustive", "vectors"] as const).filter((key) => settings[key]);
  if (other) refuseOption(one, `give either it or --${other}.`);
  if (settings.trials?.length === 0) refuseOption("trials", "there is no vector to check.");
  const idle = (["columns", "hex", "skip"] as const).find((key) => settings[key]);
  if (idle && settings.from === undefined) refuseOption(idle, "applies only with --from.");
  if (settings.from !== undefined) checkUserFile("--from", settings.from);
  for (const path of settings.rtl ?? []) checkUserFile("--rtl", path);
  if (settings.vcd !== undefined) checkWritable("--vcd", settings.vcd, settings.force);
  chooseSimulator(settings.sim);
}

export async function verifyCore(core: Core, settings: VerifySettings = {}, generated?: string): Promise<Verdict> {
  checkSettings(settings);
  const { seed = 1, exhaustive = false, rtl = [], vcd, from, hex, columns, skip, operands = {} } = settings;
  const [operand] = Object.keys(operands);
  if (operand && from === undefined)
    throw new UsageError(`${operand}: verify takes an operand only with --from, for every row.`);
  const simulator = chooseSimulator(settings.sim, core.common.language);
  const { language = "verilog" } = simulator;
  const isAsAsked = language === core.common.language;
  const harness = harnessFor(core);
  const file = from === undefined ? undefined : readVectorFile(from, harness, settings);
  const [empty] = file?.emptyResults ?? [];
  if (empty)
    refuseOption(
      "from",
      `${quoted(from)}: the column for ${empty} is empty in every row; fill it, or pass --skip ${empty} to check against the model.`,
    );
  const trials = file ?? (settings.trials && ownTrials(harness, settings.trials));
  const count = settings.vectors ?? defaultVectors(harness);
  const sources =
    generated !== undefined && rtl.length === 0 && isAsAsked ? [generated] : rtlSources(core, rtl, language);
  const meter = settings.coverage
    ? coverageMeter(harness, language === "vhdl" ? rtlSources(core) : sources, settings.timeout)
    : undefined;
  const models = modelsToCheck(harness, rtl, settings.timeout);
  const { waveform, ...findings } = await simulateAgainstModel(harness, {
    simulator,
    sources,
    models,
    stimuli: trials ?? (exhaustive ? "exhaustive" : count),
    seed,
    seconds: settings.timeout,
    withWaveform: vcd !== undefined,
    onProgress: settings.onProgress,
    onScript: meter?.add,
  });
  if (vcd !== undefined && waveform !== undefined) {
    writeFiles("--vcd", [{ path: vcd, text: `$comment ${GENERATED_MARK} $end\n${waveform}` }], settings.force);
  }
  const run = {
    sim: simulator.name,
    seed,
    ...(trials
      ? { from, columns: columns?.toString(), skip: skip?.toString(), hex: hex || undefined }
      : exhaustive
        ? { exhaustive }
        : { vectors: count }),
    coverage: settings.coverage || undefined,
  };
  const command = [
    commandLine("verify", core.unit, { ...core.essential, ...run }),
    ...rtl.map((path) => `--rtl ${shellWord(path)}`),
    ...Object.entries(operands).map(([name, value]) => shellWord(`${name}=${value}`)),
  ].join(" ");
  return {
    passed: !findings.failure,
    module: core.name,
    simulator: simulator.name,
    note:
      [
        simulator.note,
        !isAsAsked && `${simulator.name} reads no ${core.common.language}, so the core was simulated in ${language}`,
        ...(file?.remarks ?? []),
      ]
        .filter(Boolean)
        .join("; ") || undefined,
    seed,
    exhaustive,
    ...(models && { models: models.languages }),
    ...(file && { results: file.results }),
    ...findings,
    ...(meter && !findings.failure && { coverage: await meter.result() }),
    command,
  };
}
