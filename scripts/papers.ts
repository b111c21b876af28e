// Measures the papers' claims, and rewrites docs/papers.md. Given names of files in papers/studies, it does only those.

import { readFileSync, writeFileSync } from "node:fs";
import { measuredPage } from "./papers/measure.js";
import { entriesIn, PAGE } from "./papers/page.js";
import { STUDIES } from "./papers/studies/index.js";

const [chosen, groups] = [process.argv.slice(2), Object.keys(STUDIES)];
const unknown = chosen.filter((name) => !groups.includes(name));
if (unknown.length > 0) {
  console.error(`no such group of papers: ${unknown.join(", ")}. There are: ${groups.join(", ")}.`);
  process.exit(2);
}
writeFileSync(PAGE, await measuredPage(chosen.length > 0 ? chosen : groups, entriesIn(readFileSync(PAGE, "utf8"))));
