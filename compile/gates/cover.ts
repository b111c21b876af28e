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
const AREA_PASSES = 2;
const ROUNDING = 1e-6;
/** The share of delay that is given up for area. */
const SLACK = 1.1;
/** In FO4 delays: what each doubling of a gate's readers adds. */
const PER_DOUBLED_LOAD = 0.2;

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
    for (let pass = 0; pass < AREA_PASSES; pass++) {
      this.measure(deadline);
      this.refine();
    }
  }

  private delayOf(bit: number, { gate }: Choice): number {
    return gate.delay + (gate === INVERTER ? 0 : this.loadDelays[bit >> 1]);
  }

  /** Gives a bit the choice that is least late, and of those the one of least `areaOf`. Returns that area. */
  private takeBest(bit: number, choices: readonly Choice[], areaOf: (choice: Choice) => number): number {
    const { arrival, required, chosen } = this;
    let [leastLate, leastArea] = [Number.POSITIVE_INFINITY, 0];
    for (const choice of choices) {
      const time = largest(choice.inputs.map((input) => arrival[input])) + this.delayOf(bit, choice);
      const late = Math.max(time - required[bit], 0);
      if (late > leastLate + ROUNDING) continue;
      const area = areaOf(choice);
      if (late > leastLate - ROUNDING && area >= leastArea) continue;
      [chosen[bit], arrival[bit], leastLate, leastArea] = [choice, time, late, area];
    }
    return leastArea;
  }

  /** A gate for the bit itself, or an inverter on its complement unless that is one already. */
  private choicesFor(bit: number): Choice[] {
    const isInput = this.graph.kinds[bit >> 1] === GATE.INPUT;
    const mayInvert = isInput ? bit % 2 === 1 : this.chosen[bit ^ 1] && this.chosen[bit ^ 1]?.gate !== INVERTER;
    return mayInvert ? [...this.choices[bit], { gate: INVERTER, inputs: [bit ^ 1] }] : this.choices[bit];
  }

  /** By area flow, which shares a gate's area out among the readers that it may expect. */
  private choose(): void {
    const { flow, expected, chosen } = this;
    const flowOf = ({ gate, inputs }: Choice): number => inputs.reduce((sum, input) => sum + flow[input], gate.area);
    for (let plain = 2; plain < flow.length; plain += 2) {
      chosen[plain + 1] = undefined;
      for (const bit of [plain, plain + 1, plain])
        flow[bit] = this.takeBest(bit, this.choicesFor(bit), flowOf) / expected[bit];
    }
  }

  /** Adds a gate to the cover or takes it out, with all that only it reads. Returns their area. */
  private count(first: Choice, step: 1 | -1): number {
    const { readers, chosen } = this;
    let area = 0;
    const waiting = [first];
    for (const { gate, inputs } of waiting) {
      area += gate.area;
      for (const input of inputs) {
        readers[input] += step;
        const below = chosen[input];
        if (below && readers[input] === Number(step > 0)) waiting.push(below);
      }
    }
    return area;
  }

  /** By the exact area that each choice adds to the rest of the cover. */
  private refine(): void {
    const { readers, chosen } = this;
    const addedBy = (choice: Choice): number => this.count(choice, 1) && this.count(choice, -1);
    for (let plain = 2; plain < readers.length; plain += 2) {
      for (const bit of chosen[plain]?.gate === INVERTER ? [plain + 1, plain] : [plain, plain + 1]) {
        const isRead = readers[bit] > 0 && chosen[bit] !== undefined;
        if (isRead) this.count(chosen[bit] as Choice, -1);
        this.takeBest(bit, this.choicesFor(bit), addedBy);
        if (isRead) this.count(chosen[bit] as Choice, 1);
      }
    }
  }

  /** Counts the readers in the present cover, and works out when each bit must settle. */
  private measure(deadline: number): void {
    const { readers, required, expected, chosen } = this;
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
        for (const input of choice.inputs) read(input, required[bit] - this.delayOf(bit, choice));
      }
    }
    for (const [bit, count] of readers.entries()) expected[bit] = Math.max((expected[bit] + 2 * count) / 3, 1);
  }
}
