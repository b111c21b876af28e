// What the tests of the software models share.

import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { generate, writeCore } from "../index.js";
import { scratchParent } from "../tools/process.js";
import { runProgram, scratchFolder } from "./programs.js";

export const STRICT_C = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"];

/** A folder with the core's files. */
export function written(request, vectors = 2) {
  const folder = scratchFolder();
  writeCore(generate({ name: "dut", ...request }, { vectors }), folder);
  return folder;
}

/** What a program prints, which must succeed and complain of nothing. */
export async function printed(folder, program, ...args) {
  const { status, stdout, stderr } = await runProgram(program, args, { cwd: folder });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return stdout;
}

/** Builds a simulation with its assertions on, and returns what runs it. */
export async function inVerilator(folder, top, files) {
  // Verilator's makefiles take no path with a space.
  const build = mkdtempSync(join(scratchParent(), "loom-"));
  onTestFinished(() => rmSync(build, { recursive: true, force: true }));
  cpSync(folder, build, { recursive: true });
  const flags = ["--binary", "--assert", "-Wno-lint", "-Wno-style", "-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0"];
  const built = await runProgram("verilator", [...flags, "--top-module", top, "-o", "run", ...files], { cwd: build });
  expect(built.status, built.stderr).toBe(0);
  return (...args) => runProgram(join(build, "obj_dir/run"), args, { cwd: build });
}

/** As C99 and as C++. */
export async function expectSilentC(folder, name = "dut") {
  const sources = [`${name}.c`, `${name}_dpi.c`];
  await printed(folder, "cc", ...STRICT_C, "-c", ...sources);
  await printed(folder, "c++", "-x", "c++", ...STRICT_C.slice(1), "-fsyntax-only", ...sources);
}

/** A compiler for DIGITLOOM_CC, whose programs stop at any undefined behaviour. */
export const SANITISING_CC = join(import.meta.dirname, "sanitising-cc");
