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

const anchorsOf = (text = "") =>
  [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test("links between documents lead somewhere", () => {
  const links = [...documents].flatMap(([path, text]) =>
    [...text.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)/g)].map(([, file, anchor]) => ({
      path,
      target: file ? join(dirname(path), file) : path,
      anchor,
    })),
  );
  expect(links.length).toBeGreaterThan(0);
  expect(
    links.filter(
      ({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(documents.get(target)).includes(anchor)),
    ),
  ).toEqual([]);
});
