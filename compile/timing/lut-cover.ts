// Packs gates into LUTs as a mapper would: for the fewest levels, and then the least area. After Mishchenko, Cho,
// Chatterjee and Brayton, "Combinational and Sequential Mapping with Priority Cuts".

import { distinctBy } from "../../math/lists.js";
import type { Fabric } from "../../targets/target.js";
import type { Bit, FabricGraph, Link } from "./device-bits.js";

interface Cut {
  /** The LUT's inputs. */
  readonly leaves: readonly Bit[];
  readonly depth: number;
  /** Its area, with its share of what it reads. */
  readonly flow: number;
}

const KEPT_CUTS = 6;

const byMerit = (a: Cut, b: Cut): number => a.depth - b.depth || a.flow - b.flow || a.leaves.length - b.leaves.length;

export class LutCover {
  /** The LUTs in all. */
  readonly luts: number;
  /** By each bit's `id`: the pins that it drives after packing. */
  readonly loads: Int32Array;
  private readonly readers: Int32Array;
  /** By each gate's `id`: its best cuts, and then what its LUT reads. */
  private readonly cuts: Cut[][] = [];
  private readonly inputs: (readonly Link[])[] = [];

  constructor(
    { bits, ends, hiddenLuts }: FabricGraph,
    private readonly fabric: Fabric,
  ) {
    [this.readers, this.loads] = [new Int32Array(bits.length), new Int32Array(bits.length)];
    for (const { driver } of ends) this.loads[driver.id] = ++this.readers[driver.id];
    for (const { kind, links } of bits)
      if (kind !== "wire") for (const { from } of links) this.readers[from.driver.id]++;
    for (const bit of bits) if (bit.kind === "gate") this.cuts[bit.id] = this.bestCuts(bit);

    let luts = hiddenLuts;
    for (const bit of bits.toReversed()) {
      if (bit.kind === "gate") {
        const links = this.cuts[bit.id][0].leaves.map((from): Link => ({ from, step: "lut" }));
        this.inputs[bit.id] = this.withSum(bit.links) ?? this.withSum(links) ?? links;
      }
      if (bit.kind === "wire" || this.loads[bit.id] === 0) continue;
      if (bit.kind !== "hard") luts++;
      // A carry takes its operands from the pins of its sum's LUT.
      const sharesPins = bit.kind === "hard" && bit.links.some(({ step }) => step === "carry");
      for (const { from } of this.linksOf(bit)) {
        const { id } = from.driver;
        this.loads[id] = sharesPins ? Math.max(this.loads[id], 1) : this.loads[id] + 1;
      }
    }
    this.luts = luts;
  }

  /** What a bit reads once the gates are packed. */
  linksOf(bit: Bit): readonly Link[] {
    return this.inputs[bit.id] ?? bit.links;
  }

  /** Whether a bit is only ever inside a LUT, so that a register on it would cost one more. */
  isHidden({ driver }: Bit): boolean {
    return driver.kind !== "hard" && this.loads[driver.id] === 0;
  }

  /** The inputs of a gate that fits into the LUT of a sum bit which nothing else reads. */
  private withSum(links: readonly Link[]): Link[] | undefined {
    const { lutInputs, logicAfterCarry } = this.fabric;
    const sum = links.find(({ from: { driver } }) => driver.kind === "sum" && this.readers[driver.id] === 1);
    if (!sum || !logicAfterCarry) return undefined;
    const all = [
      ...links.filter((link) => link !== sum).map(({ from }): Link => ({ from, step: "chainEntry" })),
      ...sum.from.driver.links,
    ];
    const distinct = distinctBy(all, (link) => link.from.driver);
    return distinct.length <= lutInputs ? distinct : undefined;
  }

  private cutOn(leaves: readonly Bit[]): Cut {
    let [depth, flow] = [0, 1];
    for (const { id } of leaves) {
      const below = this.cuts[id]?.[0];
      if (below) [depth, flow] = [Math.max(depth, below.depth), flow + below.flow / this.readers[id]];
    }
    return { leaves, depth: depth + 1, flow };
  }

  private bestCuts({ links }: Bit): Cut[] {
    const inputs = [...new Set(links.map(({ from }) => from.driver))];
    let choices: (readonly Bit[])[] = [[]];
    for (const input of inputs) {
      const ways = [[input], ...(this.cuts[input.id] ?? []).map(({ leaves }) => leaves)];
      choices = choices
        .flatMap((leaves) => ways.map((more) => [...leaves, ...more.filter((bit) => !leaves.includes(bit))]))
        .filter(({ length }) => length <= this.fabric.lutInputs);
    }
    const cuts: Cut[] = [];
    for (const cut of choices.map((leaves) => this.cutOn(leaves)).sort(byMerit)) {
      const isNeedless = cuts.some(({ leaves }) => leaves.every((leaf) => cut.leaves.includes(leaf)));
      if (!isNeedless && cuts.push(cut) === KEPT_CUTS) break;
    }
    return cuts;
  }
}
