// Fits a device's delays in targets/devices.ts to placed designs: `npm run fit -- ice40-hx`. It prints them, and changes nothing.

import { type PackedModule, packed } from "../compile/timing/device-timing.js";
import type { LooseRequest } from "../flow/request.js";
import { coreFor } from "../flow/request.js";
import { total } from "../math/lists.js";
import { DEVICES } from "../targets/devices.js";
import type { DeviceName, FabricDelays } from "../targets/target.js";
import type { OptionValues } from "../unit/options.js";
import type { Placed } from "./placed.js";
import { placed } from "./placed.js";

const IN_LOGIC = [
  "lut",
  "chainEntry",
  "carry",
  "chainExit",
  "perDoubledLoad",
  "perDoubledChains",
  "register",
  "enable",
] as const;
/** Keeps a delay that few paths depend on near its present value. */
const RELUCTANCE = 0.0005;

const staged = (unit: string, width: number, counts: number[], more = {}): OptionValues[] =>
  counts.map((stages) => ({ unit, width, stages, ...more }));

const WITHOUT_PRODUCTS = [
  ...staged("add", 8, [1]),
  ...staged("add", 32, [1, 3]),
  ...staged("add", 96, [1, 4]),
  ...staged("sum", 12, [1, 3], { operands: 9 }),
  ...staged("sum", 1, [2], { operands: 48 }),
  ...staged("fp-add", 16, [2, 4, 7]),
  ...staged("fp-add", 32, [3, 6, 10]),
  ...staged("bcd-add", 16, [1, 3]),
  ...staged("gf-mul", 16, [1], { arch: "parallel" }),
  ...staged("div", 12, [3, 6], { arch: "restoring", unroll: "full" }),
  { unit: "div", width: 24, arch: "restoring" },
  { unit: "div", width: 16 },
  { unit: "sqrt", width: 16 },
  { unit: "gf-div", width: 32 },
  { unit: "gcd", width: 16 },
];

const WITH_PRODUCTS = [
  ...staged("mul", 8, [1, 2, 4]),
  ...staged("mul", 14, [1, 3, 6], { signed: true }),
  ...staged("mul", 20, [2, 4, 7]),
  ...staged("mul", 28, [5]),
  ...staged("fp-mul", 16, [2, 4, 8]),
  ...staged("fp-mul", 32, [7]),
  ...staged("fp-fma", 16, [4, 9]),
];

const WITH_RAM = [...staged("sincos", 12, [3]), ...staged("sincos", 16, [3, 5])];
// nextpnr does not time an iCE40's DSP block.
const DESIGNS: Record<string, OptionValues[]> = {
  "ice40-hx": [...WITHOUT_PRODUCTS, ...WITH_PRODUCTS],
  "ice40-up": WITHOUT_PRODUCTS,
  ecp5: [...WITHOUT_PRODUCTS, ...WITH_PRODUCTS, ...WITH_RAM],
};

const [device = "ice40-hx"] = process.argv.slice(2);
if (!Object.hasOwn(DESIGNS, device)) throw new Error(`only ${Object.keys(DESIGNS).join(", ")} can be placed`);
const { fabric } = DEVICES[device as DeviceName];

const FITTED = [...IN_LOGIC, ...(device === "ecp5" ? (["perDoubledLuts", "multiplier", "ram"] as const) : [])];
const samples: (Placed & { name: string; packing: PackedModule })[] = [];
for (const options of DESIGNS[device]) {
  const core = coreFor({ unit: `${options.unit}`, ...options, device } as LooseRequest);
  samples.push({
    name: core.name.replace(/_device.*/, ""),
    packing: packed(core.circuit.module, fabric),
    ...(await placed(core, 1)),
  });
}

/** For each design, the logarithm of its placed period over the modelled one. */
const errorsOf = (delays: FabricDelays): number[] =>
  samples.map(({ packing, mhz }) => Math.log(1000 / mhz / (packing.longestDelay(delays) + delays.register)));
const meanSquare = (values: number[]): number => total(values.map((value) => value ** 2)) / values.length;
const costOf = (delays: FabricDelays): number =>
  meanSquare(errorsOf(delays)) +
  RELUCTANCE * total(FITTED.map((key) => Math.log(delays[key] / fabric.delays[key]) ** 2));

let [best, cost] = [fabric.delays, costOf(fabric.delays)];
for (let step = 1.2; step > 1.004; ) {
  const before = cost;
  for (const key of FITTED) {
    for (const factor of [step, 1 / step]) {
      const tried = { ...best, [key]: best[key] * factor };
      const triedCost = costOf(tried);
      if (triedCost < cost) [best, cost] = [tried, triedCost];
    }
  }
  if (cost > before * 0.999) step = Math.sqrt(step);
}

const percent = (error: number): string => `${(100 * Math.expm1(error)).toFixed(1)}%`;
const summary = (errors: number[]): string =>
  `${percent(Math.sqrt(meanSquare(errors)))} rms, from ${percent(Math.min(...errors))} to ${percent(Math.max(...errors))}`;
const [present, fitted] = [fabric.delays, best].map(errorsOf);
console.table(
  samples.map(({ name, luts, mhz, packing }, index) => ({
    name,
    luts,
    modelled: packing.cover.luts,
    mhz,
    present: percent(present[index]),
    fitted: percent(fitted[index]),
  })),
);
console.log(
  `Placed period over modelled, in ${samples.length} designs: at present ${summary(present)}; fitted ${summary(fitted)}.`,
);
console.log(
  `Over the estimate of \`report\`: ${summary(samples.map(({ mhz, estimate }) => Math.log(estimate / mhz)))}.`,
);
console.log(Object.fromEntries(FITTED.map((key) => [key, Number(best[key].toFixed(3))])));
