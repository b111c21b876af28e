// Times the stages of a pipeline that is yet to be cut, with one delay for each node.

import { largest } from "../../math/lists.js";
import { nodeDelay, pathsToTap } from "../../netlist/delay.js";
import type { Module, Signal } from "../../netlist/graph.js";
import { isHistory } from "../../netlist/module.js";
import { loadDelays, longestDelay } from "../timing/paths.js";
import type { Atom, StageTiming } from "./frontier.js";

const ROUNDING = 1e-6;

export class WordStageTiming implements StageTiming {
  readonly leastPeriod: number;
  /** For each atom's node: `[i][j]` leads from its argument j to its output i. */
  private readonly delays: number[][][] = [];
  /** For a cell with a loop, whose slowest path may start at its own registers: that path's delay. */
  private readonly heads: number[] = [];
  private readonly time: Float64Array;

  constructor(
    private readonly module: Module,
    private readonly atoms: readonly Atom[],
  ) {
    const loadOn = loadDelays(module);
    for (const { node, args, outputs } of atoms) {
      if (node.op.kind === "instance" && node.op.module.clocked) this.heads[node.id] = longestDelay(node.op.module);
      this.delays[node.id] = outputs.map((output) => {
        if (node.id in this.heads) return args.map((arg) => loadOn(arg, node) + this.heads[node.id]);
        // No path leads through a history, though it may not come before what it takes in.
        if (output === node)
          return args.map((arg) => (isHistory(node) ? Number.NEGATIVE_INFINITY : loadOn(arg, node) + nodeDelay(node)));
        const { fromInput } = pathsToTap(output);
        return node.args.flatMap((arg, index) => (arg.owner ? fromInput[index] + loadOn(arg, node) : []));
      });
    }
    this.time = new Float64Array(module.nodeCount);
    this.leastPeriod = Math.max(0, largest(atoms.map(({ node }) => largest(this.delays[node.id].map(largest)))));
  }

  settle({ node, args, outputs }: Atom, isEarlier: (node: Signal) => boolean): number {
    const timeOf = (arg: Signal): number => (isEarlier(arg) ? 0 : this.time[arg.id]);
    const times = this.delays[node.id].map((row) =>
      row.reduce((most, delay, arg) => Math.max(most, timeOf(args[arg]) + delay), this.heads[node.id] ?? 0),
    );
    for (const [index, { id }] of outputs.entries()) this.time[id] = times[index];
    return largest(times);
  }

  registerCost({ width }: Signal): number {
    return width;
  }

  cutsNeededAfter(period: number): Int32Array {
    const cuts = new Int32Array(this.module.nodeCount);
    const tail = new Float64Array(this.module.nodeCount);
    const tailFrom = (arg: number, outputs: readonly Signal[], delays: number[][], own: number): number => {
      let most = 0;
      for (let output = 0; output < outputs.length; output++) {
        const { id } = outputs[output];
        most = Math.max(most, delays[output][arg] + (cuts[id] === own ? tail[id] : 0));
      }
      return most;
    };
    for (let index = this.atoms.length - 1; index >= 0; index--) {
      const { node, args, outputs } = this.atoms[index];
      const delays = this.delays[node.id];
      // Plain loops, since the search for the period spends most of its time here.
      let own = 0;
      for (let output = 0; output < outputs.length; output++) own = Math.max(own, cuts[outputs[output].id]);
      let longest = 0;
      for (let arg = 0; arg < args.length; arg++) longest = Math.max(longest, tailFrom(arg, outputs, delays, own));
      if (node.op.kind === "instance")
        for (const { id } of outputs)
          if (cuts[id] === own) longest = Math.max(longest, (this.heads[node.id] ?? 0) + tail[id]);
      if (longest > period + ROUNDING) own++;
      for (let arg = 0; arg < args.length; arg++) {
        const { id } = args[arg];
        if (own < cuts[id]) continue;
        tail[id] = Math.max(tailFrom(arg, outputs, delays, own), own === cuts[id] ? tail[id] : 0);
        cuts[id] = own;
      }
      cuts[node.id] = own;
    }
    return cuts;
  }
}
