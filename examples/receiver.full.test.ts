import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { modelOf } from "digitloom";
import { expect, test } from "vitest";
import { range } from "../math/lists.js";
import { COMMAND, ROOT, runProgram, scratchFolder } from "../testing/programs.js";
import receiver from "./receiver/receiver.js";

test("the receiver finds a carrier's amplitude", () => {
  const model = modelOf(receiver, {});
  const samples = range(64).map((n) => BigInt(Math.round(96 * Math.cos((2 * Math.PI * n) / 8))));
  const settled = samples.flatMap((sample) => model.step({ sample, step: 512n })).slice(2);
  // Mixing halves 0.75, and the magnitude counts 2^-9.
  for (const { magnitude } of settled) expect(Math.abs(Number(magnitude) - 192)).toBeLessThan(4);
  expect(settled).toHaveLength(14);
});

test("the receiver passes its bench, and meets its clock on an iCE40", async () => {
  const cwd = scratchFolder();
  cpSync(join(ROOT, "examples/receiver"), cwd, { recursive: true });
  symlinkSync(COMMAND, join(cwd, "digitloom.js"));
  const { stdout, stderr } = await runProgram("sh", ["run.sh"], { cwd, env: { DIGITLOOM: "node digitloom.js" } });
  expect(stdout, stderr).toMatch(/PASS receiver[\s\S]*MHz \(PASS at 50/);
}, 300_000);
