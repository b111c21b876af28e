// What `--frequency` and the multipliers achieve on a placed iCE40 HX8K and ECP5 25F, by the median of three seeds.

import type { LooseRequest } from "../flow/request.js";
import { coreFor } from "../flow/request.js";
import type { OptionValues } from "../unit/options.js";
import { placed } from "./placed.js";

const [DEVICE, SEEDS] = ["ice40-hx", 3];
/** The share of the wanted clock that must be reached. */
const ENOUGH = 0.95;
const CLOCKS = [60, 90, 120];

const CORES = [
  { unit: "add", width: 64 },
  { unit: "sum", width: 16, operands: 8 },
  { unit: "mul", width: 12, signed: true },
  { unit: "mul", width: 16 },
  { unit: "bcd-add", width: 32 },
  { unit: "div", width: 8, arch: "restoring", unroll: "full" },
  { unit: "fp-add", width: 32 },
  { unit: "fp-mul", width: 16 },
];

/** With the LUTs and MHz of four tiles written with `*`, and the share of their ratio that is the goal. */
const MULTIPLIERS = [
  { width: 16, stages: 3, peer: 676 / 100, goal: 0.65 },
  { width: 32, stages: 4, peer: 2720 / 65, goal: 0.6 },
];

const verdict = (isMet: boolean): string => (isMet ? "" : "  NOT MET");

async function showClock(options: LooseRequest, frequency: number): Promise<void> {
  const core = coreFor({ ...options, device: DEVICE, frequency } as LooseRequest);
  const [{ mhz }, ranks] = [await placed(core, SEEDS), core.circuit.latency.max];
  // One rank to spare is allowed, so two fewer must miss the clock.
  const fewer =
    ranks > 2
      ? await placed(coreFor({ ...options, device: DEVICE, stages: ranks - 2 } as LooseRequest), SEEDS)
      : undefined;
  const isMet = mhz >= ENOUGH * frequency && (fewer?.mhz ?? 0) < frequency;
  const reached = `${ranks} stages, ${mhz.toFixed(1)} MHz${fewer ? `; with two fewer ${fewer.mhz.toFixed(1)}` : ""}`;
  console.log(`${core.name.padEnd(72)} ${reached}${verdict(isMet)}`);
}

export async function benchDevices(): Promise<void> {
  for (const { width, stages, peer, goal } of MULTIPLIERS) {
    const core = coreFor({ unit: "mul", width, stages, device: DEVICE } as LooseRequest);
    const { luts, mhz } = await placed(core, SEEDS);
    const share = luts / mhz / peer;
    console.log(
      `${core.name.padEnd(72)} ${luts} LUTs, ${mhz} MHz: ${share.toFixed(2)} of tiles, goal <= ${goal}${verdict(share <= goal)}`,
    );
  }
  for (const options of CORES) for (const frequency of CLOCKS) await showClock(options, frequency);
}

/** None of these is among the designs that the delays were fitted to. */
const ECP5_REQUESTS: (OptionValues & { unit: string; frequency: number })[] = [
  { unit: "add", width: 48, frequency: 240 },
  { unit: "add", width: 128, frequency: 200 },
  { unit: "sum", width: 16, operands: 8, frequency: 200 },
  { unit: "mul", width: 16, frequency: 125 },
  { unit: "mul", width: 32, frequency: 100 },
  { unit: "mul", width: 24, widthB: 12, signed: true, frequency: 120 },
  { unit: "mul", width: 40, interval: 8, frequency: 100 },
  { unit: "fp-add", width: 32, frequency: 100 },
  { unit: "fp-add", width: 32, frequency: 140 },
  { unit: "fp-add", width: 24, exponentBits: 7, frequency: 60 },
  { unit: "fp-mul", width: 16, frequency: 120 },
  { unit: "fp-mul", width: 32, frequency: 80 },
  { unit: "convert", inFormat: "s32", outFormat: "f32", frequency: 150 },
  { unit: "sincos", width: 13, frequency: 110 },
  { unit: "polar", width: 12, frequency: 140 },
  { unit: "bcd-add", width: 32, frequency: 180 },
  { unit: "div", width: 8, arch: "restoring", unroll: "full", frequency: 180 },
  { unit: "dot", inFormat: "s12", outFormat: "s16", terms: 4, frequency: 110 },
  { unit: "cic", inFormat: "s12", order: 4, decimate: 16, frequency: 150 },
  {
    unit: "iir",
    inFormat: "s12",
    stateFormat: "s18.4",
    sos: "0.171875,0.34375,0.171875,1,-0.671875,0.359375",
    interval: 10,
    frequency: 100,
  },
];

/** Needs nextpnr-ecp5. */
export async function benchEcp5(): Promise<void> {
  for (const request of ECP5_REQUESTS) {
    const core = coreFor({ ...request, ...{ device: "ecp5" } });
    const { mhz } = await placed(core, SEEDS);
    console.log(
      `${core.name.padEnd(82)} ${mhz.toFixed(1)} MHz, ${(mhz / request.frequency).toFixed(2)} of the request${verdict(mhz >= request.frequency)}`,
    );
  }
}
