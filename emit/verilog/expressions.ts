// Writes nodes as Verilog expressions. Widths are strict in the IR, so Verilog's own widening never comes into play.
import type { Signal } from "../../netlist/signal.js";
import { isPartSelect, type Layout } from "./layout.js";
import { type Nets, type Part, readPart } from "./nets.js";
import { literal } from "./text.js";

const SYMBOLS = { and: "&", or: "|", xor: "^", equal: "==", less: "<", add: "+", subtract: "-" };

export class Expressions {
  /** Where each signal is found in this module. For an imported range, `low` is where its bit 0 would be. */
  readonly homes = new Map<Signal, Part>();
  readonly localparams = new Map<string, { name: string; symbol: Signal }>();

  constructor(
    private readonly layout: Layout,
    private readonly nets: Nets,
  ) {}

  /** A signal wherever a whole expression may stand. */
  of(signal: Signal): string {
    if (signal.value !== undefined) return this.constant(signal, signal.value);
    const part = this.partOf(signal);
    return part ? readPart(part) : this.definition(signal);
  }

  /** The test that a bit is 0. */
  negation(bit: Signal): string {
    return this.layout.isInline(bit) && !this.homes.has(bit) ? `!(${this.of(bit)})` : `!${this.of(bit)}`;
  }

  /** What a node computes from its arguments. */
  definition(node: Signal): string {
    const { op, args, width } = node;
    const [a, b, c] = args;
    switch (op.kind) {
      case "wire":
        return this.of(a);
      case "not":
        return `~${this.operand(a)}`;
      case "and":
      case "or":
      case "xor":
        return `${a.op.kind === op.kind ? this.of(a) : this.operand(a)} ${SYMBOLS[op.kind]} ${this.operand(b)}`;
      case "equal":
      case "less":
        return `${this.operand(a)} ${SYMBOLS[op.kind]} ${this.operand(b)}`;
      case "reduce":
        return a.op.kind === "not" ? `${SYMBOLS[op.gate]}(${this.of(a)})` : SYMBOLS[op.gate] + this.operand(a);
      case "mux":
        return `${this.operand(a)} ? ${this.operand(b)} : ${c.op.kind === "mux" ? this.of(c) : this.operand(c)}`;
      case "slice":
        return readPart(this.bitsOf(a, op.low, width));
      case "concat":
        return this.joined(args);
      case "add":
      case "subtract": {
        const terms = [this.operand(a), this.operand(b)];
        if (c.value === 1n) terms.push(literal(width, 1n));
        else if (c.value === undefined)
          terms.push(width === 1 ? this.operand(c) : `{${literal(width - 1, 0n)}, ${this.of(c)}}`);
        return terms.join(` ${SYMBOLS[op.kind]} `);
      }
      case "multiply":
        return op.signed ? `$signed(${this.of(a)}) * $signed(${this.of(b)})` : `${this.of(a)} * ${this.of(b)}`;
      case "shift":
        return `${this.operand(a)} ${op.left ? "<<" : ">>"} ${this.operand(b)}`;
      default:
        throw new TypeError(`${node} is no expression`);
    }
  }

  /** Pieces side by side, lowest first, with neighbouring parts of a net merged and repeats counted. */
  joined(pieces: readonly Signal[]): string {
    const items: { piece: Signal; part?: Part; count: number }[] = [];
    pieces.forEach((piece, index) => {
      const last = items.at(-1);
      const part = this.partOf(piece);
      const isRepeated = piece === pieces[index + 1];
      if (last && piece === pieces[index - 1]) last.count++;
      else if (
        !isRepeated &&
        part &&
        last?.count === 1 &&
        last.part?.net === part.net &&
        last.part.low + last.part.width === part.low
      ) {
        last.part = { ...last.part, width: last.part.width + part.width };
      } else items.push({ piece, part, count: 1 });
    });
    const texts = items.reverse().map(({ piece, part, count }) => {
      const text = part ? readPart(part) : this.of(piece);
      return count === 1 ? text : `{${count}{${text}}}`;
    });
    return texts.length === 1 ? texts[0] : `{${texts.join(", ")}}`;
  }

  bitsOf(word: Signal, low: number, width: number): Part {
    const home = this.homes.get(word);
    if (!home) throw new TypeError(`${word} has no net`);
    return { net: home.net, low: home.low + low, width };
  }

  private partOf(signal: Signal): Part | undefined {
    if (signal.op.kind === "slice" && isPartSelect(signal))
      return this.bitsOf(signal.args[0], signal.op.low, signal.width);
    return this.homes.get(signal);
  }

  private operand(signal: Signal): string {
    const text = this.of(signal);
    const isBare =
      !this.layout.isInline(signal) ||
      this.homes.has(signal) ||
      signal.op.kind === "not" ||
      signal.op.kind === "concat";
    return isBare ? text : `(${text})`;
  }

  private constant(symbol: Signal, value: bigint): string {
    if (!symbol.name) return literal(symbol.width, value);
    const key = `${symbol.name} ${symbol.width} ${value}`;
    const known = this.localparams.get(key) ?? { name: this.nets.freshName(symbol.name), symbol };
    this.localparams.set(key, known);
    return known.name;
  }
}
