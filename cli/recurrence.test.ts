import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { digitloom, scratchFolder } from "../testing/programs.js";

const recurrence = (words, options) => digitloom(["recurrence", ...words.split(" ")], options);

test("prints the recurrence and the curve", async () => {
  const { recurrence: text, pareto } = JSON.parse((await recurrence("--function x/y --radix 4 --json")).stdout);
  expect(text.step).toBe("Z <- Z + q u, W <- 4 W - y q");
  expect(pareto).toEqual([{ d: 4, t: 4, J: 0 }]);
});

test("prints a table and draws it, over its own earlier drawing too", async () => {
  const cwd = scratchFolder();
  await recurrence("--function x^(1/3) --svg table.svg", { cwd });
  const { stdout } = await recurrence("--function x/y --radix 4 --d 4 --t 4 --svg table.svg", { cwd });
  expect(stdout).toMatch(/8\/16 +-13 +-4 +4 +12\n/);
  expect(readFileSync(join(cwd, "table.svg"), "utf8").match(/<polyline/g)).toHaveLength(4);
});

test.each([
  ["--function x/y --radix 4 --d 3 --t 4", /no selection table.*nearest that works is --d 4 --t 4/],
  ["--function x/y --radix 4 --max-digit 1", /--max-digit: .*nearest that works is 2/],
  ["--function x+y", /--function: expected/],
  ["--radix 4", /--function: needed/],
])("refuses %s", async (words, message) => {
  expect(await recurrence(words)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
