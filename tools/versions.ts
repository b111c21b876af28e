// Whether an installed program is new enough.

import { spawnSync } from "node:child_process";
import { findTool, MissingToolError, requireTool } from "./find.js";
import { scratchParent, toolEnvironment } from "./process.js";

const NEEDS = {
  iverilog: { flag: "-V", pattern: /version (\d+)\.(\d+)/, least: [10, 0], otherwise: "pass --sim builtin" },
  // For --binary. Version 4 still serves as a linter.
  verilator: { flag: "--version", pattern: /Verilator (\d+)\.(\d+)/, least: [5, 0], otherwise: "pass --sim builtin" },
  // For `stat -json`.
  yosys: { flag: "-V", pattern: /Yosys (\d+)\.(\d+)/, least: [0, 21], otherwise: "pass --bundled" },
};
type VersionedTool = keyof typeof NEEDS;
const ANSWER_WITHIN_MS = 10_000;

const known = new Map<string, string | undefined>();

/** The program's version if it is too old. One that tells no version is given the benefit of the doubt. */
function oldVersion(tool: VersionedTool, program: string): string | undefined {
  if (known.has(program)) return known.get(program);
  const { flag, pattern, least } = NEEDS[tool];
  const env = toolEnvironment(program, scratchParent());
  const { stdout } = spawnSync(program, [flag], {
    encoding: "utf8",
    env,
    timeout: ANSWER_WITHIN_MS,
    killSignal: "SIGKILL",
  });
  const [, major, minor] = pattern.exec(stdout ?? "") ?? [];
  const isOld = (Number(major) - least[0] || Number(minor) - least[1]) < 0;
  known.set(program, isOld ? `${major}.${minor}` : undefined);
  return known.get(program);
}

/** The program, if it is installed and new enough. */
export function findUsable(tool: VersionedTool): string | undefined {
  const program = findTool(tool);
  return program && oldVersion(tool, program) === undefined ? program : undefined;
}

export function requireVersion(tool: VersionedTool): string {
  const program = requireTool(tool);
  const version = oldVersion(tool, program);
  if (version === undefined) return program;
  const { least, otherwise } = NEEDS[tool];
  throw new MissingToolError(
    `${tool} is version ${version}, and ${least.join(".")} or later is needed. Upgrade it, or ${otherwise}.`,
  );
}
