import { rtlFiles } from "../emit/rtl.js";
import { GENERATED_MARK } from "../emit/version.js";
import { harnessFor } from "../sim/harness.js";
import { chooseSimulator, type SimulatorName } from "../sim/simulators/choose.js";
import { defaultVectors, type Findings, simulateAgainstModel } from "../sim/verify.js";
import type { Core } from "../unit/core.js";
import { commandLine, shellWord } from "../unit/identity.js";
import type { Trial } from "../unit/unit.js";
import { quoted, refuseOption } from "../unit/usage-error.js";
import { checkWritable, readUserFile, writeFiles } from "./files.js";
import { checkNumberSettings } from "./settings.js";
import { readVectorFile } from "./vector-file.js";

export interface SimulationSettings {
  /** By default Icarus, or `builtin` where Icarus is not installed. */
  sim?: SimulatorName;
  /** Seconds that each run of a tool may take. */
  timeout?: number;
}

export interface VerifySettings extends SimulationSettings {
  /** By default up to 1000, fewer for a core that is slow to simulate. */
  vectors?: number;
  seed?: number;
  exhaustive?: boolean;
  /** Your own inputs and expected outputs, instead of generated ones. */
  trials?: readonly Trial[];
  /** The same from a CSV file, with a column for each port. */
  from?: string;
  /** Verilog files to check instead of the generated RTL. */
  rtl?: readonly string[];
  /** Where to write a waveform: of the failure, if there is one. */
  vcd?: string;
  /** Lets `vcd` replace a file that digitloom did not write. */
  force?: boolean;
  onProgress?(done: number, total: number): void;
}

export interface Verdict extends Omit<Findings, "waveform"> {
  passed: boolean;
  module: string;
  simulator: string;
  note?: string;
  seed: number;
  exhaustive: boolean;
  /** The command that repeats this run. */
  command: string;
}

/** Refuses wrong settings and a missing simulator, before anything is built or written. */
export function checkSettings(settings: VerifySettings): void {
  checkNumberSettings(settings);
  const [one, other] = (["from", "trials", "exhaustive", "vectors"] as const).filter((key) => settings[key]);
  if (other) refuseOption(one, `give either it or --${other}.`);
  if (settings.trials?.length === 0) refuseOption("trials", "there is no vector to check.");
  if (settings.vcd !== undefined) checkWritable("--vcd", settings.vcd, settings.force);
  chooseSimulator(settings.sim);
}

/** The texts of the user's files, which must define the core's top module, or else the generated RTL. */
export function rtlSources(core: Core, paths: readonly string[] = []): string[] {
  if (paths.length === 0) return rtlFiles(core).map((file) => file.text);
  const sources = paths.map((path) => readUserFile("--rtl", path));
  const code = sources.join("\n").replace(/\/\/.*|\/\*[\s\S]*?\*\//g, " ");
  const modules = [...code.matchAll(/\bmodule\s+\\?([\w$]+)/g)].map(([, name]) => name);
  if (modules.includes(core.name)) return sources;
  const found =
    modules.length > 0
      ? `it has ${modules.slice(0, 3).join(", ")}. Give the top module with --name`
      : "it has no module at all";
  return refuseOption("rtl", `there is no module ${core.name} in ${quoted(paths[0])}; ${found}.`);
}

export async function verifyCore(core: Core, settings: VerifySettings = {}, generated?: string): Promise<Verdict> {
  checkSettings(settings);
  const { seed = 1, exhaustive = false, rtl = [], vcd, from } = settings;
  const simulator = chooseSimulator(settings.sim);
  const harness = harnessFor(core);
  const file = from === undefined ? undefined : readVectorFile(from, harness);
  const trials = file?.trials ?? settings.trials;
  const count = settings.vectors ?? defaultVectors(harness);
  const { waveform, ...findings } = await simulateAgainstModel(harness, {
    simulator,
    sources: generated !== undefined && rtl.length === 0 ? [generated] : rtlSources(core, rtl),
    stimuli: trials ?? (exhaustive ? "exhaustive" : count),
    seed,
    seconds: settings.timeout,
    withWaveform: vcd !== undefined,
    onProgress: settings.onProgress,
  });
  if (vcd !== undefined && waveform !== undefined) {
    writeFiles("--vcd", [{ path: vcd, text: `$comment ${GENERATED_MARK} $end\n${waveform}` }], settings.force);
  }
  const run = { sim: simulator.name, seed, ...(trials ? { from } : exhaustive ? { exhaustive } : { vectors: count }) };
  const command = [
    commandLine("verify", core.unit.name, { ...core.essential, ...run }),
    ...rtl.map((path) => `--rtl ${shellWord(path)}`),
  ].join(" ");
  return {
    passed: !findings.failure,
    module: core.name,
    simulator: simulator.name,
    note: [simulator.note, file?.note].filter(Boolean).join("; ") || undefined,
    seed,
    exhaustive,
    ...findings,
    command,
  };
}
