import { describe, expect, test } from "vitest";
import { rtlFiles } from "../emit/rtl-files.js";
import { generateCore } from "../flow/generate.js";
import { coreFor } from "../flow/request.js";
import { expectClean } from "../testing/cores.js";
import { inWorkspace } from "../tools/process.js";
import { describeOptions } from "../unit/options.js";
import { catalog } from "./catalog.js";

// Most of the time goes to the tools, so several cores are checked at once.
describe.concurrent.each(catalog.map((unit) => [unit.name, unit]))("%s", (_, unit) => {
  test.each(unit.sweep)("%j is lint-clean and right", async (options) => {
    await expectClean({ unit, ...options }, { vectors: 24 });
  });

  test("the sweep reaches every architecture", () => {
    const arch = describeOptions(unit.options).find(({ key }) => key === "arch");
    const swept = new Set(unit.sweep.map((options) => options.arch ?? arch?.default));
    expect([...swept].sort()).toEqual([...(arch?.choices ?? [undefined])].sort());
  });

  test("the test bench of a tagged stream passes in plain Icarus", async () => {
    const { files } = generateCore(coreFor({ unit, ...unit.sweep.at(-1), interface: "stream", tagWidth: 3 }));
    const printed = await inWorkspace(undefined, async (workspace) => {
      const sources = files.filter(({ name }) => name.endsWith(".v"));
      for (const { name, text } of sources) workspace.write(name, text);
      expect(await workspace.run("iverilog", ["-g2005", "-Wall", ...sources.map(({ name }) => name)])).toBe("");
      return workspace.run("vvp", ["a.out"]);
    });
    expect(printed).toMatch(/^PASS /);
  });
});

test("cores compile together, and the same options give the same bytes", async () => {
  const requests = catalog.flatMap((unit) => unit.sweep.slice(-2).map((options) => ({ unit, ...options })));
  const files = requests.map((request) => rtlFiles(coreFor(request))[0]);
  expect(requests.map((request) => rtlFiles(coreFor(request))[0])).toEqual(files);
  expect(new Set(files.map(({ name }) => name)).size).toBe(files.length);
  await inWorkspace(undefined, async (workspace) => {
    for (const { name, text } of files) workspace.write(name, text);
    expect(await workspace.run("iverilog", ["-g2005", "-Wall", "-tnull", ...files.map(({ name }) => name)])).toBe("");
  });
});
