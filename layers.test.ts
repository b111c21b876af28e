import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, test } from "vitest";
import { VERSION } from "./emit/version.js";

/** Each folder may import those that follow it. The mathematics, below the line, knows nothing of circuits. */
const CIRCUITS = [
  "cli",
  "flow",
  "proof",
  "sim",
  "testbench",
  "emit",
  "generators",
  "unit",
  "compile",
  "blocks",
  "netlist",
  "targets",
];
const MATHEMATICS = ["models", "formats", "math"];
const MAY_USE_NODE = ["cli", "flow", "proof", "sim", "tools"];
const MAY_IMPORT = {
  ...Object.fromEntries(
    CIRCUITS.map((folder, rank) => [
      folder,
      [...CIRCUITS.slice(rank), ...MATHEMATICS, ...(MAY_USE_NODE.includes(folder) ? ["tools"] : [])],
    ]),
  ),
  tools: ["tools"],
  ...Object.fromEntries(MATHEMATICS.map((folder, rank) => [folder, MATHEMATICS.slice(rank)])),
  netlist: ["netlist", "targets", "math"],
  targets: ["targets"],
  // The command hands the library to a user's unit.
  cli: ["index.js", "tools", ...CIRCUITS, ...MATHEMATICS],
  // The other face. Neither imports the other.
  playground: ["playground", "tools", ...CIRCUITS.slice(1), ...MATHEMATICS],
};

/** Every import in a folder's source, with relative ones resolved to a path from the project's root. */
function importsIn(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((name) => /(?<!\.test)\.tsx?$/.test(name));
  expect(files.length).toBeGreaterThan(0);
  return files.flatMap((name) => {
    const path = join(folder, name);
    return [...readFileSync(path, "utf8").matchAll(/(?:from |import\()"([^"]+)"/g)].map(([, target]) => {
      const isOwn = target.startsWith(".");
      return { path, isOwn, target: isOwn ? join(dirname(path), target) : target };
    });
  });
}

test.each(Object.keys(MAY_IMPORT))("%s imports only what lies below it", (folder) => {
  const isAllowed = ({ isOwn, target }) =>
    isOwn
      ? MAY_IMPORT[folder].includes(target.split(sep)[0])
      : !target.startsWith("node:") || MAY_USE_NODE.includes(folder);
  expect(importsIn(folder).filter((entry) => !isAllowed(entry))).toEqual([]);
});

test("a family reaches another only through its index, which lists its units", () => {
  const familyOf = (path) =>
    path.split(sep).length > 2 && path.startsWith("generators") ? path.split(sep)[1] : undefined;
  const breaches = importsIn("generators").filter(({ path, target }) => {
    const family = familyOf(target);
    return family !== undefined && family !== familyOf(path) && target !== join("generators", family, "index.js");
  });
  expect(breaches).toEqual([]);
});

test("the version in the headers is the package's", () => {
  expect(VERSION).toBe(JSON.parse(readFileSync("package.json", "utf8")).version);
});

test("no file imports itself by way of others", () => {
  const stem = (path) => path.replace(/\.\w+$/, "");
  let left = Object.keys(MAY_IMPORT)
    .flatMap(importsIn)
    .filter(({ isOwn }) => isOwn);
  // What remains, once no import leads to a file that imports nothing, lies on a circle or above one.
  for (let count = 0; count !== left.length; ) {
    const importing = new Set(left.map(({ path }) => stem(path)));
    count = left.length;
    left = left.filter(({ target }) => importing.has(stem(target)));
  }
  expect(left).toEqual([]);
});

test("no generator places pipeline registers, and no block reads a golden model", () => {
  const reaching = (from, to) => importsIn(from).filter(({ target }) => target.split(sep)[0] === to);
  expect([...reaching("generators", "compile"), ...reaching("blocks", "models")]).toEqual([]);
});
