// Fills a pipeline's stages one after another. Each takes time only for the logic that could be in it.

import { range } from "../../math/lists.js";
import { FlowNetwork } from "../../math/min-cut.js";
import type { Module, Signal } from "../../netlist/graph.js";

/** What no cut may split: a node, or a cell with its taps. */
export interface Atom {
  readonly node: Signal;
  readonly args: Signal[];
  readonly outputs: Signal[];
}

/** The delays of a module's atoms, wherever the cuts may fall. */
export interface StageTiming {
  /** The delay of the slowest atom. */
  readonly leastPeriod: number;
  /** When an atom settles. Those that it reads have been asked about before it, unless they are in an earlier stage. */
  settle(atom: Atom, isEarlier: (node: Signal) => boolean): number;
  /** Packs the logic towards the outputs, and counts the cuts that then follow each atom, by its node's `id`. */
  cutsNeededAfter(period: number): Int32Array;
  /** What a register on this signal costs, in flip-flops. */
  registerCost(signal: Signal): number;
}

const { SOURCE, SINK } = FlowNetwork;

export class Frontier {
  /** By each node's `id`: its stage, from 1, or 0 while it has none. */
  readonly stageOf: Int32Array;
  private readonly readers: Atom[][];
  /** For each signal, its reads by outputs and by atoms that have no stage yet. */
  private readonly readsLeft: Int32Array;
  /** For each atom, its arguments that have no stage yet. */
  private readonly argsLeft: Int32Array;
  /** The atoms that have no stage, but whose arguments all do. */
  private ready: Atom[];

  constructor(
    { nodeCount, inputs, outputs }: Module,
    atoms: readonly Atom[],
    private readonly timing: StageTiming,
  ) {
    [this.stageOf, this.readsLeft, this.argsLeft] = range(3).map(() => new Int32Array(nodeCount));
    this.readers = new Array<Atom[]>(nodeCount);
    for (const { signal } of inputs) this.stageOf[signal.id] = 1;
    for (const { signal } of outputs) if (signal.owner) this.readsLeft[signal.id]++;
    for (const atom of atoms) {
      for (const { id } of atom.args) {
        this.readers[id] ??= [];
        this.readers[id].push(atom);
        this.readsLeft[id]++;
        if (this.stageOf[id] === 0) this.argsLeft[atom.node.id]++;
      }
    }
    this.ready = atoms.filter(({ node }) => this.argsLeft[node.id] === 0);
  }

  /** Gives `stage` the atoms that must be in it, and of those that fit the period, the ones that make its cut narrowest. */
  fill(stage: number, period: number, mustBeHere: (atom: Atom) => boolean): void {
    for (const atom of this.narrowestCut(this.fitting(period, mustBeHere), mustBeHere)) {
      for (const { id } of [atom.node, ...atom.outputs]) this.stageOf[id] = stage;
      for (const { id } of atom.args) this.readsLeft[id]--;
      for (const reader of this.readersOf(atom)) if (--this.argsLeft[reader.node.id] === 0) this.ready.push(reader);
    }
    this.ready = this.ready.filter(({ node }) => this.stageOf[node.id] === 0);
  }

  private readersOf({ outputs }: Atom): Atom[] {
    return outputs.flatMap(({ id }) => this.readers[id] ?? []);
  }

  /** The atoms that would settle within the period, each after those that it reads. */
  private fitting(period: number, mustBeHere: (atom: Atom) => boolean): Atom[] {
    const isEarlier = ({ id }: Signal): boolean => this.stageOf[id] > 0;
    const argsSettled = new Map<Atom, number>();
    const [fits, candidates]: Atom[][] = [[], [...this.ready]];
    for (const atom of candidates) {
      if (this.timing.settle(atom, isEarlier) > period && !mustBeHere(atom)) continue;
      fits.push(atom);
      for (const reader of this.readersOf(atom)) {
        const settled = (argsSettled.get(reader) ?? 0) + 1;
        argsSettled.set(reader, settled);
        if (settled === this.argsLeft[reader.node.id]) candidates.push(reader);
      }
    }
    return fits;
  }

  /** The atoms to put before the next cut, so that the fewest bits cross it. */
  private narrowestCut(fits: readonly Atom[], mustBeHere: (atom: Atom) => boolean): Atom[] {
    const network = new FlowNetwork();
    const vertices = fits.map((atom) => (mustBeHere(atom) ? SOURCE : network.addVertex()));
    const uses = new Map<Signal, { driver: number; readers: number[] }>();
    fits.forEach(({ args, outputs }, index) => {
      for (const arg of args) {
        const use = uses.get(arg) ?? { driver: SOURCE, readers: [] };
        use.readers.push(vertices[index]);
        uses.set(arg, use);
      }
      for (const output of outputs) uses.set(output, { driver: vertices[index], readers: [] });
    });
    for (const [signal, { driver, readers }] of uses) {
      const isReadLater = this.readsLeft[signal.id] > readers.length;
      const undecided = readers.filter((reader) => reader !== SOURCE);
      if (undecided.length === 0 && !isReadLater) continue;
      // One register serves all of a signal's readers, so they hang on one edge of its width.
      const crossing = network.addVertex();
      network.addEdge(driver, crossing, this.registerCost(signal));
      if (isReadLater) network.addEdge(crossing, SINK, Number.POSITIVE_INFINITY);
      for (const reader of undecided) {
        network.addEdge(crossing, reader, Number.POSITIVE_INFINITY);
        if (driver !== SOURCE) network.addEdge(reader, driver, Number.POSITIVE_INFINITY);
      }
    }
    const isBefore = network.sourceSide();
    return fits.filter((_, index) => isBefore(vertices[index]));
  }

  /** Registers next to a hard multiplier are inside its block and cost nothing, which draws the cuts there. */
  private registerCost(signal: Signal): number {
    const { id, op } = signal;
    const isByMultiplier = op.kind === "multiply" || this.readers[id]?.some(({ node }) => node.op.kind === "multiply");
    return isByMultiplier ? 0 : this.timing.registerCost(signal);
  }
}
