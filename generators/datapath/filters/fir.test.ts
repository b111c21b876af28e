import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { timingTextOf } from "../../../emit/manifest.js";
import { coreFor } from "../../../flow/request.js";
import { generate, run } from "../../../index.js";
import { range } from "../../../math/lists.js";
import { Random } from "../../../math/random.js";
import { evaluateRows } from "../../../testing/circuits.js";
import { expectClean } from "../../../testing/cores.js";
import { digitloom, scratchFolder } from "../../../testing/programs.js";

const fir = (taps, more = {}) => ({ unit: "fir", inFormat: "s6", taps: `${taps}`, ...more });
const random = new Random(5);
const HALF = range(24).map(() => random.between(-30000, 30000));
const rowsOf = (request) =>
  coreFor(request).circuit.wordLevel.nodes.flatMap(({ op }) => (op.kind === "sum" ? op.terms : [])).length;

test.each(["asic", "fpga"])("a long symmetric filter is right for %s", (target) => {
  const { circuit, contract } = coreFor(fir([...HALF, ...HALF.toReversed()], { target, outFormat: "s22" }));
  const { trials, results } = contract.model.sequence(new Random(1), 160);
  const rows = trials.map(({ inputs }) => ({ ...inputs, en: 1n }));
  expect(evaluateRows(circuit.module, rows)).toEqual(results);
});

test("the second half of a symmetric filter costs only its additions", () => {
  expect(rowsOf(fir([...HALF, ...HALF.toReversed()]))).toBe(rowsOf(fir(HALF)) + 2 * HALF.length);
});

test.each(["3", "3,0,0", "0,0,1"])("the taps %s make a filter too", async (taps) => {
  await expectClean(fir(taps), { vectors: 12 });
});

test("run gives the taps back for an impulse", async () => {
  const { outputs, fault } = await run(fir("3,-0.5,1", { stages: 1 }), { x: "1,0,0,0" });
  expect([outputs.y.replace(/ \(\w+\)/g, ""), fault]).toEqual(["3, -0.5, 1, 0", undefined]);
});

test("taps and formulas come from files and the project file, and samples from a file", async () => {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, "sub"));
  const cores = {
    listed: { unit: "fir", inFormat: "s8", taps: [1, 0.5] },
    filed: { unit: "fir", inFormat: "s8", taps: "@taps.txt" },
    lines: { unit: "expr", inputs: "a:s8", expr: ["t = a--1", "y = t*t"] },
  };
  const files = {
    "sub/taps.txt": "1.0e+00\n5.0e-01\n",
    "sub/p.json": JSON.stringify({ version: 1, cores }),
    "x.csv": "x,y\n2,2\n1,2\n0,1\n",
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  expect((await digitloom("build --project sub/p.json", { cwd })).status).toBe(0);
  const optionsOf = (name) => JSON.parse(readFileSync(join(cwd, `sub/out/${name}.json`), "utf8")).options;
  expect([optionsOf("listed").taps, optionsOf("filed").taps, optionsOf("lines").expr]).toEqual([
    "1,0.5",
    "1,0.5",
    "t = a--1;y = t*t",
  ]);
  const { status, stdout } = await digitloom("verify --unit fir --in-format s8 --taps @sub/taps.txt --from x.csv", {
    cwd,
  });
  expect([status, stdout]).toEqual([1, expect.stringMatching(/FAIL[\s\S]*0\.5/)]);
});

test("the datasheet has the response of the taps as rounded", () => {
  const { text } = generate(fir("0.3,0.3", { tapFormat: "s4.2" })).files.find(({ name }) => name.endsWith(".md"));
  expect(text).toMatch(/0\.25, 0\.25[\s\S]*-6\.02 dB at 0 and nil at 0\.5[\s\S]*-15 dB \|#{45}o{7}\n/);
});

test("a filter with no stages is not called combinational, since it has a clock", () => {
  expect(timingTextOf(coreFor(fir("1,2")))).toBe("latency 0 clocks, a result every clock");
});
