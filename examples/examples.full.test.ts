import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { neutralLibrary } from "../flow/report/neutral-library.js";
import { COMMAND, ROOT, runProgram, scratchFolder } from "../testing/programs.js";

/** A copy of the example, and a way to run programs in it that must succeed. */
function example(name) {
  const cwd = scratchFolder();
  cpSync(join(ROOT, "examples", name), cwd, { recursive: true });
  symlinkSync(COMMAND, join(cwd, "digitloom.js"));
  const run = async (program, ...args) => {
    const { status, stdout, stderr } = await runProgram(program, args, {
      cwd,
      env: { DIGITLOOM: "node digitloom.js" },
    });
    expect(status, stdout + stderr).toBe(0);
    return stdout;
  };
  return { cwd, run };
}

test("make simulates again only the core that changed", async () => {
  const { cwd, run } = example("project");
  const simulated = async () => (await run("make")).match(/(?<=^PASS )\w+/gm) ?? [];
  expect(await simulated()).toEqual(["price_adder", "aes_multiplier"]);
  expect(await simulated()).toEqual([]);
  const project = join(cwd, "digitloom.json");
  writeFileSync(project, readFileSync(project, "utf8").replace('"stages": 2', '"stages": 3'));
  expect(await simulated()).toEqual(["price_adder"]);
  expect(await run("make", "check")).toMatch(/2 passed, 0 failed/);
});

test("two cores in a top module meet their clock on an iCE40", async () => {
  expect(await example("fpga").run("sh", "run.sh")).toMatch(/Max frequency .* MHz \(PASS at 50/);
});

test("the RISC-V execute stage passes its test bench, which notices a flush that is left out", async () => {
  const { cwd, run } = example("risc-v");
  expect(await run("sh", "run.sh")).toMatch(/PASS: 84 instructions/);
  const stage = join(cwd, "execute.v");
  writeFileSync(stage, readFileSync(stage, "utf8").replaceAll(".flush(flush)", ".flush(1'b0)"));
  await expect(run("sh", "run.sh")).rejects.toThrow(/FAIL/);
});

test("a core that is mapped to cells still verifies", async () => {
  const { cwd, run } = example("asic");
  writeFileSync(join(cwd, "some cells.lib"), neutralLibrary());
  expect(await run("sh", "run.sh", "some cells.lib")).toMatch(/product: PASS/);
  expect(readFileSync(join(cwd, "gates.v"), "utf8")).toMatch(/XOR2_X1 /);
});

test("a filter that is designed with its Python model is checked against it", async () => {
  const { cwd, run } = example("python");
  expect(await run("python3", "design.py")).toMatch(/8 bits: .*\n10 bits: .*\n12 bits: .*\n.*PASS: 400 vectors/);
  const model = join(cwd, "rtl/low_pass.py");
  expect(readFileSync(model, "utf8")).toContain("--tap-format s12.11");
});

test("a quantised layer has the same bits in Python and in the RTL", async () => {
  const { run } = example("layer");
  expect(await run("python3", "layer.py")).toMatch(/within \d\.\d% of the unquantised layer\n.*PASS: 128 vectors/);
});

test("a user's unit generates and verifies", async () => {
  const source = join(ROOT, "examples/own-unit/absolute-difference.js");
  expect((await runProgram(process.execPath, [source, scratchFolder()])).stdout).toMatch(
    /abs_diff_24_stream_stages2\.v\n[\s\S]*PASS: 1000/,
  );
});

test("the manual shows the composed example as it is", () => {
  const [manual, example] = ["docs/adding-a-unit.md", "examples/mac.js"].map((path) =>
    readFileSync(join(ROOT, path), "utf8"),
  );
  expect(manual).toContain(example);
});
