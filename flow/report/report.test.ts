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
  expect(ripple.criticalPath.map(({ signal }) => signal)).toEqual(
    expect.arrayContaining(["carry_2", "carry_16", "carry_31", "y"]),
  );
});

test("the default adder and multiplier beat Kogge-Stone and Dadda in area times delay", async () => {
  const cost = async (request) => report(request).then(({ areaNand2, delayFo4 }) => areaNand2 * delayFo4);
  expect(await cost(adder)).toBeLessThan(await cost({ ...adder, arch: "kogge-stone" }));
  expect(await cost({ unit: "mul", width: 16 })).toBeLessThan(await cost({ unit: "mul", width: 16, arch: "dadda" }));
});

test("a user's library is used from any path, and named in the report", async () => {
  const liberty = join(scratchFolder(), "my; cells.lib");
  writeFileSync(liberty, neutralLibrary().replace("digitloom_neutral", "mine").replace('"1ns"', '"100ps"'));
  const figures = await report({ ...adder, stages: 1, reset: "async" }, { liberty });
  expect(figures).toMatchObject({ library: "mine", flipFlops: 33 });
  expect(figures.delayPs / figures.delayFo4).toBeCloseTo(10, 0);
});

test("an 18-bit signed multiplier is one DSP block", async () => {
  expect(await report({ unit: "mul", width: 18, signed: true, target: "fpga" }, { fpga: "xilinx" })).toMatchObject({
    dsp: 1,
    luts: 0,
  });
});

test.each(["ice40", "ecp5"])("an adder for the %s uses its carry chain", async (fpga) => {
  const { carry, flipFlops } = await report({ ...adder, target: "fpga", stages: 1 }, { fpga, place: false });
  expect([carry >= 16, flipFlops]).toEqual([true, 33]);
});

test("an iCE40 report has a clock rate, or says why not", async () => {
  const words = "report --unit add --width 8 --target fpga --fpga ice40";
  expect((await digitloom(words)).stdout).toMatch(/^Fmax +[\d.]+ MHz \(hx8k, nextpnr-ice40/m);
  expect((await digitloom(words, { env: { PATH: "" } })).stdout).toMatch(
    /nextpnr-ice40 is not on PATH[\s\S]*\(bundled\), ice40/,
  );
});

test.each([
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
