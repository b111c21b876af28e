import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { linesOf, openTable } from "../../formats/csv.js";
import { digitloom, scratchFolder } from "../../testing/programs.js";
import { neutralLibrary } from "../report/neutral-library.js";
import { withFront } from "./exploration.js";

const SWEEP = "explore --unit gf-mul --width 5 --arch parallel,ca --stages 0,2";

test("a sweep lists what fails, caches the rest, and equals its merged shards", async () => {
  const cwd = scratchFolder();
  const explore = async (words) => JSON.parse((await digitloom(`${words} --json`, { cwd })).stdout);
  const whole = await explore(SWEEP);
  expect(whole.points.map(({ label, figures }) => [label, figures?.interval])).toEqual(
    expect.arrayContaining([
      ["parallel stages=0", 1],
      ["parallel stages=2", 1],
      ["ca stages=0", 6],
      ["ca stages=2", undefined],
    ]),
  );
  expect(whole.points.at(-1).error).toMatch(/only a feed-forward core/);
  expect((await digitloom(`${whole.points[0].command.replace("digitloom ", "")} --out -`)).status).toBe(0);

  for (const shard of [1, 2, 3])
    writeFileSync(join(cwd, `${shard}.json`), JSON.stringify(await explore(`${SWEEP} --shard ${shard}/3`)));
  expect(await explore("explore --merge 1.json 2.json 3.json")).toEqual(whole);
  expect((await digitloom("explore --merge 1.json 2.json", { cwd })).stdout).toMatch(/front of 3 of the 4 points/);

  // Planted figures show that the cache is read; a torn entry is measured again.
  const [planted, torn] = readdirSync(join(cwd, "out/explore-cache")).map((name) =>
    join(cwd, "out/explore-cache", name),
  );
  writeFileSync(planted, readFileSync(planted, "utf8").replace(/"area":[\d.]+/, '"area":1'));
  writeFileSync(torn, "{");
  const again = await explore(SWEEP);
  expect([again.points[0].figures.area, again.points.filter((point) => point.figures).length]).toEqual([1, 3]);
});

test("the front is what nothing beats in all three costs", () => {
  const points = [
    [1, 9, 9],
    [5, 5, 9],
    [5, 5, 9],
    [6, 5, 9],
    [9, 9, 1],
  ].map(([area, timePerResult, latency], index) => ({ index, figures: { area, timePerResult, latency } }));
  expect(withFront({ points }).points.map((point) => point.pareto)).toEqual([true, true, true, false, true]);
});

test("names and values stay text in the page and in the CSV", async () => {
  const cwd = scratchFolder();
  const hostile = "=</title><script>alert('x')</script>";
  writeFileSync(join(cwd, "cells.lib"), neutralLibrary().replace("digitloom_neutral", '"=<b>cells</b>"'));
  const words = [
    "explore",
    "--unit=gf-mul",
    "--width=3",
    "--arch=parallel",
    "--poly=0xb",
    `--poly=${hostile}`,
    "--liberty=cells.lib",
    "--html=page.html",
    "--csv=points.csv",
  ];
  for (const _ of ["writes", "overwrites its own"]) expect((await digitloom(words, { cwd })).status).toBe(0);
  const page = readFileSync(join(cwd, "page.html"), "utf8");
  expect(page).not.toMatch(/<script|<b>|https?:/);
  expect(page).toContain("&#60;script&#62;");
  expect(page.match(/<circle/g)).toHaveLength(2);
  const cells = [...openTable(linesOf(readFileSync(join(cwd, "points.csv"), "utf8"))).rows].flatMap((row) => row.cells);
  expect(cells).toEqual(expect.arrayContaining([`poly=${hostile}`, "'=<b>cells</b>"]));
  expect(cells.filter((cell) => /^[=+@-]/.test(cell))).toEqual([]);
});

test.each([
  ["--unit add --width 8 --stages 0,x", /--stages: expected a whole number/],
  ["--unit add --width 8 --shard 3/2", /--shard: expected i\/n/],
  ["--unit add", /--width: add needs it/],
  ["--merge package.json", /not the whole output/],
])("explore %s is a wrong call", async (words, message) => {
  expect(await digitloom(`explore ${words}`)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test("a sweep on a device ranks by the mapped cells, with one job at a time", async () => {
  const words = "explore --unit add --width 64 --arch auto --device ecp5 --stages 1,4 --jobs 1 --json";
  const { library, timeUnit, points } = JSON.parse((await digitloom(words, { cwd: scratchFolder() })).stdout);
  const [one, four] = points.toSorted((a, b) => a.index - b.index).map(({ figures }) => figures);
  expect([library, timeUnit, one.area >= 64, four.period < one.period]).toEqual(["ecp5", "estimated ps", true, true]);
});
