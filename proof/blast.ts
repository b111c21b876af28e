// A combinational netlist as gates in a graph, with what is known or hinted of its sums.

import { mapValues, range, reduceTree } from "../math/lists.js";
import type { CellHint, CellWords } from "../netlist/balance.js";
import { flatten } from "../netlist/flatten.js";
import { visitUnread } from "../netlist/hints.js";
import type { Module, Signal, Signals, Term } from "../netlist/index.js";
import { defineModule, NetlistError } from "../netlist/index.js";
import { sumAt, termsOf } from "../netlist/sums.js";
import type { Bits } from "../netlist/word-gates.js";
import {
  addedBits,
  constantBits,
  differenceBit,
  extendedBits,
  lessBit,
  multipliedBits,
  shiftedBits,
  subtractedBits,
} from "../netlist/word-gates.js";
import { type Aig, FALSE } from "./aig.js";
import type { BitTerm, Identity } from "./identity.js";
import { bitsOfSum } from "./identity.js";

export type Words = Record<string, Bits>;

export interface BlastedCell extends Record<keyof CellWords, readonly Bits[]> {
  state: CellHint["state"];
}

export interface Blasted {
  outputs: Words;
  /** Those of the operators, which hold by construction. */
  identities: Identity[];
  /** Those of the hints, which may be wrong. */
  hinted: Identity[];
  cells: BlastedCell[];
  /** Each `equal` node: its result, and the words that it compares. */
  comparisons: { isEqual: number; left: Bits; right: Bits }[];
}

class Blaster {
  readonly identities: Identity[] = [];
  readonly comparisons: Blasted["comparisons"] = [];
  readonly built: Bits[] = [];

  constructor(
    private readonly aig: Aig,
    private readonly inputs: Words,
  ) {}

  bitsOf(signal: Signal): Bits {
    return signal.value === undefined ? this.built[signal.id] : constantBits(signal.value, signal.width);
  }

  identityOf(rows: readonly Signal[], terms: readonly Term[], offset = 0n): Identity {
    return { rows: rows.map((row) => this.bitsOf(row)), terms: this.bitTerms(terms), offset };
  }

  cellOf(hint: CellHint): BlastedCell {
    const [operands, results, others] = [hint.operands, hint.results, hint.others].map((words) =>
      words.map((word) => this.bitsOf(word)),
    );
    return { operands, results, others, state: hint.state };
  }

  add(node: Signal): void {
    const bits = this.gatesFor(node);
    this.built[node.id] = bits;
    if (node.isWeighed) for (const bit of bits) this.aig.weigh(bit);
    const sum = sumAt(node, node.args);
    if (sum) this.identities.push(this.identityOf([node], sum.terms, sum.offset));
  }

  private bitTerms(terms: readonly Term[]): BitTerm[] {
    return terms.map(({ factors, shift = 0, negative }) => ({
      factors: factors.map(({ word, signed = false }) => ({ bits: this.bitsOf(word), signed })),
      weight: (negative ? -1n : 1n) << BigInt(shift),
    }));
  }

  /** Each node is built as the Verilog that stands for it is read. */
  private gatesFor(node: Signal): Bits {
    const { aig } = this;
    const { op, width } = node;
    const args = node.args.map((arg) => this.bitsOf(arg));
    const [a, b, c] = args;
    switch (op.kind) {
      case "input":
        return this.inputs[node.name ?? ""];
      case "wire":
        return a;
      case "not":
        return a.map((bit) => bit ^ 1);
      case "and":
      case "or":
      case "xor":
        return a.map((bit, index) => aig[op.kind](bit, b[index]));
      case "reduce":
        return [reduceTree(a, (low, high) => aig[op.gate](low, high))];
      case "mux":
        return b.map((bit, index) => aig.mux(a[0], bit, c[index]));
      case "slice":
        return a.slice(op.low, op.low + width);
      case "concat":
        return args.flat();
      case "equal": {
        const isEqual = differenceBit(aig, a, b) ^ 1;
        this.comparisons.push({ isEqual, left: a, right: b });
        return [isEqual];
      }
      case "less":
        return [lessBit(aig, a, b)];
      case "add":
      case "subtract": {
        const operation = op.kind === "add" ? addedBits : subtractedBits;
        return operation(aig, operation(aig, a, b), extendedBits(c, width));
      }
      case "multiply":
        return multipliedBits(aig, extendedBits(a, width, op.signed), extendedBits(b, width, op.signed));
      case "sum":
        return bitsOfSum(aig, this.identityOf([], termsOf(op, node.args), op.offset), width);
      case "compound":
        return addedBits(aig, [...a, FALSE], [...b, FALSE], c[0]).slice(op.low, op.low + width);
      case "shift":
        return shiftedBits(aig, a, b, op.left);
      case "table":
        return op.keys.reduce((rest, key, index) => {
          const differs = differenceBit(aig, a, this.bitsOf(key));
          return range(width).map((bit) => aig.mux(differs, rest[bit], args[index + 2][bit]));
        }, b);
      default:
        throw new NetlistError(`${node} keeps state, which a specification may not`);
    }
  }
}

export function blast(aig: Aig, source: Module, inputs: Words): Blasted {
  const [module, blaster] = [flatten(source), new Blaster(aig, inputs)];
  for (const node of module.nodes) blaster.add(node);
  const isBuilt = ({ id }: Signal): boolean => blaster.built[id] !== undefined;
  const hints = (module.hints ?? []).filter((hint) => visitUnread(hint, isBuilt, (node) => blaster.add(node)));
  const hinted = hints.flatMap((hint) =>
    "state" in hint ? [] : blaster.identityOf(hint.rows, hint.terms, hint.offset),
  );
  const cells = hints.flatMap((hint) => ("state" in hint ? blaster.cellOf(hint) : []));
  const outputs = Object.fromEntries(module.outputs.map(({ name, signal }) => [name, blaster.bitsOf(signal)]));
  return { outputs, identities: blaster.identities, hinted, cells, comparisons: blaster.comparisons };
}

/** The gates of what `build` makes of signals that stand for the groups of words. */
export function blastLogic(aig: Aig, groups: readonly Words[], build: (...groups: Signals[]) => Signals): Blasted {
  const portOf = (group: number, name: string): string => `in${group}_${name}`;
  const inputs = Object.fromEntries(
    groups.flatMap((words, group) => Object.entries(words).map(([name, bits]) => [portOf(group, name), bits])),
  );
  const module = defineModule(
    "statement",
    mapValues(inputs, (bits) => bits.length),
    (ports) => build(...groups.map((words, group) => mapValues(words, (_, name) => ports[portOf(group, name)]))),
  );
  return blast(aig, module, inputs);
}
