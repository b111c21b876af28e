// What goes into a DSP block that has an adder behind its multiplier, and a register in front of and behind that adder.
import { isWiring } from "../../netlist/expansion.js";
import type { Module, Signal } from "../../netlist/graph.js";
import { readersIn } from "../../netlist/parts.js";

/** The word whose lowest bits these are. */
function lowEndOf(word: Signal): Signal {
  return word.op.kind === "concat" || (word.op.kind === "slice" && word.op.low === 0) ? lowEndOf(word.args[0]) : word;
}

const isProduct = ({ op, args }: Signal): boolean => (op.kind === "register" ? args[0].op : op).kind === "multiply";

/** The product, or the register on one, that this addition takes inside a DSP block. */
export function productAddedBy({ op, args, width, owner }: Signal): Signal | undefined {
  if (op.kind !== "add" || width > (owner?.target.dsp?.adder ?? 0)) return undefined;
  return args.slice(0, 2).map(lowEndOf).findLast(isProduct);
}

export class DspBlocks {
  readonly products: Signal[];
  private readonly readers: Map<Signal, Signal[]>;
  private readonly outputs: Set<Signal>;

  constructor(module: Module) {
    this.products = module.target.dsp?.adder ? module.nodes.filter(({ op }) => op.kind === "multiply") : [];
    this.readers = this.products.length > 0 ? readersIn(module) : new Map();
    this.outputs = new Set(module.outputs.map(({ signal }) => signal));
  }

  /** The wiring behind a word, and the one node that reads it, if only one does. */
  onlyReaderOf(word: Signal): { wiring: Signal[]; reader?: Signal } {
    const [wiring, others] = [new Set([word]), new Set<Signal>()];
    for (const node of wiring)
      for (const reader of this.readers.get(node) ?? [])
        (isWiring(reader) && reader.op.kind !== "wire" ? wiring : others).add(reader);
    const isAlone = others.size === 1 && ![...wiring].some((node) => this.outputs.has(node));
    return { wiring: [...wiring].slice(1), reader: isAlone ? [...others][0] : undefined };
  }

  /** The addition that the block does with this product, or with the register on it. */
  adderOf(product: Signal): Signal | undefined {
    const { reader } = this.onlyReaderOf(product);
    return reader && productAddedBy(reader) === product ? reader : undefined;
  }

  /** Synthesis puts a register straight behind the multiplier only if the adder or a second register follows it. */
  hasInnerRegister(product: Signal): boolean {
    const first = this.onlyReaderOf(product).reader;
    if (first?.op.kind !== "register" || first.args[0] !== product) return false;
    return this.onlyReaderOf(first).reader?.op.kind === "register" || this.adderOf(first) !== undefined;
  }
}
