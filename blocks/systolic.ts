// Linear systolic arrays: words flow one way through a chain of cells, a slot a clock, on neighbour-only lanes.
import { mapValues } from "../math/lists.js";
import {
  defineModule,
  gated,
  instantiate,
  type Module,
  not,
  registered,
  type Signal,
  type Signals,
} from "../netlist/index.js";

/** Every cell also has the lane `first`, which marks a word's first slot. Only its registers are reset. */
export interface CellShape<Lane extends string> {
  /** The bits of each lane that comes in. */
  lanes: Record<Lane, number>;
  /** The clocks that a word spends in the cell: the registers on a lane that has no equation. */
  pace: number;
  /** Lanes without an equation that have another number of registers, and so drift against the word. */
  delays?: Partial<Record<Lane, number>>;
}

/** What a cell's equations can read. */
export interface Cell<Lane extends string> {
  now: Record<Lane | "first", Signal>;
  /** The lane as it came in some clocks ago. */
  ago(lane: Lane | "first", clocks?: number): Signal;
  /** The arriving slot, but zeros if it begins a new word: the successor of the slot `ago(lane)`. */
  following(lane: Lane): Signal;
  /** `value` as it was in the word's first slot, from the next clock until the clock after the next word's. */
  hold(name: string, value: Signal): Signal;
}

/** A cell with the inputs `lane` and the outputs `lane_out`. Each equation's result passes one register. */
export function systolicCell<Lane extends string>(
  [name, purpose]: readonly [name: string, purpose: string],
  { lanes, pace, delays }: CellShape<Lane>,
  equations: (cell: Cell<Lane>) => Signals,
): Module {
  return defineModule<Lane | "first">(
    name,
    { first: 1, ...lanes },
    (now) => {
      const history = mapValues(now, (signal) => [signal]);
      const ago = (lane: Lane | "first", clocks = 1): Signal => {
        history[lane][clocks] ??= registered(`${lane}_d${clocks}`, ago(lane, clocks - 1), {
          reset: lane === "first" ? 0 : undefined,
        });
        return history[lane][clocks];
      };
      const computed = equations({
        now,
        ago,
        following: (lane) => gated(not(now.first), now[lane]).named(`${lane}_following`),
        hold: (held, value) => registered(held, value, { enable: now.first }),
      });
      const outputs: Signals = {};
      for (const lane of Object.keys(now) as Lane[]) {
        if (!computed[lane]) outputs[`${lane}_out`] = ago(lane, delays?.[lane] ?? pace);
      }
      for (const [lane, value] of Object.entries(computed)) outputs[`${lane}_out`] = registered(`${lane}_out`, value);
      return outputs;
    },
    purpose,
  );
}

/** Places `count` copies of a cell in a row, as `name0`, `name1`, ..., and returns the lanes that leave the last. */
export function systolicChain(cell: Module, count: number, feed: Signals, name = "cell"): Signals {
  let lanes = feed;
  for (let index = 0; index < count; index++) {
    const connections = Object.fromEntries(cell.inputs.map((port) => [port.name, lanes[port.name]]));
    const outputs = Object.entries(instantiate(cell, connections, `${name}${index}`));
    lanes = Object.fromEntries(outputs.map(([port, signal]) => [port.replace(/_out$/, ""), signal]));
  }
  return lanes;
}
