import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { COMMAND, ROOT, runProgram, scratchFolder } from "../testing/programs.js";

test("the receiver follows a carrier, and meets its clock on an iCE40", async () => {
  const cwd = scratchFolder();
  cpSync(join(ROOT, "examples/receiver"), cwd, { recursive: true });
  symlinkSync(COMMAND, join(cwd, "digitloom.js"));
  const { stdout, stderr } = await runProgram("sh", ["run.sh"], { cwd, env: { DIGITLOOM: "node digitloom.js" } });
  expect(stdout, stderr).toMatch(/PASS: amplitude[\s\S]*MHz \(PASS at 50/);
}, 300_000);
