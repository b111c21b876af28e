import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { catalog } from "../generators/catalog.js";
import { documentPaths, refreshed } from "./doc-tables.js";

const documents = new Map(documentPaths().map((path) => [path, readFileSync(path, "utf8")]));

test("the generated tables are current (else run `npm run docs`)", () => {
  expect(refreshed(documents)).toEqual(documents);
});

test("every unit has its tables on one page", () => {
  const pagesOf = (unit) =>
    [...documents.values()].filter((text) => text.includes(`\n<!-- generated: unit ${unit.name} -->`));
  expect(catalog.filter((unit) => pagesOf(unit).length !== 1).map((unit) => unit.name)).toEqual([]);
});
