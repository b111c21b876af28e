import type { BenchShape, Step } from "../../emit/bench-script.js";
import type { RtlModule } from "../../emit/rtl/tree.js";
import type { Trace } from "../../testbench/plan.js";
import type { Language } from "../../unit/options.js";

export interface SimulationSetup {
  /** Texts in the simulator's language that together define the device. */
  sources: readonly string[];
  /** Modules of our own that stand between the bench and those. */
  fixture?: readonly RtlModule[];
  shape: BenchShape;
  /** The time limit of each program that is run. */
  seconds?: number;
  /** Whether `waveform` may be called. */
  withWaveform?: boolean;
}

/** A compiled design. Every script starts from power-up, and calls may overlap. */
export interface Simulation {
  /** Takes up to `lanes` scripts. */
  play(scripts: readonly (readonly Step[])[]): Promise<Trace[]>;
  /** The text of a VCD file. */
  waveform(steps: readonly Step[]): Promise<string>;
  close(): void;
}

export interface Simulator {
  readonly name: string;
  /** Verilog, if left out. */
  readonly language?: Language;
  /** How many scripts it runs for the price of one. */
  readonly lanes: number;
  /** About how many gates it evaluates a second, in each lane. Only the sizes of batches depend on it. */
  readonly speed: number;
  compile(setup: SimulationSetup): Promise<Simulation>;
}
