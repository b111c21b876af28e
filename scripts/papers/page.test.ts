import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { citationOf, entriesIn, entryOf, PAGE, pageOf, toolIn } from "./page.js";
import { STUDIES } from "./studies/index.js";
import { noWorse } from "./study.js";

const studies = Object.values(STUDIES).flat();

test("the page has a headline and a section for each of 22 papers (else run `npm run papers`)", () => {
  const page = readFileSync(PAGE, "utf8");
  const entries = entriesIn(page);
  expect(new Set(studies.map(citationOf)).size).toBe(22);
  expect([...entries.keys()]).toEqual(studies.map(({ title }) => title));
  expect(pageOf([...entries.values()], toolIn(page))).toBe(page);
});

test.each([
  [[true, false], "**holds** |"],
  [[false, true], "**does not hold**: why |"],
  [[undefined, true], "**cannot be compared**: why |"],
])("of claims that hold as %j, the first alone gives the verdict", (claims, verdict) => {
  const findings = claims.map((holds, index) => ({ claim: `Claim ${index}.`, ours: "1", holds, reason: "why" }));
  expect(entryOf(studies[0], findings).headline).toContain(`| Claim 0. | 1 | ${verdict}`);
});

test("a claim that does not hold needs a reason", () => {
  expect(() => entryOf(studies[0], [{ claim: "A claim.", ours: "1", holds: false }])).toThrow(/no reason/);
});

test.each([
  [0.905, 0.9, true],
  [0.92, 0.9, false],
  [0.945, 0.9, false],
  [1.043, 1.04, true],
  [1.08, 1.04, false],
  [1.04, 1, true],
  [1.06, 1, false],
])("the tolerance is of the claimed change: a ratio of %d for a claim of %d", (ours, papers, holds) => {
  expect(noWorse(ours, papers)).toBe(holds);
});
