// The one expansion of a netlist's words into bits, for proofs, timing, measures and mapping alike.

import { bitAt } from "../math/bits.js";
import { concatenated, range, reduceTree } from "../math/lists.js";
import type { Signal } from "./graph.js";
import type { Bits, Gates } from "./word-gates.js";
import { addedBits, differenceBit, lessBit, multipliedBits, shiftedBits, subtractedBits } from "./word-gates.js";

export function isWiring({ op }: Signal): boolean {
  return op.kind === "wire" || op.kind === "slice" || op.kind === "concat";
}

/** Each node is built as the Verilog that stands for it is read. Inputs, state, cells and sums are the caller's to give. */
export class Expansion<Bit> {
  private readonly words: Bits<Bit>[] = [];

  constructor(private readonly gates: Gates<Bit>) {}

  has({ id }: Signal): boolean {
    return this.words[id] !== undefined;
  }

  bitsOf({ id, value, width }: Signal): Bits<Bit> {
    if (value === undefined) return this.words[id];
    return range(width).map((index) => (bitAt(value, index) ? this.gates.one : this.gates.zero));
  }

  /** Records a node's bits: the given ones, else those of its plainest gates. Its arguments come first. */
  add(node: Signal, bits = this.gatesFor(node)): Bits<Bit> {
    this.words[node.id] = bits;
    return bits;
  }

  gatesFor(node: Signal): Bits<Bit> {
    const { gates } = this;
    const { op, width } = node;
    const args = node.args.map((arg) => this.bitsOf(arg));
    const [a, b, c] = args;
    const extended = (bits: Bits<Bit>, signed = false): Bit[] =>
      range(width).map((index) => bits[index] ?? (signed ? bits[bits.length - 1] : gates.zero));
    switch (op.kind) {
      case "wire":
        return a;
      case "not":
        return a.map((bit) => gates.not(bit));
      case "and":
      case "or":
      case "xor":
        return a.map((bit, index) => gates[op.kind](bit, b[index]));
      case "reduce":
        return [reduceTree(a, (low, high) => gates[op.gate](low, high))];
      case "mux":
        return b.map((bit, index) => gates.mux(a[0], bit, c[index]));
      case "slice":
        return a.slice(op.low, op.low + width);
      case "concat":
        return concatenated(args);
      case "equal":
        return [gates.not(differenceBit(gates, a, b))];
      case "less":
        return [lessBit(gates, a, b)];
      case "add":
      case "subtract": {
        const operation = op.kind === "add" ? addedBits : subtractedBits;
        return operation(gates, operation(gates, a, b), extended(c));
      }
      case "multiply":
        return multipliedBits(gates, extended(a, op.signed), extended(b, op.signed));
      case "compound":
        return addedBits(gates, [...a, gates.zero], [...b, gates.zero], c[0]).slice(op.low, op.low + width);
      case "shift":
        return shiftedBits(gates, a, b, op.left);
      case "table":
        return op.keys.reduce((rest, key, index) => {
          const differs = differenceBit(gates, a, this.bitsOf(key));
          return rest.map((bit, place) => gates.mux(differs, bit, args[index + 2][place]));
        }, b);
      default:
        throw new TypeError(`${node} has no gates of its own`);
    }
  }
}
