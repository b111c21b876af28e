import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { synthesisTool } from "./lab.js";
import { measuredPage } from "./measure.js";
import { entriesIn, PAGE, toolIn } from "./page.js";
import { STUDIES } from "./studies/index.js";

const page = readFileSync(PAGE, "utf8");

test.for(Object.keys(STUDIES))("the page is what `npm run papers -- %s` makes", async (group, { skip }) => {
  skip((await synthesisTool()) !== toolIn(page), `the page's figures are those of ${toolIn(page)}`);
  expect(await measuredPage([group], entriesIn(page))).toBe(page);
});
