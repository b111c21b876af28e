// Speed and memory, each as a ratio with its goal. Run it on an idle machine; nothing here fails a build.

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { range } from "../math/lists.js";
import { Random } from "../math/random.js";
import { benchCoverage } from "./bench-coverage.js";
import { benchDevices, benchEcp5 } from "./bench-devices.js";
import { benchFlows } from "./bench-flows.js";
import { benchKernels } from "./bench-kernels.js";
import { benchModels } from "./bench-models.js";
import { benchPlayground } from "./bench-playground.js";
import { TIMED_PROOFS } from "./proved-cores.js";

const folder = mkdtempSync(join(tmpdir(), "digitloom-bench-"));
const PRINT_PEAK = "data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))";

interface Measure {
  seconds: number;
  megabytes: number;
}

/** The median of several runs of Node with these arguments. */
function measure(args: readonly string[], runs: number): Measure {
  const measures = range(runs).map((): Measure => {
    const start = performance.now();
    const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
    if (status !== 0) throw new Error(`node ${args.join(" ")} failed: ${stderr}`);
    return { seconds: (performance.now() - start) / 1000, megabytes: Number(/peak (\d+)/.exec(stderr)?.[1]) / 1024 };
  });
  return measures.sort((a, b) => a.seconds - b.seconds)[runs >> 1];
}

const command = (words: string): string[] => ["dist/digitloom.js", ...words.split(" ")];
const generating = (options: string): string[] => [...command(`generate --unit ${options}`), "--out", folder];
const generate = (options: string, runs = 5): number => measure(generating(options), runs).seconds;
const generateOnce = (options: string): Measure => measure(["--import", PRINT_PEAK, ...generating(options)], 1);

function show(what: string, value: number, unit: string, goal?: number, atLeast = false): void {
  const isMet = goal === undefined || (atLeast ? value >= goal : value <= goal);
  const wish = goal === undefined ? "" : `  goal ${atLeast ? ">=" : "<="} ${goal}`;
  console.log(`${what.padEnd(72)} ${value.toFixed(1).padStart(7)} ${unit.padEnd(2)}${wish}${isMet ? "" : "  NOT MET"}`);
}

const BENCHMARKS: Record<string, (bare: number) => void | Promise<void>> = {
  add(bare) {
    show("generate add 64, against a bare Node", generate("add --width 64", 11) / bare, "x", 8);
    show("generate add 640, against 64", generate("add --width 640") / generate("add --width 64"), "x", 15);
    show("generate add 4000, against 400", generate("add --width 4000") / generate("add --width 400"), "x", 15);
  },
  mul() {
    const large = generateOnce("mul --width 256");
    show("generate mul 256, against 64", large.seconds / generate("mul --width 64"), "x", 20);
    show("generate mul 256, peak memory", large.megabytes, "MB", 1024);
  },
  datapath(bare) {
    const random = new Random(1);
    const fir = (count: number, flags = ""): number =>
      generate(`fir --in-format s16${flags} --taps=${range(count).map(() => random.between(-32768, 32767))}`, 3);
    const shared = (count: number): number => fir(count, ` --interval ${count} --device xilinx7`);
    const dot = (terms: number): number => generate(`dot --in-format s16 --terms ${terms}`, 3);
    const [filter, product] = [fir(256), dot(64)];
    show("generate fir, 256 random 16-bit taps, against a bare Node", filter / bare, "x", 40);
    show("generate fir, 2560 taps against 256", fir(2560) / filter, "x", 15);
    show("generate fir on one multiplier, 1023 taps against 103", shared(1023) / shared(103), "x", 12);
    show("generate dot s16, 64 terms, against a bare Node", product / bare, "x", 40);
    show("generate dot s16, 640 terms against 64", dot(640) / product, "x", 15);
  },
  async formulas(bare) {
    const random = new Random(1);
    const name = (): string => `x${random.between(0, 15)}`;
    const inputs = range(16).map((index) => `x${index}:s12`);
    const statements = range(50).map((index) => `y${index}=${name()}*${name()}+${name()}*(${name()}-${name()})`);
    for (const target of ["asic", "fpga"]) {
      const seconds = generate(`expr --inputs ${inputs} --expr ${statements.join(";")} --target ${target}`, 3);
      show(`generate expr, 200 operators for ${target}, against a bare Node`, seconds / bare, "x");
    }
    await benchKernels();
  },
  matrix() {
    const [small, large] = [32, 128].map((side) =>
      generateOnce(`matmul --in-format s8 --out-format s32 --rows ${side} --columns ${side}`),
    );
    show("generate matmul 128 x 128, against 32 x 32", large.seconds / small.seconds, "x", 20);
    show("generate matmul 128 x 128, peak memory", large.megabytes, "MB", 1024);
  },
  functions(bare) {
    for (const [bits, goal] of [
      [16, 40],
      [24, 300],
    ])
      for (const formula of ["sin(pi/2*x)", "log2(1+x)", "sqrt(x)"]) {
        const seconds = generate(
          `function --function ${formula} --in-format u${bits}.${bits} --out-format u${bits + 1}.${bits}`,
          3,
        );
        show(`generate function ${formula}, ${bits} bits, against a bare Node`, seconds / bare, "x", goal);
      }
  },
  field(bare) {
    const multipliers = ["systolic", "ca", "digit-serial"].map((arch) => `gf-mul --arch ${arch}`);
    const dividers = ["iterative", "iterative2", "systolic", "systolic-radix4"].map((arch) => `gf-div --arch ${arch}`);
    const cores = [...multipliers, ...dividers, "gf-inv", "gf-muldiv", "gf-mul-prog", "gf-pow --arch ca"].map(
      (core) => `${core} --width 571`,
    );
    for (const core of [...cores, "gf-mul --arch ca-aop --width 562"])
      show(`generate ${core}, against a bare Node`, generate(core, 3) / bare, "x", 25);
  },
  flows: benchFlows,
  devices: benchDevices,
  ecp5: benchEcp5,
  coverage: benchCoverage,
  playground: benchPlayground,
  models: () => benchModels((what, ratio, goal) => show(what, ratio, "x", goal, true)),
  proofs() {
    for (const { core, seconds } of TIMED_PROOFS)
      show(`prove ${core}`, measure(command(`prove --bundled --timeout 900 --unit ${core}`), 1).seconds, "s", seconds);
  },
  verify() {
    const rate = (sim: string, vectors: number): number =>
      vectors / measure(command(`verify --unit mul --width 32 --sim ${sim} --vectors ${vectors}`), 1).seconds;
    const [builtin, icarus] = [rate("builtin", 1_000_000), rate("icarus", 10_000)];
    show(
      `verify mul 32: builtin ${Math.round(builtin)}/s, against Icarus ${Math.round(icarus)}/s`,
      builtin / icarus,
      "x",
      50,
      true,
    );
  },
};

try {
  const bare = measure(["-e", "0"], 11).seconds;
  console.log(
    `Node ${process.version} on ${cpus().length} x ${cpus()[0].model}; a bare start takes ${Math.round(1000 * bare)} ms`,
  );
  const chosen = process.argv.slice(2);
  for (const [name, benchmark] of Object.entries(BENCHMARKS))
    if (chosen.length === 0 || chosen.includes(name)) await benchmark(bare);
} finally {
  rmSync(folder, { recursive: true });
}
