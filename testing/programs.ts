// Running the built command and other programs, as a user would.
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const COMMAND = join(ROOT, "dist/digitloom.js");

/** A folder that lasts for one test. Its name has a space, as users' folders do. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "loom test "));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function runProgram(program, args, { cwd = ROOT, env = {} } = {}) {
  return new Promise((resolve) => {
    execFile(program, args, { cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 28 }, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
}

/** `words` is a list, or text that is split at spaces. */
export function digitloom(words, options = {}) {
  return runProgram(process.execPath, [COMMAND, ...(Array.isArray(words) ? words : words.split(" "))], options);
}

/** Runs a line as a user would paste it, with `digitloom` standing for the built command. */
export function inShell(line, { cwd = ROOT } = {}) {
  const script = `digitloom() { "$NODE" "$LOOM" "$@"; }; npx() { "$@"; }; ${line}`;
  return runProgram("sh", ["-c", script], { cwd, env: { NODE: process.execPath, LOOM: COMMAND } });
}
