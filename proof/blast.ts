// A combinational netlist as gates in a graph, with what is known or hinted of its sums.

import { mapValues } from "../math/lists.js";
import { Expansion } from "../netlist/expansion.js";
import { flatten } from "../netlist/flatten.js";
import type { CellHint } from "../netlist/graph.js";
import { visitUnread } from "../netlist/hints.js";
import type { Module, Signal, Signals, Term } from "../netlist/index.js";
import { defineModule, NetlistError } from "../netlist/index.js";
import { needsClock } from "../netlist/module.js";
import { sumAt, termsOf } from "../netlist/sums.js";
import type { Bits } from "../netlist/word-gates.js";
import type { Aig } from "./aig.js";
import type { BitTerm, Identity } from "./identity.js";
import { bitsOfSum } from "./identity.js";

export type Words = Record<string, Bits>;

export interface BlastedCell extends Record<"operands" | "results" | "others", readonly Bits[]> {
  isSum: boolean;
  names: readonly string[];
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
  /** Each multiplexer of words. */
  choices: { select: number; result: Bits }[];
}

class Blaster extends Expansion<number> {
  readonly identities: Identity[] = [];
  readonly comparisons: Blasted["comparisons"] = [];
  readonly choices: Blasted["choices"] = [];

  constructor(
    private readonly aig: Aig,
    private readonly inputs: Words,
  ) {
    super(aig);
  }

  identityOf(rows: readonly Signal[], terms: readonly Term[], offset = 0n): Identity {
    return { rows: rows.map((row) => this.bitsOf(row)), terms: this.bitTerms(terms), offset };
  }

  cellOf(hint: CellHint): BlastedCell {
    const [operands, results, others] = [hint.operands, hint.results, hint.others].map((words) =>
      words.map((word) => this.bitsOf(word)),
    );
    return { operands, results, others, isSum: hint.isSum, names: hint.names, state: hint.state };
  }

  blast(node: Signal): void {
    const bits = this.add(node);
    const [left, right] = node.op.kind === "equal" ? node.args.map((arg) => this.bitsOf(arg)) : [];
    if (left) this.comparisons.push({ isEqual: bits[0], left, right });
    if (node.op.kind === "mux" && bits.length > 1)
      this.choices.push({ select: this.bitsOf(node.args[0])[0], result: bits });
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

  override gatesFor(node: Signal): Bits {
    const { op, args, width } = node;
    if (needsClock(node)) throw new NetlistError(`${node} keeps state, which a specification may not`);
    if (op.kind === "input") return this.inputs[node.name ?? ""];
    if (op.kind !== "sum") return super.gatesFor(node);
    return bitsOfSum(this.aig, this.identityOf([], termsOf(op, args), op.offset), width);
  }
}

export function blast(aig: Aig, source: Module, inputs: Words): Blasted {
  const [module, blaster] = [flatten(source), new Blaster(aig, inputs)];
  for (const node of module.nodes) blaster.blast(node);
  const isBuilt = (node: Signal): boolean => blaster.has(node);
  const hints = (module.hints ?? []).filter((hint) => visitUnread(hint, isBuilt, (node) => blaster.blast(node)));
  const hinted = hints.flatMap((hint) =>
    "state" in hint ? [] : blaster.identityOf(hint.rows, hint.terms, hint.offset),
  );
  const cells = hints.flatMap((hint) => ("state" in hint ? blaster.cellOf(hint) : []));
  const outputs = Object.fromEntries(module.outputs.map(({ name, signal }) => [name, blaster.bitsOf(signal)]));
  return {
    outputs,
    identities: blaster.identities,
    hinted,
    cells,
    comparisons: blaster.comparisons,
    choices: blaster.choices,
  };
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
