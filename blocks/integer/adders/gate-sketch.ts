// A circuit reduced to what its area and delay depend on, so that many candidates can be weighed before one is built.
import { GATE, GateGraph } from "../../../netlist/gate-graph.js";
import type { Signal } from "../../../netlist/graph.js";

export interface Cost {
  /** In two-input NAND gates. */
  area: number;
  /** In FO4 delays. */
  delay: number;
}

const { INPUT, AND, XOR } = GATE;
// Static CMOS in general. The figures are rounded from a fit to mapped adders of 8 to 128 bits.
const DELAY = { twoInputs: 0.6, aoi: 1.5, oai: 1, xor: 2, inverter: 0.6, perDoubledLoad: 0.5 };
const AREA = { twoInputs: 1, aoi: 1.5, oai: 1.25, xor: 1.75, inverter: 0.6 };

export class GateSketch extends GateGraph {
  /** By gate, for the inputs. */
  private readonly times: number[] = [];

  /** A bit that stands for a built one. */
  like({ value, arrival }: Signal): number {
    if (value !== undefined) return Number(value);
    const bit = this.input();
    this.times[bit >> 1] = arrival;
    return bit;
  }

  /** The cost of what `outputs` depend on, mapped to inverting CMOS gates of two or three inputs. */
  cost(outputs: readonly number[]): Cost {
    const { kinds, lefts, rights } = this;
    const fanOut = new Int32Array(kinds.length);
    const isMerged = new Uint8Array(kinds.length);
    for (const bit of outputs) fanOut[bit >> 1]++;
    for (let gate = kinds.length - 1; gate > 0; gate--) {
      if (fanOut[gate] === 0 || kinds[gate] === INPUT) continue;
      fanOut[lefts[gate] >> 1]++;
      fanOut[rights[gate] >> 1]++;
    }
    // A gate whose only reader is an AND or OR becomes a part of that reader, as in an AOI cell.
    const inputsOf: number[][] = [];
    for (let gate = kinds.length - 1; gate > 0; gate--) {
      if (fanOut[gate] === 0 || kinds[gate] !== AND || isMerged[gate]) continue;
      const pair = [lefts[gate], rights[gate]];
      const inner = pair.findLast((bit) => kinds[bit >> 1] === AND && fanOut[bit >> 1] === 1);
      if (inner !== undefined) isMerged[inner >> 1] = 1;
      inputsOf[gate] =
        inner === undefined
          ? pair
          : [pair[0] ^ pair[1] ^ inner, lefts[inner >> 1] ^ (inner & 1), rights[inner >> 1] ^ (inner & 1)];
    }

    const time = new Float64Array(kinds.length).map((_, gate) => this.times[gate] ?? 0);
    // Bit 0 or 1 is set where a gate's plain or inverted value needs no further inverter.
    const phases = new Uint8Array(kinds.length).map((_, gate) => (kinds[gate] === XOR ? 3 : 1));
    const native = phases.slice();
    const timeOf = (bit: number): number => time[bit >> 1] + ((native[bit >> 1] >> (bit & 1)) & 1 ? 0 : DELAY.inverter);
    const lacks = (bit: number): number => 1 - ((phases[bit >> 1] >> (bit & 1)) & 1);
    let area = 0;
    for (let gate = 1; gate < kinds.length; gate++) {
      if (fanOut[gate] === 0 || isMerged[gate]) continue;
      if (kinds[gate] === XOR) {
        time[gate] = Math.max(time[lefts[gate] >> 1], time[rights[gate] >> 1]) + DELAY.xor;
        area += AREA.xor;
      } else if (kinds[gate] === AND) {
        const inputs = inputsOf[gate];
        const inverters = (flip: number): number => inputs.reduce((count, bit) => count + lacks(bit ^ flip), 0);
        // As a NAND or OAI of its inputs, or as a NOR or AOI of their complements.
        const flip = Number(inverters(1) < inverters(0));
        area += AREA.inverter * inverters(flip) + (inputs.length === 2 ? AREA.twoInputs : flip ? AREA.aoi : AREA.oai);
        for (const bit of inputs) {
          time[gate] = Math.max(time[gate], timeOf(bit ^ flip));
          phases[bit >> 1] |= 1 << ((bit ^ flip) & 1);
        }
        time[gate] += inputs.length === 2 ? DELAY.twoInputs : flip ? DELAY.aoi : DELAY.oai;
        phases[gate] = native[gate] = flip ? 1 : 2;
      }
      if (kinds[gate] !== INPUT) time[gate] += DELAY.perDoubledLoad * Math.log2(fanOut[gate]);
    }
    return { area, delay: outputs.reduce((latest, bit) => Math.max(latest, time[bit >> 1]), 0) };
  }
}
