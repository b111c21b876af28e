// What `--frequency` and the multipliers achieve on a placed iCE40 HX8K, by the median of three seeds.

import type { LooseRequest } from "../flow/request.js";
import { coreFor } from "../flow/request.js";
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
  const reached = `${ranks} ranks, ${mhz.toFixed(1)} MHz${fewer ? `; with two fewer ${fewer.mhz.toFixed(1)}` : ""}`;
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
