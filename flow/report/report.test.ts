import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { digitloom, scratchFolder } from "../../testing/programs.js";
import { coreFor } from "../request.js";
import { reporter } from "./index.js";
import { readLiberty } from "./liberty.js";
import { neutralLibrary } from "./neutral-library.js";

const report = (request, settings = {}) => reporter(settings).measure(coreFor(request));
const adder = { unit: "add", width: 32 };

test("the units of comparison are read from the library", () => {
  const { driver, load, nand2Area, fo4, flipFlops } = readLiberty(neutralLibrary());
  expect({ driver, load, nand2Area, flipFlops }).toEqual({
    driver: "BUF_X2",
    load: 4,
    nand2Area: 1,
    flipFlops: new Set(["DFF", "DFFR"]),
  });
  expect(fo4).toBeCloseTo(100);
});

test("a library may have comments, braces on their own lines and CRLF; its forbidden cells are left out", () => {
  const text = neutralLibrary()
    .replace("cell (NAND3_X1) {", '/* cell (gone) { */ cell ("NAND3_X1")\n  {\n dont_use : true\n')
    .replaceAll("\n", "\r\n");
  const library = readLiberty(text);
  expect([library.areas.has("NAND3_X1"), library.text.includes("NAND3_X1"), library.areas.get("NAND4_X1")]).toEqual([
    false,
    false,
    2,
  ]);
});

test.each([false, true])("mapping (bundled Yosys: %s) keeps the architecture", async (bundled) => {
  const [ripple, fast] = await Promise.all(
    ["ripple", "kogge-stone"].map((arch) => report({ ...adder, arch }, { bundled })),
  );
  expect(fast.delayFo4).toBeLessThan(ripple.delayFo4 / 3);
  expect(fast.areaNand2).toBeGreaterThan(1.5 * ripple.areaNand2);
  expect(fast.tool).toMatch(bundled ? /^Yosys [\d.]+ \(bundled\)$/ : /^Yosys [\d.]+\S*$/);
  expect(ripple.criticalPath.map(({ signal }) => signal)).toEqual([
    expect.stringMatching(/^[ab]\[[01]\]$/),
    ...ripple.criticalCells,
    expect.stringMatching(/3[12]/),
  ]);
  expect(ripple.criticalPath.at(-1).arrival).toBe(ripple.delayFo4);
  expect(ripple.modelPath.map(({ signal }) => signal)).toEqual(
    expect.arrayContaining(["carry_2", "carry_16", "carry_31", "y"]),
  );
});

test("a user's library is used from any path, and named in the report", async () => {
  const liberty = join(scratchFolder(), "my; cells.lib");
  writeFileSync(liberty, neutralLibrary().replace("digitloom_neutral", "mine").replace('"1ns"', '"100ps"'));
  const figures = await report({ ...adder, stages: 1, reset: "async" }, { liberty });
  expect(figures).toMatchObject({ library: "mine", flipFlops: 33 });
  expect(figures.delayPs / figures.delayFo4).toBeCloseTo(10, 0);
  expect(figures.fo4Ps).toBeCloseTo(10);
});

test("the family follows from the device, and a DSP block that nextpnr cannot time gets no Fmax", async () => {
  const figures = await report({ unit: "mul", width: 16, device: "ice40-up" });
  expect(figures).toMatchObject({ library: "ice40", dsp: 1, note: expect.stringMatching(/does not time/) });
  expect([figures.fmax, figures.estimate.mhz < 100]).toEqual([undefined, true]);
});

test.each([
  ["--device xilinx7 --fpga ice40", /built for the xilinx7/],
  ["--netlist gates.v", /needs --liberty/],
  ["--seeds 0", /--seeds: expected a whole number/],
  ["--fpga ice4", /Did you mean ice40\?/],
  ["--liberty missing.lib", /--liberty: cannot read "missing.lib": no such file/],
  ["--liberty package.json", /is no usable Liberty file/],
  ["--liberty package.json --fpga ecp5", /either it or --fpga/],
])("report %s is a wrong call", async (words, message) => {
  expect(await digitloom(`report --unit add --width 8 ${words}`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

test("a library may be gzipped and in several files, with flip-flops that invert", async () => {
  const folder = scratchFolder();
  const text = neutralLibrary().replaceAll('next_state : "D"', 'next_state : "!D"');
  const [start, split] = [text.indexOf("  cell ("), text.indexOf("  cell (NAND2_X1")];
  const liberty = [join(folder, "inverters.lib.gz"), join(folder, "others.lib")];
  writeFileSync(liberty[0], gzipSync(`${text.slice(0, split)}}\n`));
  writeFileSync(liberty[1], text.slice(0, start) + text.slice(split));
  const flags = liberty.flatMap((path) => ["--liberty", path]);
  const { stdout } = await digitloom([..."report --unit add --width 8 --stages 1 --json".split(" "), ...flags]);
  expect(JSON.parse(stdout)).toMatchObject({ flipFlops: 9, cells: { DFF: 9 } });
  expect(() => reporter({ liberty: liberty[0] })).toThrow(/repeat --liberty/);
  writeFileSync(liberty[1], text.slice(0, -200));
  expect(() => reporter({ liberty })).toThrow(/others\.lib.*it is truncated/);
});

test("one cell may tie both high and low", async () => {
  const liberty = join(scratchFolder(), "cells.lib");
  const pins = 'pin (HI) { direction : output; function : "1"; } pin (LO) { direction : output; function : "0"; }';
  writeFileSync(liberty, neutralLibrary().replace("  cell (", `  cell (conb) { area : 1; ${pins} }\n$&`));
  const request = { unit: "expr", inputs: "a:u3", expr: "y = 4*a + 1" };
  const { netlist } = await report(request, { liberty, netlist: true });
  expect(netlist.match(/(?<=conb \S+ +\(\s+\.)(HI|LO)/g).sort()).toEqual(["HI", "LO"]);
});
