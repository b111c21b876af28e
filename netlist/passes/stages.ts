// Decides which pipeline stage each node of a combinational module belongs to.

import { largest } from "../../math/lists.js";
import { noteProgress } from "../../math/progress.js";
import { nodeDelay, pathsToTap } from "../delay.js";
import type { Module } from "../module.js";
import { isHistory } from "../module.js";
import type { Signal } from "../signal.js";
import type { Atom } from "./frontier.js";
import { Frontier } from "./frontier.js";
import { loadDelays } from "./timing.js";

// A little slack lets a cut move to a narrower place.
const SLACK = 1.02;
const ROUNDING = 1e-6;

function atomsOf(module: Module): Atom[] {
  const loadOn = loadDelays(module);
  const atoms = new Map<Signal, Atom>();
  for (const node of module.nodes) {
    if (node.op.kind === "tap") {
      const { instance, fromInput } = pathsToTap(node);
      const cell = atoms.get(instance);
      cell?.outputs.push(node);
      cell?.delays.push(
        instance.args.flatMap((arg, index) => (arg.owner ? fromInput[index] + loadOn(arg, instance) : [])),
      );
    } else if (node.op.kind !== "input") {
      const args = node.args.filter((arg) => arg.owner);
      // No path leads through a history, though it may not come before what it takes in.
      const delays = args.map((arg) =>
        isHistory(node) ? Number.NEGATIVE_INFINITY : loadOn(arg, node) + nodeDelay(node),
      );
      const isCell = node.op.kind === "instance";
      atoms.set(node, { node, args, outputs: isCell ? [] : [node], delays: isCell ? [] : [delays] });
    }
  }
  return [...atoms.values()];
}

export class StagePlanner {
  private readonly atoms: Atom[];
  /** No number of stages gives a shorter period: the delay of the slowest node or cell. */
  readonly leastPeriod: number;

  constructor(private readonly module: Module) {
    this.atoms = atomsOf(module);
    this.leastPeriod = Math.max(0, largest(this.atoms.map((atom) => largest(atom.delays.map(largest)))));
  }

  /** The fewest stages with no path longer than `period`, which is at least `leastPeriod`. */
  stagesFor(period: number): number {
    return 1 + this.cutsNeededAfter(period).reduce((a, b) => Math.max(a, b), 0);
  }

  /** The shortest period that `stages` stages reach. */
  periodFor(stages: number): number {
    let [low, high] = [this.leastPeriod, this.leastPeriod];
    if (high === 0) return 0;
    while (this.stagesFor(high) > stages) [low, high] = [high, 2 * high];
    while (high > 1.005 * low) {
      const middle = (low + high) / 2;
      if (this.stagesFor(middle) > stages) low = middle;
      else high = middle;
    }
    return high;
  }

  /** Each node's stage, from 1, by its `id`: the shortest period, and at that period each cut as narrow as can be. */
  assign(stages: number, longestPeriod = Number.POSITIVE_INFINITY): Int32Array {
    if (stages === 1) return new Int32Array(this.module.nodeCount).fill(1);
    const period = Math.min(this.periodFor(stages) * SLACK, longestPeriod);
    const cutsAfter = this.cutsNeededAfter(period);
    const frontier = new Frontier(this.module, this.atoms);
    for (let stage = 1; stage <= stages; stage++) {
      const mustBeHere = (atom: Atom): boolean => cutsAfter[atom.node.id] >= stages - stage;
      noteProgress(`planning stage ${stage} of ${stages}`);
      frontier.fill(stage, period + 2 * ROUNDING, mustBeHere);
    }
    return frontier.stageOf;
  }

  /** Packs the logic towards the outputs, and counts the cuts that then follow each atom. */
  private cutsNeededAfter(period: number): Int32Array {
    const cuts = new Int32Array(this.module.nodeCount);
    const tail = new Float64Array(this.module.nodeCount);
    for (let index = this.atoms.length - 1; index >= 0; index--) {
      const { node, args, outputs, delays } = this.atoms[index];
      let own = outputs.reduce((most, output) => Math.max(most, cuts[output.id]), 0);
      const tailFrom = (arg: number): number =>
        outputs.reduce(
          (most, { id }, output) => Math.max(most, delays[output][arg] + (cuts[id] === own ? tail[id] : 0)),
          0,
        );
      if (args.some((_, arg) => tailFrom(arg) > period + ROUNDING)) own++;
      args.forEach(({ id }, arg) => {
        if (own < cuts[id]) return;
        tail[id] = Math.max(tailFrom(arg), own === cuts[id] ? tail[id] : 0);
        cuts[id] = own;
      });
      cuts[node.id] = own;
    }
    return cuts;
  }
}
