// Runs programs without a shell, within a time limit, and leaves no child or folder behind.

import { spawn } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { onExit } from "signal-exit";
import { reasonOf } from "./system-error.js";
import { complaintsIn, ScratchFolderError, TimeLimitError, ToolError } from "./tool-error.js";

export { complaintsIn, TimeLimitError, ToolError };

export const DEFAULT_TIME_LIMIT = 1800;
const MOST_KEPT_OUTPUT = 64 * 1024 * 1024;

export interface Outcome {
  status: number | null;
  /** Standard output and error together. */
  output: string;
}

/** Icarus, Verilator and Yosys pass their folder's path through a shell or make, which only plain names survive. */
export function scratchParent(): string {
  const wanted = resolve(tmpdir());
  return /[^\w./+-]/.test(wanted) && process.platform !== "win32" ? "/tmp" : wanted;
}

/** The C locale is always installed, so no tool warns that the user's is not. */
export function toolEnvironment(program: string, folder: string): NodeJS.ProcessEnv {
  // Verilator's program finds its own files through a variable that its script would set.
  const root = /verilator_bin(\.exe)?$/i.test(program) && join(dirname(program), "../share/verilator");
  const own = root && existsSync(root) ? { VERILATOR_ROOT: root } : {};
  return { ...own, ...process.env, TMPDIR: folder, TMP: folder, TEMP: folder, LC_ALL: "C", LANG: "C" };
}

/** A temporary folder, and the programs that run in it. */
export class Workspace {
  readonly folder: string;
  private readonly children = new Set<number>();
  private readonly forgetExit: () => void;

  constructor(private readonly seconds = DEFAULT_TIME_LIMIT) {
    const parent = scratchParent();
    try {
      this.folder = mkdtempSync(join(parent, "digitloom-"));
    } catch (error) {
      throw new ScratchFolderError(
        `TMPDIR: cannot make a folder in ${JSON.stringify(parent)}: ${reasonOf(error)}. Set it to a folder that you can write to.`,
      );
    }
    this.forgetExit = onExit(() => this.remove());
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  write(name: string, text: string): void {
    try {
      writeFileSync(this.path(name), text);
    } catch (error) {
      this.close();
      throw new ScratchFolderError(
        `TMPDIR: cannot write in ${JSON.stringify(dirname(this.folder))}: ${reasonOf(error)}.`,
      );
    }
  }

  has(name: string): boolean {
    return existsSync(this.path(name));
  }

  read(name: string): string {
    return readFileSync(this.path(name), "utf8");
  }

  attempt(program: string, args: readonly string[]): Promise<Outcome> {
    return new Promise((settle, reject) => {
      const env = toolEnvironment(program, this.folder);
      // In a process group of its own, so that the tool's children can be stopped with it.
      const child = spawn(program, args, {
        cwd: this.folder,
        env,
        stdio: ["ignore", "pipe", "pipe"],
        detached: process.platform !== "win32",
      });
      const { pid = 0 } = child;
      if (pid) this.children.add(pid);
      let output = "";
      for (const stream of [child.stdout, child.stderr]) {
        stream.setEncoding("utf8").on("data", (text: string) => {
          if (output.length < MOST_KEPT_OUTPUT) output += text;
        });
      }
      const timer = setTimeout(() => {
        this.stop(pid);
        reject(new TimeLimitError(basename(program), this.seconds));
      }, 1000 * this.seconds);
      child.on("error", (error) => {
        clearTimeout(timer);
        reject(new ToolError(`${program} could not be started: ${error.message}`));
      });
      child.on("close", (status, signal) => {
        clearTimeout(timer);
        this.children.delete(pid);
        if (signal)
          reject(
            new ToolError(
              `${basename(program)} was killed by ${signal}${signal === "SIGKILL" ? "; it may have run out of memory" : ""}`,
            ),
          );
        else settle({ status, output });
      });
    });
  }

  /** Returns what the program printed, and throws if it failed. */
  async run(program: string, args: readonly string[]): Promise<string> {
    const { status, output } = await this.attempt(program, args);
    if (status !== 0) throw new ToolError(`${basename(program)} failed:\n${complaintsIn(output)}`);
    return output;
  }

  close(): void {
    this.forgetExit();
    this.remove();
  }

  private stop(pid: number): void {
    try {
      if (this.children.delete(pid)) process.kill(process.platform === "win32" ? pid : -pid, "SIGKILL");
    } catch {
      // It ended by itself a moment ago.
    }
  }

  private remove(): void {
    for (const pid of this.children) this.stop(pid);
    if (this.folder) rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

export async function inWorkspace<T>(
  seconds: number | undefined,
  work: (workspace: Workspace) => Promise<T>,
): Promise<T> {
  const workspace = new Workspace(seconds);
  try {
    return await work(workspace);
  } finally {
    workspace.close();
  }
}
