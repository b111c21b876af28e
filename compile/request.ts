// What the passes are asked for, and what they give.
import type { Module } from "../netlist/graph.js";

/** A period to meet, in the target's delays. */
export interface Deadline {
  period: number;
  /** Refuses it, given the shortest period that the logic allows. */
  refuse(leastPeriod: number, advice?: string): never;
}

export interface Compiled {
  module: Module;
  /** Of the pipeline that the request decides on. */
  ranks: number;
}

/** What each operator of a shared core does when. Clock 0 is the one that takes an input. */
export interface Schedule {
  readonly interval: number;
  readonly latency: number;
  readonly operators: readonly {
    readonly name: string;
    readonly purpose: string;
    /** A task reads operands for `clocks` clocks, and its result is there `latency` clocks after the last. */
    readonly tasks: readonly { name: string; start: number; clocks: number; latency: number }[];
  }[];
  /** The delay lines that are in memories. */
  readonly memories: readonly { name: string; width: number; depth: number }[];
}
