// Values as expressions. C and Python spell most of them alike; every value is kept cut to its width.

import { hex, mask } from "../../math/bits.js";
import { chunks } from "../../math/lists.js";
import type { Gate, Signal, SumShape, Term } from "../../netlist/graph.js";
import { termsOf } from "../../netlist/sums.js";
import { wrapWords } from "../text.js";
import { type MemoryRead, onesAt, type Program, runsOf, tableWords } from "./program.js";

/** `operator` is the outermost one, if the text needs brackets as an operand. */
export interface Code {
  text: string;
  operator?: string;
}

export const GATES: Record<Gate, string> = { and: "&", or: "|", xor: "^" };
const ASSOCIATIVE = new Set(["&", "|", "^", "&&"]);
/** Python's compiler recurses along a chain of operators. */
const LONGEST_CHAIN = 64;

export const bracketed = ({ text, operator }: Code): string => (operator ? `(${text})` : text);

export function joined(operator: string, operands: readonly Code[]): Code {
  if (operands.length === 1) return operands[0];
  if (operands.length > LONGEST_CHAIN) {
    const groups = chunks(operands, LONGEST_CHAIN).map((group) => ({ text: bracketed(joined(operator, group)) }));
    return joined(operator, groups);
  }
  const texts = operands.map((code) =>
    code.operator === operator && ASSOCIATIVE.has(operator) ? code.text : bracketed(code),
  );
  return { text: texts.join(` ${operator} `), operator };
}

/** To the left, or for a negative distance to the right. */
export function shifted(code: Code, distance: number): Code {
  return distance === 0 ? code : joined(distance > 0 ? "<<" : ">>", [code, { text: `${Math.abs(distance)}` }]);
}

export const numberText = (value: bigint): string => (value < 10n ? `${value}` : hex(value));

/** A statement's lines. */
export function wrapped(statement: string, indent: string): string[] {
  return wrapWords(statement, 112).map((line, index) => indent + (index > 0 ? "    " : "") + line);
}

export abstract class Expressions {
  /** The tables that the expressions so far have read. Equal ones are one. */
  readonly tables = new Map<string, { name: string; width: number; words: bigint[] }>();

  constructor(protected readonly program: Program) {}

  /** Ends a number that must have the full size of a word. */
  protected abstract readonly suffix: string;
  abstract choice(select: Code, ifOne: Code, ifZero: Code): Code;
  protected abstract truth(condition: Code): Code;
  protected abstract parity(word: Code): Code;
  abstract read(from: MemoryRead): Code;

  protected variable(name: string, _: Signal): Code {
    return { text: name };
  }

  number(value: bigint): Code {
    return { text: numberText(value) + this.suffix };
  }

  cut(code: Code, width: number): Code {
    return joined("&", [code, { text: numberText(mask(width)) }]);
  }

  of(signal: Signal): Code {
    if (signal.value !== undefined) return this.number(signal.value);
    const name = this.program.nameOf(signal);
    return name === undefined ? this.definitionOf(signal) : this.variable(name, signal);
  }

  /** `width` bits from `low` up. */
  field(word: Signal, low: number, width: number): Code {
    const moved = shifted(this.of(word), -low);
    return low + width < word.width ? this.cut(moved, width) : moved;
  }

  definitionOf(node: Signal): Code {
    const { op, args, width } = node;
    const operands = (): Code[] => args.map((arg) => this.of(arg));
    switch (op.kind) {
      case "not":
        return joined("^", [this.of(args[0]), { text: numberText(mask(width)) }]);
      case "and":
      case "or":
      case "xor":
        return joined(GATES[op.kind], operands());
      case "reduce":
        return this.reduction(op.gate, args[0]);
      case "equal":
      case "less":
        return this.comparison(op.kind, args[0], args[1]);
      case "mux":
        return this.choice(this.of(args[0]), this.of(args[1]), this.of(args[2]));
      case "slice":
        return this.field(args[0], op.low, width);
      case "concat":
        return this.concatenation(node, 0, width);
      case "shift":
        return op.left ? this.cut(joined("<<", operands()), width) : joined(">>", operands());
      case "sum":
        return this.sum(op, node);
      case "table":
        return { text: `${this.tableOf(node)}[${this.of(args[0]).text}]` };
      case "tap":
        return this.read(this.program.readOf(node));
      default:
        throw new TypeError(`a model has no ${op.kind}`);
    }
  }

  protected reduction(gate: Gate, word: Signal): Code {
    if (gate === "xor") return this.parity(this.of(word));
    const other = { text: gate === "or" ? "0" : numberText(mask(word.width)) };
    return this.truth(joined(gate === "or" ? "!=" : "==", [this.of(word), other]));
  }

  protected comparison(kind: "equal" | "less", a: Signal, b: Signal): Code {
    return this.truth(joined(kind === "equal" ? "==" : "<", [this.of(a), this.of(b)]));
  }

  /** `width` bits of it, from `low` up. */
  protected concatenation(node: Signal, low: number, width: number): Code {
    const parts = runsOf(node).flatMap(({ piece, offset, count }) => {
      const [from, to] = [Math.max(offset, low), Math.min(offset + count * piece.width, low + width)];
      if (from >= to) return [];
      if (count > 1) return joined("*", [this.of(piece), this.number(onesAt(from - low, to - from))]);
      if (piece.value === undefined) return shifted(this.field(piece, from - offset, to - from), from - low);
      const bits = BigInt.asUintN(to - from, piece.value >> BigInt(from - offset));
      return bits === 0n ? [] : this.number(bits << BigInt(from - low));
    });
    return parts.length === 0 ? this.number(0n) : joined("|", parts.reverse());
  }

  protected tableOf(node: Signal): string {
    const words = tableWords(node);
    const key = `${node.width} ${words}`;
    const table = this.tables.get(key) ?? {
      name: `TABLE_${this.program.variables.add(`${node.name ?? "words"}_rom`).toUpperCase()}`,
      width: node.width,
      words,
    };
    this.tables.set(key, table);
    return table.name;
  }

  /** (x ^ sign) - sign extends the sign of x. */
  private term({ factors, shift = 0, negative = false }: Term, width: number): { code: Code; negative: boolean } {
    let isNegative = negative;
    const codes = factors.map(({ word, signed }) => {
      if (word.value !== undefined) {
        const value = signed ? BigInt.asIntN(word.width, word.value) : word.value;
        if (value < 0n) isNegative = !isNegative;
        const size = value < 0n ? -value : value;
        return size >> 64n ? this.number(size) : { text: size + this.suffix };
      }
      if (!signed || word.width + shift >= width) return this.of(word);
      const sign = { text: numberText(1n << BigInt(word.width - 1)) };
      return joined("-", [joined("^", [this.of(word), sign]), sign]);
    });
    return { code: shifted(joined("*", codes), shift), negative: isNegative };
  }

  private sum(shape: SumShape, { args, width }: Signal): Code {
    const offset = BigInt.asIntN(width, shape.offset ?? 0n);
    const terms = termsOf(shape, args).map((term) => this.term(term, width));
    if (offset !== 0n) terms.push({ code: this.number(offset < 0n ? -offset : offset), negative: offset < 0n });
    const groups = chunks(terms, LONGEST_CHAIN).map((group) => {
      const texts = group.map(
        ({ code, negative }) => `${negative ? "-" : "+"} ${code.operator === "*" ? code.text : bracketed(code)}`,
      );
      return { text: texts.join(" ").replace(/^\+ /, "").replace(/^- /, "0 - "), operator: "+" };
    });
    return this.cut(joined("+", groups), width);
  }
}
