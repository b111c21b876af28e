// Covers a graph with generic gates, in both polarities: for the least delay, and then for the least area at about that
// delay. It never restructures. After Chatterjee, "On Algorithms for Technology Mapping".

import { largest, range } from "../../math/lists.js";
import { GATE, type GateGraph } from "../../netlist/gate-graph.js";
import { ALWAYS, type GenericGate, INVERTER, MOST_INPUTS, matchesByFunction, VARIABLES } from "./library.js";

/** A gate, on bits of the graph. */
export interface Choice {
  readonly gate: GenericGate;
  readonly inputs: readonly number[];
}

/** Gates that all paths to a gate pass through, in rising order. */
type Cut = readonly number[];

const KEPT_CUTS = 10;
const AREA_PASSES = 4;
/** The share of delay that is given up for area. */
const SLACK = 1.06;
/** In FO4 delays: what each doubling of a gate's readers adds. */
const PER_DOUBLED_LOAD = 0.3;

/** By each bit of the graph: the gates that could make it. */
function choicesIn({ kinds, lefts, rights }: GateGraph): Choice[][] {
  const matches = matchesByFunction();
  const truthOf = (bit: number, cut: Cut): number => {
    const gate = bit >> 1;
    if (bit & 1) return truthOf(bit ^ 1, cut) ^ ALWAYS;
    if (cut.includes(gate)) return VARIABLES[cut.indexOf(gate)];
    const [left, right] = [truthOf(lefts[gate], cut), truthOf(rights[gate], cut)];
    return kinds[gate] === GATE.AND ? left & right : left ^ right;
  };
  const cuts: Cut[][] = [];
  return kinds.flatMap((kind, gate) => {
    const found: Cut[] = [];
    const pairs =
      kind === GATE.INPUT
        ? []
        : cuts[lefts[gate] >> 1].flatMap((left) =>
            cuts[rights[gate] >> 1].map((right) => [...new Set([...left, ...right])]),
          );
    for (const cut of pairs.filter(({ length }) => length <= MOST_INPUTS).sort((a, b) => a.length - b.length)) {
      const isNeedless = found.some((smaller) => smaller.every((leaf) => cut.includes(leaf)));
      if (!isNeedless && found.length < KEPT_CUTS) found.push(cut.sort((a, b) => a - b));
    }
    cuts[gate] = [[gate], ...found];
    return [2 * gate, 2 * gate + 1].map((bit) =>
      found.flatMap((cut) =>
        (matches.get(truthOf(bit, cut)) ?? []).map((match) => ({
          gate: match.gate,
          inputs: match.pins.map((pin) => 2 * cut[pin >> 1] + (pin & 1)),
        })),
      ),
    );
  });
}

export class Cover {
  /** By each bit: its gate, unless it is an input or a constant; and how many gates and outputs read it. */
  readonly chosen: (Choice | undefined)[] = [];
  readonly readers: Int32Array;
  private readonly choices: Choice[][];
  /** By each bit: when it settles, when it must, its share of the area below it, and the readers that it may expect. */
  private readonly arrival: Float64Array;
  private readonly required: Float64Array;
  private readonly flow: Float64Array;
  private readonly expected: Float64Array;
  /** By each gate of the graph. */
  private readonly loadDelays: number[];

  constructor(
    private readonly graph: GateGraph,
    private readonly outputs: readonly number[],
  ) {
    const { kinds, lefts, rights } = graph;
    this.choices = choicesIn(graph);
    [this.arrival, this.required, this.flow] = range(3).map(() => new Float64Array(2 * kinds.length));
    this.readers = new Int32Array(2 * kinds.length);
    const fanOut = kinds.map(() => 0);
    for (const bit of [...lefts, ...rights, ...outputs]) fanOut[bit >> 1]++;
    this.loadDelays = fanOut.map((count) => PER_DOUBLED_LOAD * Math.log2(Math.max(count, 1)));
    this.expected = Float64Array.from(this.readers, (_, bit) => Math.max(fanOut[bit >> 1], 1));

    // Nothing can be in time at first, so each bit takes its fastest gate.
    this.choose();
    const deadline = SLACK * largest(outputs.map((bit) => this.arrival[bit]));
    for (let pass = 0; pass < AREA_PASSES; pass++) {
      this.measure(deadline);
      this.choose();
    }
    this.measure(deadline);
  }

  private choose(): void {
    const { arrival, required, flow, expected, chosen, loadDelays } = this;
    const take = (bit: number, choice: Choice, isFirst: boolean): boolean => {
      const { gate, inputs } = choice;
      const time =
        largest(inputs.map((input) => arrival[input])) + gate.delay + (gate === INVERTER ? 0 : loadDelays[bit >> 1]);
      const area = inputs.reduce((sum, input) => sum + flow[input], gate.area) / expected[bit];
      const [late, lateSoFar] = [time, arrival[bit]].map((at) => Math.max(at - required[bit], 1e-6));
      if (!isFirst && (Math.abs(late - lateSoFar) > 1e-6 ? late > lateSoFar : area >= flow[bit])) return false;
      [chosen[bit], arrival[bit], flow[bit]] = [choice, time, area];
      return true;
    };
    const inverted = (bit: number, isFirst = false): boolean =>
      take(bit, { gate: INVERTER, inputs: [bit ^ 1] }, isFirst);
    for (let plain = 2; plain < arrival.length; plain += 2) {
      if (this.graph.kinds[plain >> 1] === GATE.INPUT) inverted(plain + 1, true);
      else {
        for (const bit of [plain, plain + 1])
          for (const [index, choice] of this.choices[bit].entries()) take(bit, choice, index === 0);
        if (!inverted(plain)) inverted(plain + 1);
      }
    }
  }

  /** Counts the readers in the present cover, and works out when each bit must settle. */
  private measure(deadline: number): void {
    const { readers, required, expected, chosen, loadDelays } = this;
    readers.fill(0);
    required.fill(Number.POSITIVE_INFINITY);
    const read = (bit: number, by: number): void => {
      readers[bit]++;
      required[bit] = Math.min(required[bit], by);
    };
    for (const bit of this.outputs) read(bit, deadline);
    for (let plain = readers.length - 2; plain > 0; plain -= 2) {
      for (const bit of chosen[plain]?.gate === INVERTER ? [plain, plain + 1] : [plain + 1, plain]) {
        const choice = chosen[bit];
        if (!choice || readers[bit] === 0) continue;
        const delay = choice.gate.delay + (choice.gate === INVERTER ? 0 : loadDelays[bit >> 1]);
        for (const input of choice.inputs) read(input, required[bit] - delay);
      }
    }
    for (const [bit, count] of readers.entries()) expected[bit] = Math.max((expected[bit] + 2 * count) / 3, 1);
  }
}
