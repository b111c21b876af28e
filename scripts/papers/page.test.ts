import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { citationOf, PAGE, pageOf, sectionOf, sectionsIn } from "./page.js";
import { STUDIES } from "./studies/index.js";
import { noWorse, verdictOnPaper } from "./study.js";

const studies = Object.values(STUDIES).flat();

test("the page has a section for each of 22 papers, and its summary is theirs (else run `npm run papers`)", () => {
  const page = readFileSync(PAGE, "utf8");
  const sections = sectionsIn(page);
  expect(new Set(studies.map(citationOf)).size).toBe(22);
  expect([...sections.keys()]).toEqual(studies.map(({ title }) => title));
  expect(pageOf([...sections.values()])).toBe(page);
  expect(page).not.toMatch(/(does not hold|cannot be compared) \|$/m);
});

test.each([
  [[true, true, undefined], "holds"],
  [[true, false], "holds in part"],
  [[false, true], "does not hold"],
  [[undefined, true], "cannot be compared"],
])("claims that hold as %j give the verdict: %s", (claims, verdict) => {
  const findings = claims.map((holds) => ({ claim: "A claim.", ours: "1", holds, reason: "why" }));
  expect(verdictOnPaper(findings)).toBe(verdict);
  const page = pageOf([sectionOf(studies[0], findings, [], "")]);
  expect(page).toContain(`| ${studies[0].authors} | ${verdict} | ${claims.filter(Boolean).length} of`);
});

test("a figure may be a little worse than the paper's, but a gain must remain one", () => {
  expect([noWorse(1.08, 1.04), noWorse(1.1, 1.04), noWorse(0.99, 0.97), noWorse(1, 0.97)]).toEqual([
    true,
    false,
    true,
    false,
  ]);
});
