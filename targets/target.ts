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

/** What a DSP block is worth in LUTs. */
export const DSP_COST = 100;
/** Narrower than this, in one operand or in both together, a product is smaller in rows than a DSP block is worth. */
export const [THINNEST_TILE, NARROWEST_PRODUCT] = [4, 11];

/** The operands of one hard multiplier, in bits of two's complement. */
export interface DspShape {
  readonly a: number;
  readonly b: number;
  /** It also takes two unsigned operands of those widths. */
  readonly unsigned?: boolean;
  /** The width of the adder behind it, if synthesis uses that wherever the registers are. */
  readonly adder?: number;
}

/** In ns. Each of those that start outside a cell includes the shortest route to it. */
export interface FabricDelays {
  readonly lut: number;
  /** From an operand's bit into a carry chain, from one carry to the next, and from a carry to its sum. */
  readonly chainEntry: number;
  readonly carry: number;
  readonly chainExit: number;
  /** What a route gains with each doubling of its readers, and into a carry chain, of the design's chains. */
  readonly perDoubledLoad: number;
  readonly perDoubledChains: number;
  /** What a route into a LUT gains with each doubling of the design's LUTs. */
  readonly perDoubledLuts: number;
  /** Clock-to-output and set-up. */
  readonly register: number;
  /** To a flip-flop's enable or synchronous reset. */
  readonly enable: number;
  readonly multiplier: number;
  /** Where a DSP block has an adder: up to the register in front of that adder, and through the adder. */
  readonly multiplierAlone: number;
  readonly multiplierAdder: number;
  /** What a block RAM's clock-to-output has over a flip-flop's. */
  readonly ram: number;
}

export interface Fabric {
  /** The Yosys command that the delays are for. */
  readonly synthesis: string;
  readonly lutInputs: number;
  /** A sum bit is made in a LUT behind the carry, which has an input to spare. Otherwise the LUT is in front of it. */
  readonly logicAfterCarry: boolean;
  /** The bits of the smallest table that is worth a block RAM. */
  readonly leastRamBits: number;
  readonly delays: FabricDelays;
  /** The share by which a placed design may be slower than the model says, which `--frequency` keeps in hand. */
  readonly margin: number;
}

/** A process has a shape too, but only to split its products for a pipeline. */
export function hardMultiplierOf({ arithmetic, dsp }: Target): DspShape | undefined {
  return arithmetic === "operators" ? dsp : undefined;
}

export interface Target {
  /** The values of the common options that choose this target, which placed units inherit. */
  readonly options: { readonly target: "asic" | "fpga"; readonly device?: DeviceName };
  /** Whether sums and products are built of gates, or written as operators that synthesis maps to hard blocks. */
  readonly arithmetic: "gates" | "operators";
  readonly delays: Delays;
  readonly dsp?: DspShape;
  /** Of a device. */
  readonly fabric?: Fabric;
}
