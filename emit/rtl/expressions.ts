// Turns nodes into expressions. Widths are strict in the netlist, so a language's own widening never comes into play.

import { bitField } from "../../math/bits.js";
import type { Signal } from "../../netlist/graph.js";
import { isPartSelect } from "./layout.js";
import type { Nets } from "./nets.js";
import type { Pitfalls } from "./pitfalls.js";
import type { Constant, Expression, Item, Net, Operator, Part } from "./tree.js";
import { concatOf, literalOf } from "./tree.js";

/** Where a signal is found. If the net has only some of its bits, `low` is where its bit 0 would be. */
export interface Home {
  readonly net: Net;
  readonly low: number;
}

export function complementOf(of: Expression): Expression {
  if (of.kind === "not") return of.of;
  const opposite = of.kind === "binary" && { equal: "unequal", unequal: "equal" }[of.operator as string];
  return opposite ? { ...of, operator: opposite as Operator } : { kind: "not", of, width: of.width };
}

/** Whether two bits differ, with their inversions merged. */
function differenceOf(left: Expression, right: Expression): Expression {
  if (left.kind === "not") return complementOf(differenceOf(left.of, right));
  if (right.kind === "not") return complementOf(differenceOf(left, right.of));
  return { kind: "binary", operator: "unequal", left, right, width: 1 };
}

export class Expressions {
  readonly homes = new Map<Signal, Home>();
  private readonly constants = new Map<string, Constant>();

  constructor(
    private readonly nets: Nets,
    private readonly pitfalls: Pitfalls,
  ) {}

  /** A signal, by its net if it has one. */
  of(signal: Signal): Expression {
    if (signal.value !== undefined) return this.constant(signal.width, signal.value, signal.name);
    return this.partOf(signal) ?? this.definition(signal);
  }

  /** What drives a node's own net. */
  driverOf(node: Signal): Expression {
    const [left, bit, { width }] = [this.definition(node), this.pitfalls.loneBitOf(node), node];
    if (bit === undefined) return left;
    const of: Expression = { kind: "binary", operator: "and", left, right: literalOf(width, 1n << BigInt(bit)), width };
    const zeros = (count: number): Expression[] => (count > 0 ? [literalOf(count, 0n)] : []);
    return concatOf([...zeros(width - bit - 1), { kind: "reduce", gate: "or", of, width: 1 }, ...zeros(bit)]);
  }

  /** What a node computes from its arguments. */
  definition(node: Signal): Expression {
    const { op, args, width } = node;
    const [a, b, c] = args;
    const binary = (operator: Operator, signed?: boolean): Expression => ({
      kind: "binary",
      operator,
      left: this.of(a),
      right: this.of(b),
      width,
      signed,
    });
    switch (op.kind) {
      case "wire":
        return this.of(a);
      case "not":
        return complementOf(this.of(a));
      case "xor":
        return this.pitfalls.needsComparison(node) ? differenceOf(this.of(a), this.of(b)) : binary(op.kind);
      case "and":
      case "or":
      case "equal":
      case "less":
        return binary(op.kind);
      case "reduce":
        return { kind: "reduce", gate: op.gate, of: this.of(a), width };
      case "mux":
        return { kind: "choice", select: this.of(a), ifOne: this.of(b), ifZero: this.of(c), width };
      case "slice":
        return this.bitsOf(a, op.low, width);
      case "concat":
        return this.joined(
          args.map((piece) => this.of(piece)),
          args,
        );
      case "add":
      case "subtract": {
        if (this.pitfalls.needsPadding(node)) {
          const left = concatOf([this.of(a), op.kind === "add" ? this.of(c) : literalOf(1, 0n)]);
          return {
            kind: "binary",
            operator: op.kind,
            left,
            right: concatOf([this.of(b), this.of(c)]),
            width: width + 1,
          };
        }
        const left = binary(op.kind, this.pitfalls.needsSignedOperands(node));
        if (c.value === 0n) return left;
        const right =
          c.value === 1n
            ? literalOf(width, 1n)
            : concatOf([...(width > 1 ? [literalOf(width - 1, 0n)] : []), this.of(c)]);
        return { kind: "binary", operator: op.kind, left, right, width };
      }
      case "multiply": {
        const [left, right] = [0, 1].map((side) => this.factor(node, side));
        const product: Expression = { kind: "binary", operator: op.kind, left, right, width, signed: op.signed };
        return this.pitfalls.needsShield(node) ? { kind: "not", of: complementOf(product), width } : product;
      }
      case "shift":
        return binary(op.left ? "shiftLeft" : "shiftRight");
      default:
        throw new TypeError(`${node} is no expression`);
    }
  }

  /** The expressions of `signals` side by side, lowest first, with neighbouring parts of a net merged and repeats counted. */
  joined(pieces: readonly Expression[], signals: readonly Signal[]): Expression {
    const items: { of: Expression; count: number }[] = [];
    pieces.forEach((piece, index) => {
      const last = items.at(-1);
      const before = last?.count === 1 && last.of.kind === "part" && signals[index] !== signals[index + 1] && last.of;
      if (last && signals[index] === signals[index - 1]) last.count++;
      else if (
        last &&
        before &&
        piece.kind === "part" &&
        before.net === piece.net &&
        before.low + before.width === piece.low
      )
        last.of = { ...before, width: before.width + piece.width };
      else items.push({ of: piece, count: 1 });
    });
    return concatOf(
      items
        .reverse()
        .map(({ of, count }) => (count === 1 ? of : { kind: "repeat", count, of, width: count * of.width })),
    );
  }

  homeOf(signal: Signal): Home {
    const home = this.homes.get(signal);
    if (!home) throw new TypeError(`${signal} has no net`);
    return home;
  }

  bitsOf(word: Signal, low: number, width: number): Part {
    const home = this.homeOf(word);
    return this.nets.read(home.net, home.low + low, width);
  }

  constant(width: number, value: bigint, name?: string): Expression {
    if (!name) return literalOf(width, value);
    const key = `${name} ${width} ${value}`;
    const constant = this.constants.get(key) ?? { name: this.nets.freshName(name), width, value };
    this.constants.set(key, constant);
    return { kind: "constant", constant, width };
  }

  constantDeclarations(): Item[] {
    return [...this.constants.values()]
      .sort((a, b) => a.width - b.width || Number(a.value - b.value))
      .map((constant) => ({ kind: "constant", constant }));
  }

  private factor(product: Signal, side: number): Expression {
    const word = product.args[side];
    const veiled = [...(this.pitfalls.veiledBitsOf(product)?.[side] ?? [])].sort((a, b) => b - a);
    if (veiled.length === 0) return this.of(word);
    const bitsOf = (low: number, width: number): Expression => {
      if (word.value !== undefined) return literalOf(width, bitField(word.value, low, width));
      const isSelected = word.op.kind === "slice" && isPartSelect(word);
      return isSelected ? this.bitsOf(word.args[0], word.op.low + low, width) : this.bitsOf(word, low, width);
    };
    const other = product.args[1 - side];
    const withZero = concatOf([this.of(other.owner ? other : word), literalOf(1, 0n)]);
    const one: Expression = { kind: "reduce", gate: "or", of: complementOf(withZero), width: 1 };
    const pieces = [...veiled, -1].flatMap((bit, index): Expression[] => {
      const above = (veiled[index - 1] ?? word.width) - bit - 1;
      const plain = above > 0 ? [bitsOf(bit + 1, above)] : [];
      if (bit < 0) return plain;
      return [
        ...plain,
        word.owner ? { kind: "binary", operator: "and", left: bitsOf(bit, 1), right: one, width: 1 } : one,
      ];
    });
    return concatOf(pieces);
  }

  private partOf(signal: Signal): Part | undefined {
    if (signal.op.kind === "slice" && isPartSelect(signal))
      return this.bitsOf(signal.args[0], signal.op.low, signal.width);
    return this.homes.has(signal) ? this.bitsOf(signal, 0, signal.width) : undefined;
  }
}
