import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { catalog } from "../generators/catalog.js";
import { documentPaths, refreshed } from "./doc-tables.js";

const documents = new Map(documentPaths().map((path) => [path, readFileSync(path, "utf8")]));

test("the generated tables are current (else run `npm run docs`)", () => {
  expect(refreshed(documents)).toEqual(documents);
});

test("every unit has its tables on one page", () => {
  const pagesOf = (unit) => [...documents.values()].filter((text) => text.includes(`generated: unit ${unit.name} -->`));
  expect(catalog.filter((unit) => pagesOf(unit).length !== 1).map((unit) => unit.name)).toEqual([]);
});

test("links between documents lead somewhere", () => {
  const links = [...documents].flatMap(([path, text]) =>
    [...text.matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, target]) => join(dirname(path), target)),
  );
  expect(links.length).toBeGreaterThan(0);
  expect(links.filter((target) => !existsSync(target))).toEqual([]);
});
