import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { runProgram, scratchFolder } from "../testing/programs.js";
import { documentPaths } from "./doc-tables.js";

const documents = new Map(documentPaths().map((path) => [path, readFileSync(path, "utf8")]));
const proseOf = (path) => (documents.get(path) ?? "").replace(/^ *```.*?^ *```/gms, "");

/** As GitHub makes them: a heading that comes again gets a number. */
function anchorsOf(path) {
  const titles = [...proseOf(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
  const numbered = titles.map((title, index) => {
    const earlier = titles.slice(0, index).filter((other) => other === title).length;
    return earlier ? `${title}-${earlier}` : title;
  });
  return [...numbered, ...[...proseOf(path).matchAll(/<a id="(.*?)">/g)].map(([, id]) => id)];
}

const links = [...documents.keys()].flatMap((path) =>
  [...proseOf(path).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)/g)].map(([, file, anchor]) => ({
    path,
    target: file ? join(dirname(path), file) : path,
    anchor,
  })),
);

test("links between documents lead somewhere", () => {
  const anchors = new Map([...documents.keys()].map((path) => [path, anchorsOf(path)]));
  expect(links.length).toBeGreaterThan(100);
  expect(
    links.filter(({ target, anchor }) => !existsSync(target) || (anchor && !anchors.get(target)?.includes(anchor))),
  ).toEqual([]);
});

test("the package holds every document, and all that they link to", async () => {
  // Packed in a copy without scripts, since `prepare` would rebuild the dist/ that other tests are reading.
  const cwd = scratchFolder();
  const { scripts, ...manifest } = JSON.parse(readFileSync("package.json", "utf8"));
  writeFileSync(join(cwd, "package.json"), JSON.stringify(manifest));
  const needed = [...new Set([...documents.keys(), ...links.map(({ target }) => target)])];
  for (const path of needed) cpSync(path, join(cwd, path));
  const { stdout } = await runProgram("npm", ["pack", "--dry-run", "--json"], { cwd });
  const packed = Object.values(JSON.parse(stdout))[0].files.map(({ path }) => path);
  expect(needed.filter((path) => !packed.includes(path))).toEqual([]);
});

test("the README and the guides keep to 18,000 words", () => {
  const guides = [...documents].filter(([path]) => /^(README|docs\/(?!api\.|units\.)[^/]+)\.md$/.test(path));
  expect(guides.length).toBeGreaterThan(10);
  expect(guides.flatMap(([, text]) => text.match(/\S+/g)).length).toBeLessThanOrEqual(18_000);
});
