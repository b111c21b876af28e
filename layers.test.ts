import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, test } from "vitest";
import { VERSION } from "./emit/version.js";

const BELOW_GENERATORS = ["blocks", "netlist", "models", "math"];
const MAY_IMPORT = {
  cli: ["flow", "sim", "emit", "generators", ...BELOW_GENERATORS],
  flow: ["sim", "emit", "generators", ...BELOW_GENERATORS],
  sim: ["emit", "generators", ...BELOW_GENERATORS],
  emit: ["generators", ...BELOW_GENERATORS],
  generators: BELOW_GENERATORS,
  blocks: ["netlist", "math"],
  netlist: ["math"],
  models: ["math"],
  math: [],
};
const MAY_USE_NODE = ["cli", "flow", "sim"];

test.each(Object.keys(MAY_IMPORT))("%s imports only what lies below it", (folder) => {
  const files = readdirSync(folder, { recursive: true }).filter((name) => /(?<!\.test)\.ts$/.test(name));
  const isAllowed = (path, target) => {
    if (target.startsWith("node:")) return MAY_USE_NODE.includes(folder);
    return (
      !target.startsWith(".") || [folder, ...MAY_IMPORT[folder]].includes(join(dirname(path), target).split(sep)[0])
    );
  };
  const breaches = files.flatMap((name) => {
    const path = join(folder, name);
    const targets = [...readFileSync(path, "utf8").matchAll(/(?:from |import\()"([^"]+)"/g)].map(
      ([, target]) => target,
    );
    return targets.filter((target) => !isAllowed(path, target)).map((target) => `${path} imports ${target}`);
  });
  expect(files.length).toBeGreaterThan(0);
  expect(breaches).toEqual([]);
});

test("the version in the headers is the package's", () => {
  expect(VERSION).toBe(JSON.parse(readFileSync("package.json", "utf8")).version);
});
