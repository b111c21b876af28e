import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { digitloom, runProgram, scratchFolder } from "../testing/programs.js";

test("the bench of --coverage passes in Icarus, exposes every fault, and is remade by its own header", async () => {
  const cwd = scratchFolder();
  const words = "generate --unit fp-add --width 6 --exponent-bits 3 --name top --coverage --json";
  const { bench } = JSON.parse((await digitloom(words, { cwd })).stdout);
  expect(bench.coverage).toMatchObject({ share: 1, undecided: 0 });
  expect(bench.vectors).toBeLessThan(120);
  await runProgram("iverilog", ["-o", "bench", "out/top_tb.v", "out/top.v"], { cwd });
  expect((await runProgram("vvp", ["bench"], { cwd })).stdout).toContain(`PASS top: ${bench.vectors} vectors`);

  const text = readFileSync(join(cwd, "out/top_tb.v"), "utf8");
  await digitloom(`${/Remake with: digitloom (.*)/.exec(text)[1]} --out again`, { cwd });
  expect(readFileSync(join(cwd, "again/top_tb.v"), "utf8")).toBe(text);
});
