// Measures the papers' claims, and rewrites docs/papers.md. Given names of files in papers/studies, it does only those.

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { Lab, synthesisTool } from "./papers/lab.js";
import { PAGE, pageOf, sectionOf, sectionsIn } from "./papers/page.js";
import { STUDIES } from "./papers/studies/index.js";

const chosen = process.argv.slice(2);
const unknown = chosen.filter((name) => !Object.hasOwn(STUDIES, name));
if (unknown.length > 0) {
  console.error(`no such group of papers: ${unknown.join(", ")}. There are: ${Object.keys(STUDIES).join(", ")}.`);
  process.exit(2);
}

const titles = Object.values(STUDIES).flatMap((studies) => studies.map(({ title }) => title));
for (const [group, studies] of Object.entries(STUDIES)) {
  if (chosen.length > 0 && !chosen.includes(group)) continue;
  for (const study of studies) {
    console.log(study.title);
    const lab = new Lab();
    const findings = await study.findings(lab);
    for (const { claim, holds, reason } of findings)
      if (!holds && !reason) console.warn(`  no reason is given why this does not hold: ${claim}`);
    const sections = sectionsIn(existsSync(PAGE) ? readFileSync(PAGE, "utf8") : "");
    sections.set(study.title, sectionOf(study, findings, [...lab.commands], await synthesisTool()));
    writeFileSync(PAGE, pageOf(titles.flatMap((title) => sections.get(title) ?? [])));
  }
}
