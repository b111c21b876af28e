import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { families } from "../generators/catalog.js";
import { COMMAND, digitloom, runProgram, scratchFolder } from "../testing/programs.js";

const noTools = { PATH: "" };
const json = async (words, options) => JSON.parse((await digitloom(`${words} --json`, options)).stdout);

test("the main job writes its files and says so in a few lines", async () => {
  const cwd = scratchFolder();
  const { status, stdout } = await digitloom(
    "generate --unit gf-mul --width 163 --arch systolic --verify --vectors 6",
    { cwd },
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^gf_mul_163_systolic: .*\nfiles .*\ninputs +clk, rst, in_first, a, b\noutputs +out_first, y\ntiming +latency 325 .* clock 488.*\nverdict +PASS: 6 vectors in icarus.*\n$/,
  );
  const manifest = JSON.parse(readFileSync(join(cwd, "out/gf_mul_163_systolic.json"), "utf8"));
  expect(readdirSync(join(cwd, "out")).sort()).toEqual(manifest.files.toSorted());
  expect(manifest).toMatchObject({
    format: 1,
    unit: "gf-mul",
    options: { width: 163, stages: 0 },
    timing: { latency: 325, interval: 163, serial: { order: "msb-first" } },
  });
});

test("the command in the header remakes the same bytes", async () => {
  const { stdout } = await digitloom([
    "generate",
    "--unit=gf-mul",
    "--poly",
    "x^8 + x^4 + x^3 + x^2 + 1",
    "--width=8",
    "--no-enable",
    "--stages",
    "1",
    "--target",
    "asic",
    "--out",
    "-",
  ]);
  const command = /Remake with: digitloom (.*)/.exec(stdout)[1];
  expect(command).toBe("generate --unit gf-mul --width 8 --arch parallel --poly 0x11d --stages 1 --no-enable");
  expect((await digitloom(`${command} --out -`)).stdout).toBe(stdout);
});

test.each([
  ["--unit ad --width 8", /--unit: there is no unit "ad"\. Did you mean add\?/],
  ["--width 8", /--unit: say which unit/],
  ["--unit add", /--width: add needs it: a whole number from 1 to 4096/],
  ["--unit add --width", /--width: needs a value/],
  ["--unit add --widht 8", /--widht: add has no such option\. Did you mean --width\?/],
  ["--unit add --width 8 --verfy", /Did you mean --verify\?/],
  ["--unit add --width 8 --poly 7", /--poly: add has no such option\. Its own options: --width, --arch/],
  ["--unit add --width 0", /--width: expected a whole number from 1 to 4096, got 0/],
  ["--unit add --width -3", /got -3/],
  ["--unit add --width 3.5", /got 3\.5/],
  ["--unit add --width abc", /got "abc"/],
  ["--unit add --width 1000000000", /from 1 to 4096/],
  ["--unit mul --width 4096", /limit is 512 x 512/],
  ["--unit add --width 8 --arch koggestone", /--arch: expected one of auto, .* Did you mean kogge-stone\?/],
  ["--unit add --width 8 --carry-in=no", /--carry-in: takes no value/],
  ["--unit add --width 8 extra", /unexpected word "extra"/],
  ["--unit bcd-add --width 10", /--width: .*not divisible by 4; use 8 or 12/],
  ["--unit gf-mul --width 8 --poly 0x101", /--poly: "0x101" is reducible.*x\^8\+x\^4\+x\^3\+x\+1/],
  ["--unit add --width 8 --name module", /--name: "module" is a Verilog or SystemVerilog keyword/],
  ["--unit add --width 8 --name ../up", /--name: "..\/up" is no Verilog identifier/],
  ["--unit add --width 8 --name y", /--name: "y" is also one of the core's ports/],
  ["--unit add --width 8 --timescale 1ps/1ns", /--timescale: .*such as 1ns\/1ps/],
  ["--unit add --width 8 --timescale 1ns/1ps\nmodule", /--timescale: /],
  ["--unit add --width 8 --tag-width 2", /--tag-width: needs --interface stream/],
  ["--unit add --width 8 --no-enable", /--no-enable: there is no enable without --stages/],
  ["--unit add --width 8 --stages 2 --target-delay 9", /--target-delay: give either it or --stages/],
  ["--unit gf-mul --width 8 --arch ca --stages 2", /--stages: only a feed-forward core/],
  ["--unit add --width 8 --seed 3", /--seed: applies only with --verify/],
  ["--unit add --width 8 --verify --sim icarsu", /Did you mean icarus\?/],
  ["--unit add --width 8 --verify --vectors 0", /--vectors: expected a whole number/],
  ["--unit add --width 64 --verify --exhaustive", /--exhaustive: this core has more than/],
])("generate %s is a wrong call", async (words, message) => {
  const cwd = scratchFolder();
  const { status, stdout, stderr } = await digitloom(`generate ${words}`, { cwd });
  expect(stderr).toMatch(message);
  expect({ status, stdout, lines: stderr.split("\n").length - 1, files: readdirSync(cwd) }).toEqual({
    status: 2,
    stdout: "",
    lines: 1,
    files: [],
  });
});

test("an unknown command is a wrong call, with a suggestion", async () => {
  expect(await digitloom("generat")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Did you mean generate/),
  });
});

describe("files", () => {
  const generate = (cwd, more = "") =>
    digitloom(`generate --unit bcd-add --width 8 --name core --out .${more}`, { cwd });

  test("someone else's file is overwritten only with --force", async () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "core_tb.v"), "// mine");
    expect(await generate(cwd)).toMatchObject({ status: 2, stderr: expect.stringMatching(/core_tb\.v.*--force/) });
    expect(readdirSync(cwd)).toEqual(["core_tb.v"]);
    expect((await generate(cwd, " --force")).status).toBe(0);
    expect((await generate(cwd, " --stages 1")).status).toBe(0);
  });

  test("a file that has not changed is not touched", async () => {
    const cwd = scratchFolder();
    await generate(cwd);
    const { ino, mtimeMs } = statSync(join(cwd, "core.v"));
    await generate(cwd);
    expect(statSync(join(cwd, "core.v"))).toMatchObject({ ino, mtimeMs });
  });

  test("--split writes a file for each module, and leaves none of them stale", async () => {
    const cwd = scratchFolder();
    await generate(cwd, " --split");
    const sources = () =>
      readdirSync(cwd)
        .filter((name) => name.endsWith(".v"))
        .sort();
    expect(sources()).toEqual([
      "core.v",
      "core__carry_tree.v",
      "core__complement.v",
      "core__plus_six.v",
      "core__speculative_digit.v",
      "core_tb.v",
    ]);
    expect((await runProgram("iverilog", ["-tnull", ...sources()], { cwd })).status).toBe(0);
    await generate(cwd);
    expect(sources()).toEqual(["core.v", "core_tb.v"]);
  });

  test("a place that cannot be written is a wrong call, and nothing is left", async () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "file"), "");
    mkdirSync(join(cwd, "core.json"));
    expect(await digitloom("generate --unit add --width 2 --out file/below", { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^digitloom: --out: cannot write .*\n$/),
    });
    expect((await generate(cwd, " --force")).status).toBe(2);
    expect(readdirSync(cwd).sort()).toEqual(["core.json", "file"]);
  });
});

describe("without tools", () => {
  test("the builtin simulator serves, and says so", async () => {
    const { status, stdout } = await digitloom("verify --unit gf-mul --width 8 --arch systolic", { env: noTools });
    expect([status, stdout]).toEqual([
      0,
      expect.stringMatching(/PASS: 1000 vectors in builtin.*\n.*Icarus Verilog is not installed/),
    ]);
  });

  test.each(["verify --unit add --width 4 --sim verilator", "check --unit add --width 4"])(
    "%s says what to install",
    async (words) => {
      expect(await digitloom(words, { env: noTools })).toMatchObject({
        status: 3,
        stderr: expect.stringMatching(/apt install/),
      });
    },
  );

  test("a setting finds Icarus, and a wrong one is an error", async () => {
    const path = (await runProgram("sh", ["-c", "command -v iverilog"])).stdout.trim();
    expect(
      (await json("verify --unit add --width 4", { env: { ...noTools, DIGITLOOM_IVERILOG: path } })).simulator,
    ).toBe("icarus");
    expect((await digitloom("verify --unit add --width 4", { env: { DIGITLOOM_IVERILOG: "/no/such" } })).status).toBe(
      3,
    );
  });
});

describe("run", () => {
  test("shows each result in its format", async () => {
    expect((await digitloom("run --unit bcd-add --width 16 a=0x1999 b=1")).stdout).toBe(
      "y = 0x2000 (2000)\ncout = 0\n",
    );
    expect((await digitloom("run --unit mul --width 8 --signed --stages 2 a=-3 b=8'h7f")).stdout).toBe(
      "y = 0xfe83 (-381)\n(2 clocks)\n",
    );
    expect(await json("run --unit gf-mul --width 8 --arch systolic a=0x53 b=0xca")).toMatchObject({
      outputs: { y: "0x1" },
      clocks: 15,
    });
  });

  test.each([
    ["add --width 4 a=16 b=0", /a: 16 does not fit 4 bits \(0 to 15\)/],
    ["add --width 4 a=1", /b: this input .* has no value/],
    ["add --width 4 a=1 b=1.5", /b: "1.5" is no integer/],
    ["add --width 4 a=1 b=1 cin=1", /cin: there is no such input/],
    ["bcd-add --width 8 a=0x1a b=1", /a: 0x1a is not BCD/],
    ["gf-mul --width 4 --poly runtime a=1 b=1 g=1", /g: x\^4\+1 is reducible/],
  ])("refuses %s", async (words, message) => {
    expect(await digitloom(`run --unit ${words}`)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });
});

test("check fails on a lint warning, and writes that as JUnit", async () => {
  const cwd = scratchFolder();
  const core = "--unit add --width 4 --name dut";
  const { stdout } = await digitloom(`generate ${core} --out -`);
  writeFileSync(join(cwd, "noisy.v"), stdout.replace("endmodule", "wire idle = a[0] < b[0];\nendmodule"));
  expect((await digitloom(`check ${core} --junit results.xml`, { cwd })).stdout).toMatch(/1 passed, 0 failed/);
  expect((await digitloom(`check ${core} --rtl noisy.v --junit results.xml`, { cwd })).status).toBe(1);
  expect(readFileSync(join(cwd, "results.xml"), "utf8")).toMatch(
    /failures="1"[\s\S]*<failure message="verilator: [^"<]*&#39;idle&#39;/,
  );
  expect(await digitloom("verify --unit add --width 4 --rtl noisy.v", { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/it has dut\. Give the top module with --name/),
  });
});

test("every command has examples in its help", async () => {
  const commands = (await digitloom("--help")).stdout
    .split("Commands:")[1]
    .match(/(?<=^ {2})(?!help|digitloom)[a-z]+/gm);
  expect(commands).toEqual(
    expect.arrayContaining(["list", "describe", "generate", "verify", "run", "check", "report"]),
  );
  for (const command of commands)
    expect((await digitloom(`${command} --help`)).stdout).toContain(`Examples:\n  digitloom ${command}`);
  expect((await digitloom("generate --unit gf-mul --help")).stdout).toContain("--addend");
});

test("list puts every unit under its family", async () => {
  const groups = (await digitloom("list")).stdout.trimEnd().split("\n\n");
  const shown = groups.map((group) => group.split("\n").map((line) => /^ {2}(\S+)/.exec(line)?.[1] ?? line));
  expect(shown[0]).toEqual(["Binary adders and multipliers:", "add", "sum", "mul"]);
  expect(shown).toEqual(families.map(({ title, units }) => [`${title}:`, ...units.map(({ name }) => name)]));
  expect(await json("list")).toContainEqual(expect.objectContaining({ name: "gf-mul", family: "field" }));
});

test("list, describe and errors come as JSON", async () => {
  expect(await json("list")).toContainEqual(
    expect.objectContaining({ name: "add", architectures: expect.arrayContaining(["sklansky"]) }),
  );
  expect((await json("describe add --width 5")).ports.at(-1)).toMatchObject({ name: "y", width: 6 });
  expect(await json("describe nothing")).toMatchObject({ exitCode: 2 });
});

test("Ctrl-C leaves no child and no temporary folder", async () => {
  const temporary = mkdtempSync(join(tmpdir(), "loom-signal-"));
  onTestFinished(() => rmSync(temporary, { recursive: true }));
  const child = spawn(process.execPath, [COMMAND, ..."verify --unit mul --width 32 --vectors 10000000".split(" ")], {
    env: { ...process.env, TMPDIR: temporary },
  });
  const simulators = async () => (await runProgram("pgrep", ["-P", `${child.pid}`, "vvp"])).stdout.match(/\d+/g) ?? [];
  const pids = await vi.waitUntil(async () => ((await simulators()).length > 0 ? simulators() : undefined), {
    timeout: 120_000,
  });
  child.kill("SIGINT");
  expect(await once(child, "close")).toEqual([null, "SIGINT"]);
  expect(readdirSync(temporary)).toEqual([]);
  const living = async () =>
    (await runProgram("ps", ["-o", "stat=", "-p", pids.join(",")])).stdout.replace(/Z.*/g, "").trim();
  await expect.poll(living, { timeout: 2000 }).toBe("");
});
