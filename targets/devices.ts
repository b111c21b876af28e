// FPGA families. Their delays are in ns.
import type { Delays, DeviceName, Target } from "./target.js";

function scaled(lut: number): Delays {
  return {
    gate: 0.4 * lut,
    xor: 0.5 * lut,
    mux: 0.7 * lut,
    memory: 2.5 * lut,
    perDoubledLoad: 0.12 * lut,
    carryChainEntry: 1.2 * lut,
    carryChainPerBit: 0.13 * lut,
    multiplier: 6 * lut,
    register: 1.2 * lut,
  };
}

function family(device: DeviceName, lut: number, dsp: Target["dsp"]): Target {
  return { options: { target: "fpga", device }, arithmetic: "operators", delays: scaled(lut), dsp };
}

export const DEVICES: Record<DeviceName, Target> = {
  "ice40-hx": family("ice40-hx", 1.1, { a: 9, b: 9 }),
  "ice40-up": family("ice40-up", 2.8, { a: 16, b: 16 }),
  ecp5: family("ecp5", 1, { a: 18, b: 18 }),
  xilinx7: family("xilinx7", 0.6, { a: 25, b: 18 }),
};
