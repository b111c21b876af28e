// What every stage of the processor shares: one clock enable, the size of the frames in flight, and the cells.

import { delayLine } from "../../../blocks/control/iteration.js";
import {
  add,
  and,
  cases,
  constant,
  controlRegister,
  equal,
  instantiate,
  mux,
  registered,
  type Signal,
  type Signals,
  when,
} from "../../../netlist/index.js";
import { sharedCell } from "../../../netlist/module.js";
import type { Cells, Slot } from "./cells.js";
import { fixedCells } from "./fixed-cells.js";
import { floatCells } from "./float-cells.js";
import { type FftOptions, sizesOf } from "./plan.js";
import { twiddleTable } from "./twiddles.js";

/** A sample for each lane, the real part above the imaginary. */
export interface Beat {
  valid: Signal;
  /** `inverse` and, above it in a dual core, `half`. */
  mode: Signal;
  samples: Signal[];
}

export function halfOf({ mode }: Pick<Beat, "mode">): Signal | undefined {
  return mode.bits()[1];
}

export function slotOf(beat: Beat): Slot {
  return { valid: beat.valid, half: halfOf(beat) };
}

export function chooseBeat(select: Signal, ifOne: Beat, ifZero: Beat): Beat {
  return {
    valid: mux(select, ifOne.valid, ifZero.valid),
    mode: mux(select, ifOne.mode, ifZero.mode),
    samples: ifOne.samples.map((sample, lane) => mux(select, sample, ifZero.samples[lane])),
  };
}

export interface Counter {
  count: Signal;
  /** The count is at its last value. */
  atEnd: Signal;
}

export class Pipeline {
  readonly cells: Cells;

  constructor(
    readonly options: FftOptions,
    /** 0 freezes every stage. */
    readonly enable: Signal,
    /** The place of the frames' `log2n` among the core's sizes. */
    private readonly size: Signal,
  ) {
    this.cells = (options.fixed ? fixedCells : floatCells)(options, enable);
  }

  widened(beat: Beat): Beat {
    return { ...beat, samples: beat.samples.map(this.cells.widened) };
  }

  /** The signal for the present size. */
  bySize(valueFor: (log2n: number) => Signal, size = this.size): Signal {
    const values = sizesOf(this.options.points).map(valueFor);
    return cases(size, [...values.entries()].slice(0, -1), values[values.length - 1]);
  }

  /** Counts `step` modulo a power of two, whose last value is `last`. */
  counter(name: string, step: Signal, last: Signal): Counter {
    const count = controlRegister(name, last.width);
    when(and(this.enable, step), () => count.set(and(add(count, 1), last)));
    return { count, atEnd: equal(count, last).named(`${name}_at_end`) };
  }

  /** The place in its frame of the beat that `step` marks. */
  beatCounter(name: string, step: Signal, size = this.size): Counter {
    const { points, lanes } = this.options;
    const last = this.bySize((log2n) => constant(Math.log2(points / lanes), 2 ** log2n / lanes - 1), size);
    return this.counter(name, step, last.named(`${name}_last`));
  }

  later(name: string, value: Signal, clocks = 1): Signal {
    return value.value === undefined ? delayLine(name, value, clocks, { enable: this.enable }) : value;
  }

  /** As `later`, for a bit that reset must clear. */
  laterFlag(name: string, flag: Signal, clocks = 1): Signal {
    return delayLine(name, flag, clocks, { enable: this.enable, reset: 0 });
  }

  /** The beat that `samples` make, which are `clocks` behind `beat`. */
  following(name: string, beat: Omit<Beat, "samples">, clocks: number, samples: Signal[]): Beat {
    return {
      valid: this.laterFlag(`${name}_valid`, beat.valid, clocks),
      mode: this.later(`${name}_mode`, beat.mode, clocks),
      samples,
    };
  }

  /** One rank of registers, which only a valid beat loads. */
  rank(name: string, beat: Beat): Beat {
    const enable = and(this.enable, beat.valid).named(`${name}_loads`);
    const samples = beat.samples.map((sample, lane) => registered(`${name}${lane}`, sample, { enable }));
    return this.following(name, beat, 1, samples);
  }

  twiddle(baseBits: number, step: Signal, half?: Signal): Signals {
    const table = sharedCell(this, `${baseBits}`, () => twiddleTable(this.options, baseBits));
    return instantiate(table, { en: this.enable, step, ...(half && { half }) }, "twiddle");
  }
}
