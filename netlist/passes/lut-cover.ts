// Packs gates into LUTs as a mapper would: for the fewest levels, and then the least area.

import { largest, total } from "../../math/lists.js";
import type { Fabric } from "../../targets/target.js";
import type { Bit, BitGraph, Link } from "./bit-graph.js";

interface Cut {
  /** The LUT's inputs. */
  leaves: Bit[];
  depth: number;
  /** Its area, with its share of what it reads. */
  flow: number;
}

export class LutCover {
  /** The LUTs in all. */
  readonly luts: number;
  /** By each bit's `id`: the pins that it drives after packing. */
  readonly loads: Int32Array;
  private readonly readers: Int32Array;
  private readonly cuts: Cut[] = [];

  constructor(
    { bits, ends, hiddenLuts }: BitGraph,
    private readonly fabric: Fabric,
  ) {
    this.readers = new Int32Array(bits.length);
    for (const { driver } of ends) this.readers[driver.id]++;
    for (const { kind, links } of bits)
      if (kind !== "wire") for (const { from } of links) this.readers[from.driver.id]++;
    for (const bit of bits) {
      if (bit.kind === "gate") this.cuts[bit.id] = this.bestCut(bit);
      // A mapper does not see through a carry chain, so it counts levels afresh behind one.
      else if (bit.kind === "sum")
        this.cuts[bit.id] = { leaves: bit.links.map(({ from }) => from.driver), depth: 0, flow: 1 };
    }

    this.loads = new Int32Array(bits.length);
    for (const { driver } of ends) this.loads[driver.id]++;
    let luts = hiddenLuts;
    for (const bit of bits.toReversed()) {
      if (bit.kind === "wire" || this.loads[bit.id] === 0) continue;
      if (bit.kind !== "hard") luts++;
      // A carry takes its operands from the pins of its sum's LUT.
      const read = this.cuts[bit.id]?.leaves ?? bit.links.map(({ from }) => from.driver);
      const sharesPins = bit.links.some(({ step }) => step === "carry");
      for (const { id } of read) this.loads[id] = sharesPins ? Math.max(this.loads[id], 1) : this.loads[id] + 1;
    }
    this.luts = luts;
  }

  /** Whether a link lies inside the reader's LUT. */
  isInside(reader: Bit, { from: { driver } }: Link): boolean {
    return reader.kind === "gate" && !this.cuts[reader.id].leaves.includes(driver);
  }

  /** Whether a bit is only ever inside a LUT, so that a register on it would cost one more. */
  isHidden({ driver }: Bit): boolean {
    return driver.kind !== "hard" && this.loads[driver.id] === 0;
  }

  private cutOn(leaves: Bit[]): Cut {
    const below = leaves.map(({ id }) => this.cuts[id]);
    return {
      leaves,
      depth: 1 + largest(below.map((cut) => cut?.depth ?? 0)),
      flow: 1 + total(below.map((cut, index) => (cut?.flow ?? 0) / this.readers[leaves[index].id])),
    };
  }

  private bestCut({ links }: Bit): Cut {
    const { lutInputs, logicAfterCarry } = this.fabric;
    const inputs = [...new Set(links.map(({ from }) => from.driver))];
    const isLoneSum = (input: Bit): boolean => input.kind === "sum" && logicAfterCarry && this.readers[input.id] === 1;
    const withSum = inputs
      .filter(isLoneSum)
      .map((sum) => new Set(inputs.flatMap((input) => (input === sum ? this.cuts[sum.id].leaves : input))));
    const merged = withSum.find(({ size }) => size <= lutInputs);
    if (merged) return { leaves: [...merged], depth: 1, flow: 1 };

    let choices: Bit[][] = [[]];
    for (const input of inputs) {
      const ways = input.kind === "gate" ? [[input], this.cuts[input.id].leaves] : [[input]];
      choices = choices
        .flatMap((leaves) => ways.map((more) => [...leaves, ...more.filter((bit) => !leaves.includes(bit))]))
        .filter(({ length }) => length <= lutInputs);
    }
    const order = (a: Cut, b: Cut): number => a.depth - b.depth || a.flow - b.flow || a.leaves.length - b.leaves.length;
    return choices.map((leaves) => this.cutOn(leaves)).reduce((best, cut) => (order(cut, best) < 0 ? cut : best));
  }
}
