import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generate, generateWithCoverage, verify } from "../index.js";
import { editedRtl } from "../testing/cores.js";
import { digitloom, scratchFolder } from "../testing/programs.js";

const measured = async (request, settings) =>
  (await verify(request, { sim: "builtin", coverage: true, ...settings })).coverage;
const benchOf = ({ files }) => files.find(({ name }) => name.endsWith("_tb.v")).text;

test("a core with a history is measured too, and its real faults are not called redundant", async () => {
  const coverage = await measured({ unit: "fir", inFormat: "s4", taps: "1,2,-3" }, { vectors: 2 });
  expect(coverage.missed).toBeGreaterThan(10 * coverage.redundant);
  expect(coverage.share).toBe(coverage.exposed / (coverage.exposed + coverage.missed + coverage.undecided));
});

test("the faults are those of --rtl, and a wrong core has no coverage", async () => {
  const request = { unit: "add", width: 4, name: "adder" };
  const withSum = (sum) => {
    const path = join(scratchFolder(), "adder.v");
    writeFileSync(path, `module adder(input [3:0] a, b, output [4:0] y); assign y = ${sum}; endmodule\n`);
    return { rtl: [path], exhaustive: true };
  };
  const [plain, padded] = [
    await measured(request, withSum("a + b")),
    await measured(request, withSum("(a | a & b) + b")),
  ];
  expect(padded.redundant).toBeGreaterThanOrEqual(plain.redundant + 4);
  expect(
    await verify(request, { sim: "builtin", coverage: true, rtl: [editedRtl(request, " ^ ", " | ")] }),
  ).toMatchObject({ passed: false });
  expect(await measured(request, withSum("a - b"))).toBeUndefined();
});

test("--vectors sets the bench's count, tops up a covering set, and leaves the RTL alone", async () => {
  const request = { unit: "div", width: 4, arch: "restoring" };
  const [usual, counted] = [generate(request), generate(request, { vectors: 7 })];
  expect(benchOf(counted)).toMatch(/Remake with: .* --vectors 7\n.*: 7 vectors/s);
  expect(counted.verilog).toBe(usual.verilog);
  const covered = await generateWithCoverage(request, { vectors: 90 });
  expect(benchOf(covered)).toMatch(/Remake with: .* --coverage --vectors 90\n.*: 90 vectors/s);
  // A bench has no reset in mid-operation, which some faults of the control need.
  expect(covered.coverage.share).toBeGreaterThan(0.95);
  expect(() => generate(request, { vectors: 1e6 })).toThrow(/--vectors: a test bench holds at most/);
  expect(() => generate(request, { coverage: true })).toThrow(/generateWithCoverage/);
});

test("a project's cores take coverage and vectors, and a core with a history refuses coverage by its line", async () => {
  const cwd = scratchFolder();
  const build = (cores) => {
    writeFileSync(join(cwd, "digitloom.json"), JSON.stringify({ version: 1, cores }));
    return digitloom("build", { cwd });
  };
  expect((await build({ top: { unit: "add", width: 4, coverage: true, vectors: 20 } })).status).toBe(0);
  expect(readFileSync(join(cwd, "out/top_tb.v"), "utf8")).toContain("--coverage --vectors 20");
  const { stderr } = await build({ top: { unit: "fir", inFormat: "s4", taps: "1,2", coverage: true } });
  expect(stderr).toMatch(/line 1: core "top", key "coverage": the beats of fir depend on each other/);
});
