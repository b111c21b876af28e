// A process or a device, as data. Generators never read this; blocks and lowering do.

export const DEVICE_NAMES = ["ice40-hx", "ice40-up", "ecp5", "xilinx7"] as const;
export type DeviceName = (typeof DEVICE_NAMES)[number];

/** In FO4 inverter delays, or for a device in ns. */
export interface Delays {
  readonly gate: number;
  readonly xor: number;
  readonly mux: number;
  readonly memory: number;
  /** What each doubling of a signal's fan-out adds, buffers included. */
  readonly perDoubledLoad: number;
  /** Of a word-level adder and multiplier. Where these become gates, they are only estimates until then. */
  readonly carryChainEntry: number;
  readonly carryChainPerBit: number;
  readonly multiplier: number;
  /** A flip-flop's clock-to-output and set-up times, which every period loses. */
  readonly register: number;
}

/** The operands of one hard multiplier, in bits of two's complement. */
export interface DspShape {
  readonly a: number;
  readonly b: number;
}

export interface Target {
  /** The values of the common options that choose this target, which placed units inherit. */
  readonly options: { readonly target: "asic" | "fpga"; readonly device?: DeviceName };
  /** Whether sums and products are built of gates, or written as operators that synthesis maps to hard blocks. */
  readonly arithmetic: "gates" | "operators";
  readonly delays: Delays;
  readonly dsp: DspShape;
}
