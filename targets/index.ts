import { DEVICES } from "./devices.js";
import type { Delays, Target } from "./target.js";

/** Static CMOS in general, not one cell library. */
const GENERIC_DELAYS: Delays = {
  gate: 0.9,
  xor: 1.8,
  mux: 1.8,
  memory: 8,
  perDoubledLoad: 0.45,
  carryChainEntry: 4,
  carryChainPerBit: 1 / 6,
  multiplier: 18,
  register: 5,
};

/** Any FPGA: the multiplier is the one that the families have in common. */
export const FPGA: Target = {
  options: { target: "fpga" },
  arithmetic: "operators",
  delays: GENERIC_DELAYS,
  dsp: { a: 18, b: 18 },
};

export const ASIC: Target = { ...FPGA, options: { target: "asic" }, arithmetic: "gates" };

export function targetFor({ target, device }: Target["options"]): Target {
  if (device) return DEVICES[device];
  return target === "asic" ? ASIC : FPGA;
}
