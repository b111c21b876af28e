import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { digitloom, scratchFolder } from "../testing/programs.js";
import { readProject } from "./project.js";
import { projectSchema } from "./project-schema.js";

const PROJECT = `{
  "version": 1,
  "cores": {
    /* an adder */
    "one": {
      "unit": "add",
      "width": 8,
      "carry-in": true,
    },
    "two": { "unit": "bcd-add", "width": 8, "split": true, "out": "other place" }, // and more
  },
}`;

function projectWith(text) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "digitloom.json"), text);
  return cwd;
}

test("build writes every core once, and --check sees what is stale", async () => {
  const cwd = projectWith(`\ufeff${PROJECT.replaceAll("\n", "\r\n")}`);
  const [one, part] = [join(cwd, "out/one.v"), join(cwd, "other place/two__carry_tree.v")];
  expect((await digitloom("build --check", { cwd })).status).toBe(1);
  expect(existsSync(one)).toBe(false);
  expect((await digitloom("build", { cwd })).status).toBe(0);
  expect(readFileSync(one, "utf8")).toContain("input wire cin");
  expect((await digitloom("build --check", { cwd })).stdout).toBe("one: up to date\ntwo: up to date\n");

  const { mtimeMs } = statSync(one);
  appendFileSync(part, "// edited\n");
  rmSync(join(cwd, "other place/two.f"));
  expect(await digitloom("build --check", { cwd })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/two: stale .*two__carry_tree\.v, .*two\.f\n/),
  });
  expect((await digitloom(["build", "--project", join(cwd, "digitloom.json")])).status).toBe(0);
  expect([statSync(one).mtimeMs, readFileSync(part, "utf8").includes("edited")]).toEqual([mtimeMs, false]);
  expect((await digitloom("check", { cwd })).stdout).toMatch(/2 passed, 0 failed/);
});

test.each([
  [
    '"width": 8,\n',
    '"width": "8",\n',
    /line 7: core "one", key "width": expected a whole number from 1 to 4096, got "8"/,
  ],
  [
    '"width": 8,\n',
    '"widht": 8,\n',
    /line 7: core "one", key "widht": add has no such option\. Did you mean "width"\?/,
  ],
  ['"width": 8,\n', "\n", /line 5: core "one", key "width": add needs it/],
  ['"width": 8,\n', '"width": 8, "width": 9,\n', /line 7: core "one" has "width" twice/],
  ['"width": 8,\n', '"width": 8\n', /line 8: this is not JSON: comma expected/],
  ['"carry-in": true', '"carryIn": null', /line 8: core "one", key "carryIn": expected true or false, got null/],
  ['"carry-in": true', '"tagWidth": 2', /line 8: core "one", key "tagWidth": needs "interface" stream/],
  ['"add"', '"ad"', /line 6: core "one", key "unit": .*Did you mean add\?/],
  ['"one"', '"wire"', /line 5: core "wire", key "name": "wire" is a Verilog/],
  ['"version": 1', '"version": 2', /line 2: key "version": this digitloom reads version 1, not 2/],
  ['"cores"', '"core"', /line 3: there is no key "core"\. Did you mean cores\?/],
  [PROJECT, "", /line 1: this is not JSON/],
  [PROJECT, "[]", /line 1: the file must be an object/],
])("%j as %j is refused with its place", async (from, to, message) => {
  await expect(readProject(join(projectWith(PROJECT.replace(from, to)), "digitloom.json"))).rejects.toThrow(message);
});

test("nothing is written if one core cannot be", async () => {
  const cwd = projectWith(PROJECT.replace('"two"', '"one_tb"').replace(', "out": "other place"', ""));
  expect(await digitloom("build", { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/one and one_tb would both write/),
  });
  expect(readdirSync(cwd)).toEqual(["digitloom.json"]);
});

test("the schema offers each unit's own options", () => {
  const { properties } = projectSchema();
  const adder = properties.cores.additionalProperties.oneOf.find((core) => core.properties.unit.const === "add");
  expect(adder).toMatchObject({
    required: ["unit", "width"],
    additionalProperties: false,
    properties: { carryIn: {}, stages: {} },
  });
});
