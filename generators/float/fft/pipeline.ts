// What every stage of the processor shares: one clock enable, the size of the frames in flight, and the cells.
import { delayLine } from "../../../blocks/control/iteration.js";
import {
  add,
  and,
  cases,
  concat,
  constant,
  controlRegister,
  equal,
  instantiate,
  type Module,
  mux,
  type Signal,
  type Signals,
  when,
} from "../../../netlist/index.js";
import { addSubtractCell, dotProductCell, twiddleTable } from "./cells.js";
import { type FftOptions, sizesOf } from "./plan.js";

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

export function partsOf(sample: Signal): Signal[] {
  return sample.split(sample.width / 2).reverse();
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
  private readonly cells = new Map<string, Module>();

  constructor(
    readonly options: FftOptions,
    /** 0 freezes every stage. */
    readonly enable: Signal,
    private readonly log2n: Signal,
  ) {}

  /** The signal for the present size. An unknown size counts as the largest. */
  bySize(valueFor: (log2n: number) => Signal, log2n = this.log2n): Signal {
    const sizes = sizesOf(this.options.points);
    const values = sizes.map(valueFor);
    return cases(
      log2n,
      sizes.map((size, index) => [size, values[index]]),
      values[values.length - 1],
    );
  }

  /** Counts `step` modulo a power of two, whose last value is `last`. */
  counter(name: string, step: Signal, last: Signal): Counter {
    const count = controlRegister(name, last.width);
    when(and(this.enable, step), () => count.set(and(add(count, 1), last)));
    return { count, atEnd: equal(count, last).named(`${name}_at_end`) };
  }

  /** The place in its frame of the beat that `step` marks. */
  beatCounter(name: string, step: Signal, log2n = this.log2n): Counter {
    const { points, lanes } = this.options;
    const last = this.bySize((size) => constant(Math.log2(points / lanes), 2 ** size / lanes - 1), log2n);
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

  /** One rank of registers. */
  rank(name: string, beat: Beat): Beat {
    const samples = beat.samples.map((sample, lane) => this.later(`${name}${lane}`, sample));
    return this.following(name, beat, 1, samples);
  }

  private place(key: string, build: () => Module, name: string, inputs: Signals, half?: Signal): Signals {
    const cell = this.cells.get(key) ?? build();
    this.cells.set(key, cell);
    return instantiate(cell, { en: this.enable, ...inputs, ...(half && { half }) }, name);
  }

  /** x + y and x - y, of complex samples. */
  butterfly(name: string, x: Signal, y: Signal, half?: Signal): { sum: Signal; difference: Signal } {
    const [real, imaginary] = ["real", "imaginary"].map((part, at) => {
      const operands = { a: partsOf(x)[at], b: partsOf(y)[at] };
      return this.place("add", () => addSubtractCell(this.options), `${name}_${part}`, operands, half);
    });
    return { sum: concat(real.sum, imaginary.sum), difference: concat(real.diff, imaginary.diff) };
  }

  dotProduct(name: string, operands: Signals, half?: Signal): Signal {
    return this.place("dot", () => dotProductCell(this.options), name, operands, half).y;
  }

  twiddle(baseBits: number, step: Signal, half?: Signal): Signals {
    return this.place(`table${baseBits}`, () => twiddleTable(this.options, baseBits), "twiddle", { step }, half);
  }
}
