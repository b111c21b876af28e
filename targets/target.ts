// A process or a device, as data. Generators never read this; blocks and lowering do.

/** In FO4 inverter delays. */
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
}

/** The operands of one hard multiplier, in bits of two's complement. */
export interface DspShape {
  readonly a: number;
  readonly b: number;
}

export interface Target {
  /** The values of the common options that choose this target, which placed units inherit. */
  readonly options: { readonly target: "asic" | "fpga" };
  /** Whether sums and products are built of gates, or written as operators that synthesis maps to hard blocks. */
  readonly arithmetic: "gates" | "operators";
  readonly delays: Delays;
  readonly dsp: DspShape;
}
