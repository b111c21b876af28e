// The command among other tools' versions, odd settings and failing systems.

import { chmodSync, existsSync, mkdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { COMMAND, digitloom, runProgram, scratchFolder } from "../testing/programs.js";
import { fileNamesOf } from "../tools/find.js";

const ADDER = "--unit add --width 4 --vectors 8";

/** A program that stands in for a tool. */
function fake(script) {
  const path = join(scratchFolder(), "tool");
  writeFileSync(path, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return path;
}

async function expectMessage(words, options, status, message) {
  const result = await digitloom(words, options);
  expect(result.stdout + result.stderr).toMatch(message);
  expect(result.stderr).not.toMatch(/^\s+at /m);
  expect(result.status).toBe(status);
}

test("a locale that is not installed is no lint warning", () =>
  expectMessage(`check ${ADDER}`, { env: { LANG: "xx_XX.UTF-8", LC_ALL: "xx_XX.UTF-8" } }, 0, /1 passed/));

test.each([
  ["exit 0", 1, /wrote no statistics/],
  ['[ "$1" = -V ] || kill -9 $$', 1, /killed by SIGKILL/],
  ["echo Yosys 0.9", 0, /\(bundled\)/],
])("report with a Yosys that does `%s`", (script, status, message) =>
  expectMessage("report --unit add --width 4", { env: { DIGITLOOM_YOSYS: fake(script) } }, status, message),
);

test("an old Verilator is named", () =>
  expectMessage(
    `verify ${ADDER} --sim verilator`,
    { env: { DIGITLOOM_VERILATOR: fake("echo Verilator 4.038 2020") } },
    3,
    /version 4\.038, and 5\.0 or later/,
  ));

test("a simulator that writes nothing is no pass", () =>
  expectMessage(`verify ${ADDER}`, { env: { DIGITLOOM_VVP: fake("exit 0") } }, 1, /stopped before the test bench did/));

test("on Windows, Verilator's program is taken and not its script", () => {
  expect(fileNamesOf("verilator", "win32")).toEqual(["verilator.exe", "verilator_bin.exe"]);
});

test("TMPDIR may have any name, but must exist", async () => {
  const TMPDIR = join(scratchFolder(), `a'b"c$d;e`);
  mkdirSync(TMPDIR);
  await expectMessage(`check ${ADDER}`, { env: { TMPDIR } }, 0, /1 passed/);
  await expectMessage(`verify ${ADDER}`, { env: { TMPDIR: "/no/such/folder" } }, 2, /TMPDIR: cannot make a folder/);
});

test.runIf(existsSync("/dev/full"))("a full disk is a message", async () => {
  const { status, stderr } = await runProgram("sh", ["-c", `"$0" "$1" list > /dev/full`, process.execPath, COMMAND]);
  expect([status, stderr]).toEqual([1, "digitloom: cannot write the output: no space left on device.\n"]);
});

test("a project file of brackets is a message", () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "digitloom.json"), "[".repeat(20_000));
  return expectMessage("build", { cwd }, 2, /nested more than/);
});

test("a replaced file keeps its mode, and a read-only one needs --force", async () => {
  const cwd = scratchFolder();
  const generating = (width, more = "") => `generate --unit add --name core --out . --width ${width}${more}`;
  await digitloom(generating(4), { cwd });
  chmodSync(join(cwd, "core.v"), 0o440);
  await expectMessage(generating(4), { cwd }, 0, /core\.v/);
  await expectMessage(generating(5), { cwd }, 2, /is read-only; pass --force/);
  await expectMessage(generating(5, " --force"), { cwd }, 0, /a\[4:0\]/);
  expect(statSync(join(cwd, "core.v")).mode & 0o777).toBe(0o440);
});
