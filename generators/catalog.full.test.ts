import { describe, expect, test } from "vitest";
import { rtlFiles } from "../emit/rtl-files.js";
import { generateCore } from "../flow/generate.js";
import { coreFor } from "../flow/request.js";
import { groupBy } from "../math/lists.js";
import { expectClean, expectVerified } from "../testing/cores.js";
import { requireTool } from "../tools/find.js";
import { inWorkspace } from "../tools/process.js";
import { runYosys } from "../tools/yosys.js";
import { catalog } from "./catalog.js";

const typicalCores = catalog.flatMap((unit) =>
  [...groupBy(unit.sweep, (options) => options.arch)].map(([, [options]]) => ({ unit: unit.name, ...options })),
);

describe.each(typicalCores)("%j", (request) => {
  test("goes through Yosys with no latch, loop or undriven wire", async () => {
    const core = coreFor({ ...request, interface: "stream" });
    const script = `read_verilog core.v\nhierarchy -check -top ${core.name}\nproc\nflatten\ncheck -assert\nselect -assert-none t:*latch*`;
    const { log } = await runYosys(
      { script, files: { "core.v": rtlFiles(core)[0].text }, outputs: [] },
      requireTool("yosys"),
    );
    expect(log).toContain("Found and reported 0 problems");
  });

  test("is right in Verilator", async () => {
    await expectVerified(request, { sim: "verilator" });
  });
});

describe.concurrent.each(catalog.map((unit) => [unit.name, unit]))("%s", (_, unit) => {
  test.each(unit.sweep)("%j is lint-clean and right", async (options) => {
    await expectClean({ unit, ...options }, { vectors: 24 });
  });

  test("the test bench of a tagged stream passes in plain Icarus", async () => {
    const request = { unit, ...unit.sweep.at(-1), interface: "stream" };
    // Where the rate changes, no result has an input of its own to take a tag from.
    const { files } = generateCore(coreFor({ ...request, tagWidth: coreFor(request).contract.rate ? 0 : 3 }));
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
