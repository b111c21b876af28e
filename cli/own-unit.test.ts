import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { COMMAND, digitloom, ROOT, runProgram, scratchFolder } from "../testing/programs.js";

const DOUBLE = `import { defineUnit, equal, concat, LOW, integerOption, place } from "digitloom";
export default defineUnit({
  name: "double", summary: "twice a number", options: { width: integerOption(1, 64, "its bits") }, sweep: [{ width: 3 }],
  contract: ({ width }) => ({
    description: "y = 2a.", inputs: [{ name: "a", width, meaning: "" }], outputs: [{ name: "y", width: width + 1, meaning: "" }],
    model: { expect: ({ a }) => ({ y: 2n * a }), specification: { holds: ({ a }, { y }) => equal(y, concat(a, LOW)) } },
  }),
  design: ({ width }) => ({ kind: "feed-forward", circuit: ({ a }) => place("add", { width }, { a, b: a }) }),
});`;

/** No digitloom is installed in it. */
function folderWith(files) {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, "my units"));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  return cwd;
}

test.each([
  ["describe ./u.mjs", /twice a number/],
  ["generate --unit ./u.mjs --help", /its bits/],
  ["verify --unit=u.mjs --width 4", /PASS/],
  ["run --unit ./u.mjs --width 4 a=7", /14/],
  ["check --unit ./u.mjs --all --vectors 8", /2 passed/],
  ["prove --unit ./u.mjs --width 4 --stages 1", /: proved/],
  ["report --unit ./u.mjs --width 4 --stages 1", /NAND2/],
  ["explore --unit ./u.mjs --width 4 --stages 1,2", /stages=2/],
])("%s", async (words, printed) => {
  expect(await digitloom(words, { cwd: folderWith({ "u.mjs": DOUBLE }) })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(printed),
  });
});

test("the project file takes a module, and the line in the header remakes the same bytes", async () => {
  const unit = "./my units/двойка's.mjs";
  const source = DOUBLE.replace('"digitloom"', JSON.stringify(pathToFileURL(join(ROOT, "dist/index.js"))));
  const cwd = folderWith({
    [unit]: source,
    "digitloom.json": JSON.stringify({ version: 1, cores: { twice: { unit, width: 5 } } }),
  });
  expect((await digitloom(["build", "--project", join(cwd, "digitloom.json")])).status).toBe(0);
  const verilog = readFileSync(join(cwd, "out/twice.v"), "utf8");
  const [, words] = /Remake with: digitloom (.*)/.exec(verilog);
  expect((await runProgram("sh", ["-c", `node "$0" ${words} --out -`, COMMAND], { cwd })).stdout).toBe(verilog);
});

test.each([
  ["gone.mjs", "", /there is no file "gone.mjs"/],
  ["u.mjs", "export const unit = 1;", /has no default export/],
  ["u.mjs", "export default { name: 'x' };", /has no options/],
  ["u.mjs", "export default {", /cannot load "u.mjs": SyntaxError/],
  ["u.mjs", DOUBLE.replace("b: a", "bb: a"), /add has no input bb/],
])("a faulty module is a wrong call, with no stack trace: %#", async (path, text, message) => {
  const { status, stderr } = await digitloom(`generate --unit ${path} --width 4`, {
    cwd: folderWith({ "u.mjs": text }),
  });
  expect([status, stderr.trim().split("\n")]).toEqual([2, [expect.stringMatching(message)]]);
});

test("a module gets the running copy of digitloom/blocks too", async () => {
  const source = DOUBLE.replace(
    'place("add", { width }, { a, b: a })',
    "({ y: Fixed.of(a).times(3).minus(Fixed.of(a)).word(width + 1) })",
  );
  const cwd = folderWith({ "u.mjs": `import { Fixed } from "digitloom/blocks";\n${source}` });
  expect((await digitloom("verify --unit ./u.mjs --width 4", { cwd })).stdout).toMatch(/PASS/);
});

test("the example passes check wherever it is copied", async () => {
  const cwd = folderWith({ "package.json": '{"type": "module"}' });
  copyFileSync(join(ROOT, "examples/mac.js"), join(cwd, "mac.js"));
  expect((await digitloom("check --unit ./mac.js --stages 8 --vectors 200", { cwd })).status).toBe(0);
});

test.each([
  ['kind: "feed-forward"', 'kind: "iterative", latency: NaN', "design.latency must be a whole number of clocks"],
  ['kind: "feed-forward"', 'kind: "iterative", latency: { min: 3, max: 2 }', 'not {"min":3,"max":2}'],
  ['kind: "feed-forward"', 'kind: "stream", latency: 1, interval: 1', "design.capacity must be"],
  ['kind: "feed-forward"', 'kind: "pipelined"', "design.kind must be one of feed-forward, iterative"],
  ["model: {", "model: { corners: [],", "contract.model.corners must be a function, not []"],
  ["width: width + 1", "width: width / 3", "contract.outputs.0.width must be a whole number"],
])("a wrong declaration is refused by name: %#", async (from, to, message) => {
  const cwd = folderWith({ "u.mjs": DOUBLE.replace(from, to) });
  expect(await digitloom("verify --unit ./u.mjs --width 4", { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
