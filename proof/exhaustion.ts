// Decides a goal of few inputs by simulating every value of them. It takes over where SAT is slow: on products and roots.

import { range } from "../math/lists.js";
import type { Bits } from "../netlist/word-gates.js";
import { type Aig, NODE } from "./aig.js";
import type { Solution } from "./solver.js";

/** A binary32 significand and the parity of its exponent. */
const MOST_EXHAUSTED_INPUTS = 25;

/** The lowest inputs vary within a batch: five across the bits of a word, and the others from word to word. */
const BATCH_INPUTS = 12;
const WORDS = 2 ** (BATCH_INPUTS - 5);
const LANE_PATTERNS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];

function inputsOf(aig: Aig, roots: readonly number[]): number[] {
  return aig.cone(roots).filter((node) => node > 0 && aig.kinds[node] === NODE.INPUT);
}

export function canExhaust(aig: Aig, goal: number): boolean {
  return goal >= 0 && inputsOf(aig, [goal]).length <= MOST_EXHAUSTED_INPUTS;
}

/** The logic of some literals, run on 4,096 cases at once. Bit i of a case's number is the value of input i. */
class Batches {
  /** For each gate: its kind, its place, and the place and the inversion of each of three operands. */
  private readonly program: Int32Array;
  private readonly places = new Map([[0, 0]]);
  private readonly values: Int32Array;

  constructor(
    aig: Aig,
    roots: readonly number[],
    private readonly inputs: readonly number[],
  ) {
    const { places } = this;
    for (const node of inputs) places.set(node, WORDS * places.size);
    const gates = aig.cone(roots).filter((node) => !places.has(node));
    const lastReader = new Map(gates.flatMap((node) => aig.operands[node].map((literal) => [literal >> 1, node])));
    for (const node of [0, ...inputs, ...roots.map((literal) => literal >> 1)]) lastReader.delete(node);
    // A place is used again after its last reader, so that all of them stay in the cache.
    const vacant: number[] = [];
    let end = WORDS * places.size;
    const program = gates.flatMap((node) => {
      const operands = aig.operands[node];
      if (vacant.length === 0) [vacant[0], end] = [end, end + WORDS];
      places.set(node, vacant.pop() ?? 0);
      for (const read of new Set(operands.map((literal) => literal >> 1)))
        if (lastReader.get(read) === node) vacant.push(this.placeOf(2 * read));
      const sources = range(3).flatMap((at) => [this.placeOf(operands[at] ?? 0), -(operands[at] & 1)]);
      return [aig.kinds[node], this.placeOf(2 * node), ...sources];
    });
    [this.program, this.values] = [Int32Array.from(program), new Int32Array(end)];
  }

  /** Runs the batch whose first case is `first`. */
  run(first: number): void {
    const { program, values } = this;
    this.inputs.forEach((node, index) => {
      const place = this.placeOf(2 * node);
      for (let word = 0; word < WORDS; word++)
        values[place + word] = LANE_PATTERNS[index] ?? -(((first + 32 * word) >> index) & 1);
    });
    for (let at = 0; at < program.length; at += 8) {
      const kind = program[at];
      const y = program[at + 1];
      const a = program[at + 2];
      const notA = program[at + 3];
      const b = program[at + 4];
      const notB = program[at + 5];
      const c = program[at + 6];
      const notC = program[at + 7];
      if (kind === NODE.AND)
        for (let i = 0; i < WORDS; i++) values[y + i] = (values[a + i] ^ notA) & (values[b + i] ^ notB);
      else if (kind === NODE.XOR)
        for (let i = 0; i < WORDS; i++) values[y + i] = values[a + i] ^ values[b + i] ^ notA ^ notB;
      else
        for (let i = 0; i < WORDS; i++) {
          const select = values[a + i] ^ notA;
          values[y + i] = (select & (values[b + i] ^ notB)) | (~select & (values[c + i] ^ notC));
        }
    }
  }

  /** A literal's values in 32 cases of the batch, by the number of that word. */
  reader(literal: number): (word: number) => number {
    const [place, inversion] = [this.placeOf(literal), -(literal & 1)];
    return (word) => this.values[place + word] ^ inversion;
  }

  /** A word's value in one case of the batch. */
  valueReader(bits: Bits): (lane: number) => bigint {
    const { values } = this;
    const places = bits.map((literal) => this.placeOf(literal));
    const inversions = bits.reduceRight((word, literal) => 2n * word + BigInt(literal & 1), 0n);
    return (lane) => {
      let value = 0n;
      for (let low = 0; low < places.length; low += 30) {
        let part = 0;
        for (let bit = Math.min(low + 30, places.length) - 1; bit >= low; bit--)
          part = (part << 1) | ((values[places[bit] + (lane >> 5)] >>> (lane & 31)) & 1);
        value = low === 0 ? BigInt(part) : value | (BigInt(part) << BigInt(low));
      }
      return value ^ inversions;
    };
  }

  private placeOf(literal: number): number {
    return this.places.get(literal >> 1) ?? 0;
  }
}

/** A test of some words' values, for what is not stated in gates. */
export interface WordTest {
  words: readonly Bits[];
  fails(values: readonly bigint[]): boolean;
}

/** Whether the goal can be 1; or, with a test, whether that can fail where the goal is 1. */
export function exhausted(aig: Aig, goal: number, checkTime: () => void, test?: WordTest): Solution {
  const roots = [goal, ...(test?.words.flat() ?? [])];
  const inputs = roots.some((literal) => literal < 0) ? undefined : inputsOf(aig, roots);
  if (!inputs || inputs.length > MOST_EXHAUSTED_INPUTS)
    return { answer: "unknown", reason: `it depends on more than ${MOST_EXHAUSTED_INPUTS} bits` };
  const batches = new Batches(aig, roots, inputs);
  const [goalIn, readers] = [batches.reader(goal), test?.words.map((bits) => batches.valueReader(bits)) ?? []];
  const cases = 2 ** inputs.length;
  for (let first = 0; first < cases; first += 32 * WORDS) {
    checkTime();
    batches.run(first);
    for (let word = 0; word < WORDS; word++)
      for (let ones = goalIn(word), lane = 32 * word; ones !== 0 && first + lane < cases; ones >>>= 1, lane++)
        if (ones & 1 && (!test || test.fails(readers.map((read) => read(lane)))))
          return { answer: "possible", ones: new Set(inputs.filter((_, index) => ((first + lane) >> index) & 1)) };
  }
  return { answer: "never" };
}
