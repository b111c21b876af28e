// A graph's values on the model's own stimuli. They find most faults at once, and suggest which signals are equal.

import { integerOf } from "../formats/integers.js";
import { bitAt } from "../math/bits.js";
import { chunks, range, take } from "../math/lists.js";
import { Random } from "../math/random.js";
import type { Bits } from "../netlist/word-gates.js";
import { garbage } from "../testbench/rows.js";
import { mixedTrials } from "../testbench/trials.js";
import type { Contract, Trial } from "../unit/unit.js";
import { type Aig, NODE } from "./aig.js";
import type { Words } from "./blast.js";
import type { BitFactor, Identity } from "./identity.js";

const [BATCHES, LANES] = [16, 32];

export class Samples {
  readonly trials: Trial[];
  private readonly inputs: Map<number, number>[];
  private values: ((literal: number) => number)[] = [];
  private simulatedSize = 0;

  /** Inputs of the graph that are no operands get random values. */
  constructor(
    private readonly aig: Aig,
    operands: Words,
    contract: Contract,
  ) {
    const [random, { model }] = [new Random(1), contract];
    const drawn = (): Trial => ({ inputs: garbage(contract.inputs, random), expected: {} });
    this.trials =
      "sequence" in model
        ? range(BATCHES * LANES).map(drawn)
        : take(mixedTrials(contract, model, random), BATCHES * LANES);
    this.inputs = chunks(this.trials, LANES).map((batch) => {
      const words = new Map<number, number>();
      for (const [name, bits] of Object.entries(operands))
        for (const [index, bit] of bits.entries())
          words.set(
            bit >> 1,
            batch.reduce((word, { inputs }, lane) => word | (Number(bitAt(inputs[name], index)) << lane), 0),
          );
      for (let node = 1; node < aig.size; node++)
        if (aig.kinds[node] === NODE.INPUT && !words.has(node)) words.set(node, Number(random.bits(LANES)) | 0);
      return words;
    });
  }

  agree(a: number, b: number): boolean {
    return this.readers(Math.max(a, b)).every((read) => read(a) === read(b));
  }

  /** A literal's value in one trial. */
  bitIn(trial: number, literal: number): number {
    return (this.readers(literal)[Math.floor(trial / LANES)](literal) >>> (trial % LANES)) & 1;
  }

  /** A word's value in one trial. */
  wordIn(trial: number, bits: Bits): bigint {
    return bits.reduceRight((word, bit) => 2n * word + BigInt(this.bitIn(trial, bit)), 0n);
  }

  /** Whether one of the first trials shows the identity to be wrong. */
  refutes({ rows, terms, offset }: Identity): boolean {
    return range(2 * LANES).some((trial) => {
      const factorIn = ({ bits, signed }: BitFactor): bigint =>
        integerOf(this.wordIn(trial, bits), bits.length, signed);
      const sum = terms.reduce(
        (all, { factors, weight }) => all + factors.reduce((product, factor) => product * factorIn(factor), weight),
        offset,
      );
      return (
        BigInt.asUintN(
          rows[0].length,
          rows.reduce((rest, row) => rest - this.wordIn(trial, row), sum),
        ) !== 0n
      );
    });
  }

  /** The inputs that are 1 in the first trial in which the literal is, if there is one. */
  witness(literal: number): Set<number> | undefined {
    const trial = this.trials.findIndex((_, index) => this.bitIn(index, literal));
    if (trial < 0) return undefined;
    const words = [...this.inputs[Math.floor(trial / LANES)]];
    return new Set(words.flatMap(([node, word]) => ((word >>> (trial % LANES)) & 1 ? [node] : [])));
  }

  private readers(literal: number): ((literal: number) => number)[] {
    if (literal >> 1 >= this.simulatedSize) {
      this.simulatedSize = this.aig.size;
      this.values = this.inputs.map((words) => this.aig.simulate((node) => words.get(node) ?? 0));
    }
    return this.values;
  }
}
