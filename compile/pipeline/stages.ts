// Decides which pipeline stage each node of a combinational module belongs to.

import { largest } from "../../math/lists.js";
import { noteProgress } from "../../math/progress.js";
import type { Module, Signal } from "../../netlist/graph.js";
import type { PlannedRegisters } from "../timing/device-bits.js";
import { DeviceStageTiming, PackedModule } from "../timing/device-timing.js";
import { DspBlocks } from "../timing/dsp-blocks.js";
import type { Atom, StageTiming } from "./frontier.js";
import { Frontier } from "./frontier.js";
import { WordStageTiming } from "./word-timing.js";

// A little slack lets a cut move to a narrower place.
const SLACK = 1.02;
const ROUNDING = 1e-6;

function atomsOf(module: Module): Atom[] {
  const atoms = new Map<Signal, Atom>();
  for (const node of module.nodes) {
    if (node.op.kind === "tap") atoms.get(node.args[0])?.outputs.push(node);
    else if (node.op.kind !== "input")
      atoms.set(node, {
        node,
        args: node.args.filter((arg) => arg.owner),
        outputs: node.op.kind === "instance" ? [] : [node],
      });
  }
  return [...atoms.values()];
}

export class StagePlanner {
  private readonly atoms: Atom[];
  private readonly timing: StageTiming;
  /** No number of stages gives a shorter period: the delay of the slowest node or cell. */
  readonly leastPeriod: number;
  /** On a device. */
  readonly packing?: PackedModule;

  constructor(
    readonly module: Module,
    private readonly planned: PlannedRegisters = {},
  ) {
    const { fabric } = module.target;
    this.atoms = atomsOf(module);
    this.packing = fabric && new PackedModule(module, fabric, planned);
    this.timing = this.packing
      ? new DeviceStageTiming(this.packing, this.atoms)
      : new WordStageTiming(module, this.atoms);
    this.leastPeriod = this.timing.leastPeriod;
  }

  /** The fewest stages with no path longer than `period`, which is at least `leastPeriod`. */
  stagesFor(period: number): number {
    return 1 + this.timing.cutsNeededAfter(period).reduce((a, b) => Math.max(a, b), 0);
  }

  /** The shortest period that `stages` stages reach; infinite if hard blocks need more. */
  periodFor(stages: number): number {
    let [low, high] = [this.leastPeriod, this.leastPeriod];
    if (high === 0) return 0;
    if (this.packing?.graph.awaited.size && this.stagesFor(Number.MAX_VALUE) > stages) return Number.POSITIVE_INFINITY;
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
    const period = Math.min(this.periodFor(stages) * SLACK, longestPeriod);
    const cutsAfter = this.timing.cutsNeededAfter(period);
    const frontier = new Frontier(this.module, this.atoms, this.timing);
    for (let stage = 1; stage <= stages; stage++) {
      const mustBeHere = (atom: Atom): boolean => cutsAfter[atom.node.id] >= stages - stage;
      noteProgress(`planning stage ${stage} of ${stages}`);
      frontier.fill(stage, period + 2 * ROUNDING, mustBeHere);
    }
    if (this.planned.dsps) this.closeUpToAdders(frontier.stageOf);
    else if (this.packing) this.centreMultipliers(frontier.stageOf);
    return frontier.stageOf;
  }

  /** Only one register fits between a multiplier and its adder, so a product that would wait there waits as operands. */
  private closeUpToAdders(stageOf: Int32Array): void {
    const blocks = new DspBlocks(this.module);
    for (const product of blocks.products) {
      const { wiring, reader } = blocks.onlyReaderOf(product);
      if (!reader) continue;
      for (const { id } of wiring) stageOf[id] = stageOf[reader.id];
      stageOf[product.id] = stageOf[reader.id] - 1;
    }
  }

  /** A DSP block is fastest with one rank before its multiplier and two behind, so a second one in front moves there. */
  private centreMultipliers(stageOf: Int32Array): void {
    const isWiring = ({ op }: Signal): boolean => op.kind === "slice" || op.kind === "concat";
    const sourcesOf = ({ args }: Signal): Signal[] => args.filter(({ owner }) => owner);
    const readyIn = (node: Signal): number =>
      isWiring(node) ? largest(sourcesOf(node).map(readyIn)) : stageOf[node.id];
    const moveUp = (node: Signal, stage: number): void => {
      if (stageOf[node.id] <= stage) return;
      stageOf[node.id] = stage;
      for (const source of sourcesOf(node)) moveUp(source, stage);
    };
    for (const node of this.module.nodes) {
      const earlier = stageOf[node.id] - 1;
      if (node.op.kind === "multiply" && sourcesOf(node).every((source) => readyIn(source) < earlier))
        moveUp(node, earlier);
    }
  }
}
