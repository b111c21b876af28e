// Static timing on an FPGA, bit by bit: gates share LUTs, and one carry chain starts before the last has ended.

import { groupBy, largest, leastBy } from "../../math/lists.js";
import { flatten } from "../../netlist/flatten.js";
import type { Module, Signal } from "../../netlist/graph.js";
import type { Fabric, FabricDelays } from "../../targets/target.js";
import type { Atom, StageTiming } from "../pipeline/frontier.js";
import { type Bit, FabricGraph, type Link, type PlannedRegisters, type Step } from "./device-bits.js";
import { LutCover } from "./lut-cover.js";

/** In bits: up to this much carry chain, a placer finds room for every chain beside its operands. */
const FEW_CHAINS = 32;

/** What a route adds to the shortest one. For a route into a carry chain, give the bits of all the design's chains. */
export function routeDelay({ perDoubledLoad, perDoubledChains }: FabricDelays, loads: number, chainBits = 0): number {
  return (
    perDoubledLoad * Math.log2(Math.max(loads, 1)) + perDoubledChains * Math.log2(Math.max(chainBits / FEW_CHAINS, 1))
  );
}

/** Up to this many LUTs, the size of a design makes no route longer. */
const FEW_LUTS = 128;

export function crowdingDelay({ perDoubledLuts }: FabricDelays, luts: number): number {
  return perDoubledLuts * Math.log2(Math.max(luts / FEW_LUTS, 1));
}

const UNROUTED = new Set<Step>(["carry", "chainExit"]);

/** A module packed into LUTs, which can be timed with any delays. */
export class PackedModule {
  readonly graph: FabricGraph;
  readonly cover: LutCover;
  private readonly chainBits: number;

  constructor(
    readonly module: Module,
    readonly fabric: Fabric,
    planned?: PlannedRegisters,
  ) {
    this.graph = new FabricGraph(module, fabric, planned);
    this.cover = new LutCover(this.graph, fabric);
    this.chainBits = this.graph.bits.filter(({ kind }) => kind === "sum").length;
  }

  /** A link's delay. */
  delayOf({ node: { op } }: Bit, { from, step }: Link, delays = this.fabric.delays): number {
    if (step === "wire") return 0;
    if (step === "cell") return op.kind === "instance" ? packed(op.module, this.fabric).longestDelay(delays) : 0;
    if (UNROUTED.has(step)) return delays[step];
    return (
      delays[step] +
      (step === "lut" ? crowdingDelay(delays, this.cover.luts) : 0) +
      routeDelay(delays, this.cover.loads[from.driver.id], step === "chainEntry" ? this.chainBits : 0)
    );
  }

  longestDelay(delays = this.fabric.delays): number {
    const time = this.settlingTimes(delays);
    return largest(this.graph.ends.map(({ id }) => time[id]));
  }

  /** The nodes on the longest path, from its start. */
  longestPath(): { node: Signal; arrival: number }[] {
    const time = this.settlingTimes(this.fabric.delays);
    const path: { node: Signal; arrival: number }[] = [];
    for (let bit = leastBy(this.graph.ends, ({ id }) => -time[id]); bit; ) {
      if (bit.node !== path.at(-1)?.node) path.push({ node: bit.node, arrival: time[bit.id] });
      const reader: Bit = bit;
      bit = leastBy(
        this.cover.linksOf(reader),
        (link) => -this.arrivalBy(reader, link, time, this.fabric.delays),
      )?.from;
    }
    return path.reverse();
  }

  private arrivalBy(bit: Bit, link: Link, time: Float64Array, delays: FabricDelays): number {
    return time[link.from.id] + this.delayOf(bit, link, delays);
  }

  private settlingTimes(delays: FabricDelays): Float64Array {
    const time = new Float64Array(this.graph.bits.length);
    for (const bit of this.graph.bits)
      for (const link of this.cover.linksOf(bit))
        time[bit.id] = Math.max(time[bit.id], this.arrivalBy(bit, link, time, delays));
    return time;
  }
}

const packings = new WeakMap<Module, PackedModule>();

/** A finished module with all its cells, packed once. */
export function packed(module: Module, fabric: Fabric): PackedModule {
  const known = packings.get(module) ?? new PackedModule(flatten(module), fabric);
  packings.set(module, known);
  return known;
}

const ROUNDING = 1e-6;

/** Times the stages of a pipeline that is yet to be cut. */
export class DeviceStageTiming implements StageTiming {
  readonly leastPeriod: number;
  private readonly parts: Map<Signal, Bit[]>;
  /** By each bit's `id`: its links, their delays within a stage, and its own delay if all that it reads are registers. */
  private readonly links: (readonly Link[])[];
  private readonly delays: number[][];
  private readonly heads: number[];
  private readonly time: Float64Array;

  constructor(
    private readonly packing: PackedModule,
    private readonly atoms: readonly Atom[],
  ) {
    const { graph, cover, fabric } = packing;
    const needsCut = (bit: Bit, { from }: Link): boolean => from.node !== bit.node && graph.awaited.has(from.node);
    const leavesRam = (bit: Bit, link: Link): boolean => needsCut(bit, link) && graph.rams.has(link.from.node);
    this.parts = groupBy(graph.bits, ({ node }) => node);
    this.links = graph.bits.map((bit) => cover.linksOf(bit));
    this.delays = graph.bits.map((bit) =>
      this.links[bit.id].map((link) => (needsCut(bit, link) ? Number.POSITIVE_INFINITY : packing.delayOf(bit, link))),
    );
    this.heads = graph.bits.map((bit) =>
      largest(
        this.links[bit.id].map((link) => packing.delayOf(bit, link) + (leavesRam(bit, link) ? fabric.delays.ram : 0)),
      ),
    );
    this.time = new Float64Array(graph.bits.length);
    this.leastPeriod = largest(atoms.map((atom) => this.settle(atom, (node) => node !== atom.node)));
  }

  settle({ node }: Atom, isEarlier: (node: Signal) => boolean): number {
    let latest = 0;
    for (const { id } of this.parts.get(node) ?? []) {
      this.time[id] = this.links[id].reduce(
        (most, { from }, index) =>
          isEarlier(from.node) ? most : Math.max(most, this.time[from.id] + this.delays[id][index]),
        this.heads[id],
      );
      latest = Math.max(latest, this.time[id]);
    }
    return latest;
  }

  cutsNeededAfter(period: number): Int32Array {
    const cuts = new Int32Array(this.packing.module.nodeCount);
    // For each bit: the most cuts behind any of its readers, and the longest way on through those readers.
    const [cutsBehind, tail] = [new Int32Array(this.heads.length), new Float64Array(this.heads.length)];
    const passBack = (bit: Bit, own: number, isInner: boolean): void => {
      const onward = cutsBehind[bit.id] === own ? tail[bit.id] : 0;
      this.links[bit.id].forEach(({ from: { id, node } }, index) => {
        if ((node === bit.node) !== isInner || own < cutsBehind[id]) return;
        tail[id] = Math.max(onward + this.delays[bit.id][index], own === cutsBehind[id] ? tail[id] : 0);
        cutsBehind[id] = own;
      });
    };
    for (const { node, args, outputs } of this.atoms.toReversed()) {
      const bits = (this.parts.get(node) ?? []).toReversed();
      let own = largest(outputs.map(({ id }) => cuts[id]));
      for (const bit of bits) passBack(bit, own, true);
      if (bits.some(({ id }) => cutsBehind[id] === own && this.heads[id] + tail[id] > period + ROUNDING)) {
        own++;
        for (const bit of bits) passBack(bit, own, true);
      }
      for (const bit of bits) passBack(bit, own, false);
      for (const { id } of [node, ...args]) cuts[id] = Math.max(cuts[id], own);
    }
    return cuts;
  }

  /** A register inside what would be one LUT costs another LUT, so cuts fall between LUTs. */
  registerCost(signal: Signal): number {
    const { graph, cover } = this.packing;
    const drivers = new Set(graph.bitsOf(signal).flatMap((bit) => bit?.driver ?? []));
    return graph.rams.has(signal) || graph.awaited.has(signal)
      ? 0
      : [...drivers].reduce((cost, bit) => cost + (cover.isHidden(bit) ? 3 : 1), 0);
  }
}
