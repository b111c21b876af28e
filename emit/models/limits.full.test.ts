import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generate } from "../../index.js";
import { digitloom, scratchFolder } from "../../testing/programs.js";

const FILTER = { unit: "fir", inFormat: "s8.7", outFormat: "s8.7", taps: "0.25,0.5,0.25" };

test("a project's keys give the files, and check runs the models on disk", async () => {
  const cwd = scratchFolder();
  const core = { ...FILTER, language: "vhdl", model: "python", assertions: true, interface: "axis", tlast: true };
  writeFileSync(join(cwd, "digitloom.json"), JSON.stringify({ version: 1, cores: { smooth: core } }));
  expect((await digitloom("build", { cwd })).status).toBe(0);
  expect(readFileSync(join(cwd, "out/smooth_assertions.sv"), "utf8")).toContain("s_axis_tlast");
  expect((await digitloom("check --vectors 20", { cwd })).stdout).toMatch(
    /in ghdl; the same bits from the model in Python/,
  );
  const path = join(cwd, "out/smooth.py");
  writeFileSync(path, readFileSync(path, "utf8").replace("following = (x, x_ago1)", "following = (x, x)"));
  expect(await digitloom("check --vectors 20", { cwd })).toMatchObject({ status: 1, stdout: /Python model's y/ });
});

test("the model of a huge core is refused, with the limit", () => {
  expect(() => generate({ unit: "sd4-mul", width: 256, model: "c" })).toThrow(
    /--model: a model has at most 150000 operations/,
  );
});
