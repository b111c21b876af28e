// FPGA families. docs/devices.md says where each delay is from.
import type { Delays, DeviceName, DspShape, Fabric, Target } from "./target.js";

/** Rough delays of single nodes, which order the operands while a circuit is built. A LUT holds a few gates. */
function nodeDelays({ lutInputs, delays }: Fabric): Delays {
  const { lut, chainEntry, chainExit, carry, perDoubledLoad, register, multiplier, ram } = delays;
  const gate = lut / Math.log2(lutInputs);
  return {
    gate,
    xor: gate,
    mux: lutInputs < 6 ? lut : lut / 2,
    memory: ram,
    perDoubledLoad,
    carryChainEntry: chainEntry + chainExit,
    carryChainPerBit: carry,
    multiplier,
    register,
  };
}

type Device = Target & { readonly fabric: Fabric };

function family(device: DeviceName, fabric: Fabric, dsp?: DspShape): Device {
  return { options: { target: "fpga", device }, arithmetic: "operators", delays: nodeDelays(fabric), dsp, fabric };
}

const ICE40 = { lutInputs: 4, logicAfterCarry: true, leastRamBits: 2048 };

export const DEVICES: Record<DeviceName, Device> = {
  "ice40-hx": family("ice40-hx", {
    ...ICE40,
    synthesis: "synth_ice40",
    margin: 0.1,
    delays: {
      lut: 0.87,
      chainEntry: 0.3,
      carry: 0.152,
      chainExit: 0.69,
      perDoubledLoad: 0.127,
      perDoubledChains: 0.233,
      perDoubledLuts: 0,
      register: 1.36,
      enable: 1.5,
      multiplier: 0,
      multiplierAlone: 0,
      multiplierAdder: 0,
      ram: 1.6,
    },
  }),
  "ice40-up": family(
    "ice40-up",
    {
      ...ICE40,
      synthesis: "synth_ice40 -dsp",
      margin: 0.1,
      delays: {
        lut: 2.84,
        chainEntry: 0.96,
        carry: 0.334,
        chainExit: 1.99,
        perDoubledLoad: 0.295,
        perDoubledChains: 0.82,
        perDoubledLuts: 0,
        register: 2.76,
        enable: 3.5,
        multiplier: 12,
        multiplierAlone: 0,
        multiplierAdder: 0,
        ram: 1,
      },
    },
    { a: 16, b: 16, unsigned: true },
  ),
  ecp5: family(
    "ecp5",
    {
      synthesis: "synth_ecp5",
      lutInputs: 4,
      logicAfterCarry: false,
      leastRamBits: 4096,
      margin: 0.16,
      delays: {
        lut: 0.523,
        chainEntry: 0.558,
        carry: 0.027,
        chainExit: 0.254,
        perDoubledLoad: 0.153,
        perDoubledChains: 0.357,
        perDoubledLuts: 0.098,
        register: 1.81,
        enable: 1,
        // The fit gives 5.24. Paths through a DSP block vary little, so this takes back most of the margin.
        multiplier: 4.65,
        multiplierAlone: 0,
        multiplierAdder: 0,
        ram: 5.3,
      },
    },
    { a: 18, b: 18 },
  ),
  xilinx7: family(
    "xilinx7",
    {
      synthesis: "synth_xilinx -flatten -noiopad -noclkbuf",
      lutInputs: 6,
      logicAfterCarry: false,
      leastRamBits: 8192,
      margin: 0.1,
      delays: {
        lut: 0.7,
        chainEntry: 0.95,
        carry: 0.029,
        chainExit: 0.33,
        perDoubledLoad: 0.08,
        perDoubledChains: 0.08,
        perDoubledLuts: 0,
        register: 0.35,
        enable: 0.7,
        multiplier: 3.2,
        multiplierAlone: 1.8,
        multiplierAdder: 1.7,
        ram: 2.15,
      },
    },
    { a: 25, b: 18, adder: 48 },
  ),
};
