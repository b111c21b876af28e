import { complaintsIn, inWorkspace, ToolError } from "./process.js";
import { askWorker } from "./threads.js";
import { findUsable } from "./versions.js";

export interface YosysJob {
  /** Holds no text of the user's but checked identifiers; the files have names of our own. */
  script: string;
  files: Record<string, string>;
  /** The files to bring back. */
  outputs: readonly string[];
}

export interface YosysResult {
  succeeded: boolean;
  log: string;
  files: Record<string, string>;
}

export const SCRIPT_FILE = "job.ys";

function runNative(program: string, { script, files, outputs }: YosysJob, seconds?: number): Promise<YosysResult> {
  return inWorkspace(seconds, async (workspace) => {
    for (const [name, text] of Object.entries({ ...files, [SCRIPT_FILE]: script })) workspace.write(name, text);
    const { status, output } = await workspace.attempt(program, ["-s", SCRIPT_FILE]);
    const written = outputs.filter((name) => workspace.has(name));
    const texts = written.map((name) => [name, workspace.read(name)]);
    return { succeeded: status === 0, log: output, files: Object.fromEntries(texts) };
  });
}

/** Runs a script in the Yosys at `program`, or else in the bundled WebAssembly one. */
export function attemptYosys(job: YosysJob, program?: string, seconds?: number): Promise<YosysResult> {
  return program ? runNative(program, job, seconds) : askWorker<YosysJob, YosysResult>("yosys", job, seconds);
}

/** As `attemptYosys`, but throws if the script fails or an output is missing. */
export async function runYosys(job: YosysJob, program?: string, seconds?: number): Promise<YosysResult> {
  const result = await attemptYosys(job, program, seconds);
  const missing = job.outputs.find((name) => !result.files[name]);
  if (result.succeeded && missing === undefined) return result;
  if (result.succeeded) throw new ToolError(`yosys ended without an error, but wrote no ${missing}; is the disk full?`);
  const errors = result.log.split("\n").filter((line) => line.includes("ERROR"));
  throw new ToolError(`yosys failed:\n${complaintsIn(errors.join("\n") || result.log)}`);
}

export interface SynthesisSettings {
  /** Use the bundled Yosys even where a native one is installed. */
  bundled?: boolean;
  /** Seconds that each run of a tool may take. */
  timeout?: number;
}

/** The installed Yosys, if it is to be used and is new enough. */
export function yosysFor({ bundled }: SynthesisSettings): string | undefined {
  return bundled ? undefined : findUsable("yosys");
}
