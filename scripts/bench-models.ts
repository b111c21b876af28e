// How many results a second the software models give, against simulators of the same core in the tightest loop.

import type { Manifest } from "../emit/manifest.js";
import { generateCore } from "../flow/generate.js";
import { coreFor } from "../flow/request.js";
import { range } from "../math/lists.js";
import { Random } from "../math/random.js";
import { inWorkspace, type Workspace } from "../tools/process.js";
import type { OptionValues } from "../unit/options.js";

type Request = OptionValues & { unit: string };

const LEAST_SECONDS = 2;
const random = new Random(1);
const taps = range(63).map(() => random.between(-8192, 8191) / 32768);
const FILTER = { unit: "fir", inFormat: "s16.15", outFormat: "s16.15", taps: taps.join(",") };
const CORES: Record<string, Request> = {
  "fp-fma 32": { unit: "fp-fma", width: 32 },
  "fir, 63 taps": FILTER,
  "sincos 16": { unit: "sincos", width: 16 },
};

/** `run` gives so many results. The count doubles until the start of the program no longer matters. */
async function rateOf(run: (count: number) => Promise<unknown>): Promise<number> {
  for (let count = 100; ; count *= 2) {
    const start = performance.now();
    await run(count);
    const seconds = (performance.now() - start) / 1000;
    if (seconds >= LEAST_SECONDS) return count / seconds;
  }
}

function onCore<T>(request: Request, work: (workspace: Workspace, manifest: Manifest) => Promise<T>): Promise<T> {
  const withModels = { ...request, name: "dut", model: "c,python" };
  const { files, manifest } = generateCore(coreFor(withModels), { vectors: 1 });
  return inWorkspace(undefined, (workspace) => {
    for (const { name, text } of files) workspace.write(name, text);
    return work(workspace, manifest);
  });
}

/** A program that draws random operands into `inputs`, runs `step`, and prints a sum of the results in `outputs`. */
function loop({ ports }: Manifest, head: string, setUp: string, step: string, [inputs, outputs]: string[]): string {
  const data = ports.filter(({ format }) => format);
  const lines = data.map(({ name, width, direction }) =>
    direction === "input"
      ? `dice = dice * 6364136223846793005u + 1; ${inputs}.${name} = dice >> ${64 - (name === "rm" ? 2 : width)};`
      : `sum += ${outputs}.${name};`,
  );
  const count = data.filter(({ direction }) => direction === "input").length;
  const body = [...lines.slice(0, count), step, ...lines.slice(count)].join("\n");
  return `#include <stdio.h>\n#include <stdlib.h>\n${head}
    int main(int, char **words) { uint64_t dice = 1, sum = 0; ${setUp}
      for (long left = atol(words[1]); left > 0; left--) { ${body} }
      printf("%llu", (unsigned long long)sum); }\n`;
}

async function inCAndVerilator(workspace: Workspace, manifest: Manifest): Promise<number[]> {
  const isClocked = manifest.ports.some(({ name }) => name === "clk");
  const edge = "core.clk = 1; core.eval(); core.clk = 0;";
  const reset = isClocked ? `core.rst = core.en = 1; core.clk = 0; core.eval(); ${edge} core.rst = 0;` : "";
  const simulated = loop(manifest, '#include "Vdut.h"', `Vdut core; ${reset}`, "core.eval();", ["core", "core"]);
  workspace.write("simulated.cpp", isClocked ? simulated.replace(/(sum \+= [^;]*;) }/, `$1 ${edge} }`) : simulated);
  const setUp = "static dut_state state; dut_in in; dut_out out; dut_reset(&state);";
  workspace.write(
    "modelled.cpp",
    loop(manifest, '#include "dut.h"', setUp, "dut_step(&state, &in, &out);", ["in", "out"]),
  );
  await workspace.run("cc", ["-std=c99", "-O2", "-c", "dut.c"]);
  await workspace.run("c++", ["-O2", "-o", "modelled", "modelled.cpp", "dut.o"]);
  const fastest = ["-O3", "--x-assign", "fast", "--x-initial", "fast", "-MAKEFLAGS", "OPT_FAST=-O2"];
  await workspace.run("verilator", [
    "--cc",
    "--exe",
    "--build",
    ...fastest,
    "--top-module",
    "dut",
    "dut.v",
    "simulated.cpp",
  ]);
  const [model, simulator] = ["modelled", "obj_dir/Vdut"].map(
    (program) => (count: number) => workspace.run(workspace.path(program), [`${count}`]),
  );
  if ((await model(1000)) !== (await simulator(1000))) throw new Error("the C model and Verilator disagree");
  return [await rateOf(model), await rateOf(simulator)];
}

const PYTHON_LOOP = `import random, sys, dut
model = dut.Model()
for _ in range(int(sys.argv[1])): model.step(x=random.getrandbits(16))`;
const VERILOG_LOOP = `module top;
  reg clk = 0, rst = 1;
  reg [15:0] x = 0;
  integer left;
  dut core (.clk(clk), .rst(rst), .en(1'b1), .x(x));
  initial if ($value$plusargs("count=%d", left)) repeat (left) begin #1 clk = 1; #1 clk = 0; rst = 0; x = $random; end
endmodule\n`;

async function inPythonAndIcarus(workspace: Workspace): Promise<number[]> {
  workspace.write("top.v", VERILOG_LOOP);
  await workspace.run("iverilog", ["-o", "top", "top.v", "dut.v"]);
  return [
    await rateOf((count) => workspace.run("python3", ["-c", PYTHON_LOOP, `${count}`])),
    await rateOf((count) => workspace.run("vvp", ["top", `+count=${count}`])),
  ];
}

/** `show` is given what was measured, the ratio, and its goal. */
export async function benchModels(show: (what: string, ratio: number, goal?: number) => void): Promise<void> {
  const perSecond = (rate: number): string => `${Number(rate.toPrecision(2))}/s`;
  for (const target of ["asic", "fpga"]) {
    const compared = (what: string, [model, simulator]: number[], against: string, goal: number): void =>
      show(
        `${what} for ${target}: ${perSecond(model)}, ${against} ${perSecond(simulator)}`,
        model / simulator,
        target === "asic" ? goal : undefined,
      );
    for (const [name, request] of Object.entries(CORES))
      compared(`C model of ${name}`, await onCore({ ...request, target }, inCAndVerilator), "Verilator", 5);
    compared("Python model of that fir", await onCore({ ...FILTER, target }, inPythonAndIcarus), "Icarus", 20);
  }
}
