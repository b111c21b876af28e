// Where the words that an operator reads come from: inputs, other operators' results, and delay lines.
import { isWiring } from "../../netlist/expansion.js";
import type { Module, Signal } from "../../netlist/graph.js";
import { isHistory } from "../../netlist/module.js";

/** From this length, a delay line may be a memory. */
const SHORTEST_MEMORY = 16;

/** A run of histories, each of which takes in the one before. */
export interface Line {
  readonly source: Signal;
  readonly when?: Signal;
  /** From age 1. */
  readonly histories: Signal[];
}

export const isLong = ({ histories }: Line): boolean => histories.length >= SHORTEST_MEMORY;
export const feedersOf = ({ source, when }: Line): Signal[] => (when ? [source, when] : [source]);
export const initialOf = ({ op }: Signal): bigint => (op.kind === "register" && op.reset) || 0n;

export class Sources {
  readonly lines: Line[] = [];
  readonly places = new Map<Signal, { line: Line; age: number }>();
  /** The tables that are no logic of their own, but part of an operand's multiplexer. */
  readonly lookups = new Set<Signal>();
  private readonly leaves = new Map<Signal, readonly Signal[]>();

  constructor({ nodes }: Module) {
    const histories = nodes.filter(isHistory);
    const successors = new Map<Signal, Signal>();
    for (const history of histories) {
      const [source, when] = history.args;
      if (isHistory(source) && source.enable === when && initialOf(source) === initialOf(history))
        successors.set(source, history);
    }
    const followers = new Set(successors.values());
    // What is left after the runs that have a beginning are rings of delays alone.
    for (const first of [...histories.filter((history) => !followers.has(history)), ...histories]) {
      if (this.places.has(first)) continue;
      const line: Line = { source: first.args[0], when: first.enable, histories: [] };
      this.lines.push(line);
      for (let next: Signal | undefined = first; next && !this.places.has(next); next = successors.get(next))
        this.places.set(next, { line, age: line.histories.push(next) });
    }
  }

  /** Makes a lookup of an operand that only chooses among constants and stored words. */
  lookUp(operand: Signal): void {
    const isStored = (word: Signal): boolean =>
      this.behind(word).every((leaf) => leaf.op.kind === "input" || isHistory(leaf));
    if (operand.op.kind === "table" && operand.args.slice(1).every(isStored)) this.lookups.add(operand);
  }

  /** The nodes behind a word's wiring. */
  behind(word: Signal): readonly Signal[] {
    if (!word.owner || !isWiring(word)) return word.owner ? [word] : [];
    const leaves = this.leaves.get(word) ?? [...new Set(word.args.flatMap((arg) => this.behind(arg)))];
    this.leaves.set(word, leaves);
    return leaves;
  }

  /** The same for an operand, which may be a lookup. */
  behindOperand(word: Signal): readonly Signal[] {
    return this.lookups.has(word) ? word.args.flatMap((arg) => this.behind(arg)) : this.behind(word);
  }

  /** The long line of which a lookup only chooses the age, if there is one. It can read a memory through one port. */
  lineOfLookup(word: Signal): Line | undefined {
    const entries = this.lookups.has(word) ? word.args.slice(1) : [];
    const line = entries.map((entry) => this.places.get(entry)?.line).find(Boolean);
    const isOfLine = (entry: Signal): boolean =>
      this.places.get(entry)?.line === line || (entry === line?.source && !line.when);
    return line && isLong(line) && entries.every(isOfLine) ? line : undefined;
  }
}
