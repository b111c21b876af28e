// Values in C. One of up to 64 bits is a `uint64_t`, and a wider one an array of them, the lowest first.

import { bitField, mask } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import type { Gate, Signal, SumShape } from "../../netlist/graph.js";
import { termsOf } from "../../netlist/sums.js";
import { bracketed, type Code, Expressions, GATES, joined, numberText, shifted } from "./expressions.js";
import type { MemoryRead, Program } from "./program.js";

export const WORD = 64;
export const wordsIn = (width: number): number => Math.ceil(width / WORD);
export const dimensionOf = (width: number): string => (width > WORD ? `[${wordsIn(width)}]` : "");

/** Something for each word of a value, given the word's lowest bit and its width. */
export function eachWord<T>(width: number, make: (low: number, size: number) => T): T[] {
  return range(wordsIn(width)).map((index) => make(WORD * index, Math.min(WORD, width - WORD * index)));
}

export function initialiserOf(value: bigint, width: number): string {
  const words = eachWord(width, (low, size) => `${numberText(bitField(value, low, size))}u`);
  return width > WORD ? `{${words.join(", ")}}` : words[0];
}

export class CWords extends Expressions {
  protected readonly suffix = "ull";
  /** The functions of the template that have been called. */
  readonly helpers = new Set<string>();
  private readonly held: Set<Signal>;
  /** What must come before the statement under construction. */
  private preamble: string[] = [];

  constructor(program: Program) {
    super(program);
    this.held = new Set(program.registers.map(({ signal }) => signal));
  }

  /** The statements that `make` gives, after the declarations that they need. */
  statements(make: () => string[]): string[] {
    this.preamble = [];
    const own = make();
    return [...this.preamble, ...own];
  }

  declaration(name: string, width: number, words: readonly Code[]): string {
    const texts = words.map(({ text }) => text).join(", ");
    return `const uint64_t ${name}${dimensionOf(width)} = ${width > WORD ? `{${texts}}` : texts};`;
  }

  /** Declares a node's variable, with its value. */
  define(node: Signal): string[] {
    const { op, args, width } = node;
    const name = this.program.nameOf(node) as string;
    if (width <= WORD) return [this.declaration(name, width, [this.definitionOf(node)])];
    if (op.kind === "mux" || op.kind === "table") {
      const [select, ...choices] = args;
      const chosen =
        op.kind === "table"
          ? this.definitionOf(node)
          : this.choice(this.of(select), { text: this.arrayOf(choices[0]) }, { text: this.arrayOf(choices[1]) });
      return [`const uint64_t *const ${name} = ${chosen.text};`];
    }
    if (op.kind === "sum") return this.wideSum(name, op, node);
    if (op.kind === "shift") {
      const call = this.call(
        op.left ? "shift_left" : "shift_right",
        name,
        this.arrayOf(args[0]),
        width,
        `(int)${bracketed(this.of(args[1]))}`,
      );
      return [`uint64_t ${name}${dimensionOf(width)};`, `${call};`];
    }
    return [
      this.declaration(
        name,
        width,
        eachWord(width, (low, size) => this.wordOf(node, low, size)),
      ),
    ];
  }

  assign(target: string, value: Signal): string {
    if (value.width <= WORD) return `${target} = ${this.of(value).text};`;
    return `memcpy(${target}, ${this.arrayOf(value)}, sizeof ${target});`;
  }

  choice(select: Code, ifOne: Code, ifZero: Code): Code {
    return { text: `${bracketed(select)} ? ${bracketed(ifOne)} : ${bracketed(ifZero)}`, operator: "?" };
  }

  read({ memory, address }: MemoryRead): Code {
    return { text: `state->${memory.name}[${this.of(address).text}]` };
  }

  override cut(code: Code, width: number): Code {
    return width < WORD ? super.cut(code, width) : code;
  }

  override field(word: Signal, low: number, width: number): Code {
    if (word.value !== undefined) return this.number(bitField(word.value, low, width));
    if (word.width <= WORD) return super.field(word, low, width);
    const [index, bit] = [Math.floor(low / WORD), low % WORD];
    const at = (place: number): Code => ({ text: `${this.of(word).text}[${place}]` });
    const below = shifted(at(index), -bit);
    const bits = bit + width > WORD ? joined("|", [shifted(at(index + 1), WORD - bit), below]) : below;
    return low + width < word.width && bit + width !== WORD ? this.cut(bits, width) : bits;
  }

  protected override variable(name: string, signal: Signal): Code {
    return { text: this.held.has(signal) ? `now.${name}` : name };
  }

  protected truth(condition: Code): Code {
    return { text: `(uint64_t)${bracketed(condition)}` };
  }

  protected parity({ text }: Code): Code {
    return { text: this.call("parity", text) };
  }

  protected override reduction(gate: Gate, word: Signal): Code {
    if (word.width <= WORD) return super.reduction(gate, word);
    const words = eachWord(word.width, (low, size) => {
      const bits = this.field(word, low, size);
      return gate === "and" ? joined("==", [bits, this.number(mask(size))]) : bits;
    });
    if (gate === "xor") return this.parity(joined("^", words));
    return this.truth(gate === "and" ? joined("&&", words) : joined("!=", [joined("|", words), { text: "0" }]));
  }

  protected override comparison(kind: "equal" | "less", a: Signal, b: Signal): Code {
    if (a.width <= WORD) return super.comparison(kind, a, b);
    if (kind === "less") return { text: this.call("is_less", this.arrayOf(a), this.arrayOf(b), wordsIn(a.width)) };
    const alike = eachWord(a.width, (low, size) => joined("==", [this.field(a, low, size), this.field(b, low, size)]));
    return this.truth(joined("&&", alike));
  }

  private call(helper: string, ...args: (string | number)[]): string {
    this.helpers.add(helper);
    return `${helper}(${args.join(", ")})`;
  }

  /** A pointer to the value's words. */
  private arrayOf(signal: Signal): string {
    if (signal.value === undefined && this.program.nameOf(signal))
      return `${signal.width > WORD ? "" : "&"}${this.of(signal).text}`;
    const name = this.program.variables.add(signal.value === undefined ? "operand" : "constant");
    const words = eachWord(signal.width, (low, size) => this.field(signal, low, size));
    this.preamble.push(this.declaration(name, signal.width, words));
    return signal.width > WORD ? name : `&${name}`;
  }

  /** One word of a wide node whose words do not depend on each other. */
  private wordOf(node: Signal, low: number, size: number): Code {
    const { op, args } = node;
    switch (op.kind) {
      case "slice":
        return this.field(args[0], op.low + low, size);
      case "concat":
        return this.concatenation(node, low, size);
      case "not":
        return joined("^", [this.field(args[0], low, size), this.number(mask(size))]);
      case "and":
      case "or":
      case "xor":
        return joined(
          GATES[op.kind],
          args.map((arg) => this.field(arg, low, size)),
        );
      default:
        return { text: `${this.definitionOf(node).text}[${low / WORD}]` };
    }
  }

  /** s - t = ~(~s + t). */
  private wideSum(name: string, shape: SumShape, { args, width }: Signal): string[] {
    const count = wordsIn(width);
    const additions = (negative: boolean): string[] =>
      termsOf(shape, args)
        .filter((term) => term.negative === negative)
        .map(({ factors, shift = 0 }) => {
          const operands = factors.flatMap(({ word, signed }) => [this.arrayOf(word), word.width, Number(signed)]);
          return this.call(factors.length > 1 ? "add_product" : "add_word", name, count, ...operands, shift);
        });
    const [added, taken] = [additions(false), additions(true)];
    const inverted = taken.length > 0 ? [this.call("invert", name, count)] : [];
    const cut = width % WORD > 0 ? [`${name}[${count - 1}] &= ${numberText(mask(width % WORD))}`] : [];
    const start = `uint64_t ${name}[${count}] = ${shape.offset ? initialiserOf(shape.offset, width) : "{0}"}`;
    return [start, ...added, ...inverted, ...taken, ...inverted, ...cut].map((statement) => `${statement};`);
  }
}
