// What the tests of the software models share.
import { join } from "node:path";
import { expect } from "vitest";
import { generate, writeCore } from "../index.js";
import { runProgram, scratchFolder } from "./programs.js";

export const STRICT_C = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"];

/** A folder with the core's files. */
export function written(request) {
  const folder = scratchFolder();
  writeCore(generate({ name: "dut", ...request }, { vectors: 2 }), folder);
  return folder;
}

/** What a program prints, which must succeed and complain of nothing. */
export async function printed(folder, program, ...args) {
  const { status, stdout, stderr } = await runProgram(program, args, { cwd: folder });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return stdout;
}

/** As C99 and as C++. */
export async function expectSilentC(folder, name = "dut") {
  const sources = [`${name}.c`, `${name}_dpi.c`];
  await printed(folder, "cc", ...STRICT_C, "-c", ...sources);
  await printed(folder, "c++", "-x", "c++", ...STRICT_C.slice(1), "-fsyntax-only", ...sources);
}

/** A compiler for DIGITLOOM_CC, whose programs stop at any undefined behaviour. */
export const SANITISING_CC = join(import.meta.dirname, "sanitising-cc");
