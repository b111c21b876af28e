// Spells the RTL tree's expressions in VHDL-2008. A single bit is a std_logic, and a word a std_logic_vector.

import { mask } from "../../math/bits.js";
import type { Expression, Operator } from "../rtl/tree.js";
import { literalOf } from "../rtl/tree.js";
import type { Names } from "./names.js";

/** A shift's distance is a `natural`. */
const WIDEST_DISTANCE = 30;

const SYMBOLS: Partial<Record<Operator, string>> = {
  equal: "=",
  unequal: "/=",
  less: "<",
  add: "+",
  subtract: "-",
  multiply: "*",
};

/** VHDL has a conditional only at the top of an assignment, and its comparisons give no bit. */
const FUNCTIONS = {
  bitOf: [
    "function bit_of(holds : boolean) return std_logic is",
    "begin",
    "  if holds then return '1'; else return '0'; end if;",
    "end function;",
  ],
  chooseBit: chooser("std_logic"),
  chooseWord: chooser("std_logic_vector"),
};

function chooser(type: string): string[] {
  return [
    `function choose(holds : boolean; if_so, if_not : ${type}) return ${type} is`,
    "begin",
    "  if holds then return if_so; else return if_not; end if;",
    "end function;",
  ];
}

type Binary = Extract<Expression, { kind: "binary" }>;

export function typeOf(width: number, first = 0): string {
  return width === 1 ? "std_logic" : `std_logic_vector(${first + width - 1} downto ${first})`;
}

export function literal(width: number, value: bigint): string {
  if (width === 1) return `'${value}'`;
  return width <= 4 ? `"${value.toString(2).padStart(width, "0")}"` : `${width}x"${value.toString(16)}"`;
}

const isGate = (of: Expression): boolean => of.kind === "binary" && ["and", "or", "xor"].includes(of.operator);
const isComparison = (of: Expression): boolean =>
  of.kind === "binary" && ["equal", "unequal", "less"].includes(of.operator);
const isArithmetic = (of: Expression): boolean => of.kind === "binary" && !isGate(of) && !isComparison(of);
/** Its type is known without its surroundings. */
const isName = ({ kind }: Expression): boolean => kind === "part" || kind === "word" || kind === "constant";

export class Spelling {
  private readonly used = new Set<keyof typeof FUNCTIONS>();

  constructor(private readonly names: Names) {}

  /** Declares the functions that were needed so far. */
  functionLines(): string[] {
    return [...this.used].sort().flatMap((name) => FUNCTIONS[name]);
  }

  /** The right side of an assignment. */
  assigned(of: Expression): string {
    if (of.kind !== "choice") return this.value(of);
    return `${this.value(of.ifOne)} when ${this.condition(of.select)} else ${this.assigned(of.ifZero)}`;
  }

  condition(of: Expression): string {
    if (of.kind === "not") return `${this.typed(of.of)} = '0'`;
    if (!isComparison(of) || (of as Binary).left.width === 1) return `${this.typed(of)} = '1'`;
    const { operator, left, right } = of as Binary;
    if (operator === "less") return `${this.number(left)} < ${this.number(right)}`;
    return `${this.typed(left)} ${SYMBOLS[operator]} ${this.operand(right)}`;
  }

  /** For a place where nothing around it tells its type. */
  typed(of: Expression): string {
    if (isName(of) || isArithmetic(of) || isComparison(of)) return this.operand(of);
    if (of.width === 1 && of.kind !== "literal") return this.operand(of);
    return `${of.width === 1 ? "std_logic" : "std_logic_vector"}'(${this.value(of)})`;
  }

  value(of: Expression): string {
    switch (of.kind) {
      case "literal":
        return literal(of.width, of.value);
      case "constant":
        return this.names.of(of.constant.name);
      case "part": {
        const [name, low] = [this.names.of(of.net.name), of.net.first + of.low];
        if (of.width === of.net.width) return name;
        return of.width === 1 ? `${name}(${low})` : `${name}(${low + of.width - 1} downto ${low})`;
      }
      case "word":
        return `${this.names.of(of.net.name)}(to_integer(${this.number(of.address)}))`;
      case "not":
        return `not ${this.operand(of.of)}`;
      case "reduce":
        return of.of.width === 1 ? this.value(of.of) : `${of.gate} ${this.typed(of.of)}`;
      case "binary":
        return this.binary(of);
      case "choice":
        this.used.add(of.width === 1 ? "chooseBit" : "chooseWord");
        return `choose(${this.condition(of.select)}, ${this.value(of.ifOne)}, ${this.value(of.ifZero)})`;
      case "concat":
        return of.highestFirst.map((piece) => this.operand(piece)).join(" & ");
      case "repeat":
        if (of.count === 1) return this.value(of.of);
        if (of.of.width > 1) return new Array(of.count).fill(this.operand(of.of)).join(" & ");
        return `std_logic_vector'(${of.count - 1} downto 0 => ${this.value(of.of)})`;
    }
  }

  private operand(of: Expression): string {
    const isRow = of.kind === "repeat" && (of.count === 1 || of.of.width > 1);
    const isBitOperator = of.kind === "binary" && of.width === 1 && of.left.width === 1;
    const isOpen =
      of.kind === "not" || of.kind === "reduce" || of.kind === "concat" || isRow || isGate(of) || isBitOperator;
    return isOpen ? `(${this.value(of)})` : this.value(of);
  }

  private binary(of: Binary): string {
    const { operator, left, right, width } = of;
    if (isGate(of)) {
      const chains = left.kind === "binary" && left.operator === operator;
      const side = (each: Expression): string => (each.kind === "not" ? this.value(each) : this.operand(each));
      return `${chains ? this.value(left) : side(left)} ${operator} ${side(right)}`;
    }
    if (width > 1) return this.fromNumber(of);
    if (left.width > 1) {
      this.used.add("bitOf");
      return `bit_of(${this.condition(of)})`;
    }
    const [a, b] = [this.operand(left), this.operand(right)];
    if (operator === "less") return `not ${a} and ${b}`;
    if (operator === "equal") return `${a} xnor ${b}`;
    const isShift = operator === "shiftLeft" || operator === "shiftRight";
    return isShift
      ? `${a} and not (${this.value({ kind: "reduce", gate: "or", of: right, width: 1 })})`
      : `${a} xor ${b}`;
  }

  private fromNumber(of: Binary): string {
    const word = `std_logic_vector(${this.arithmetic(of)})`;
    if (!of.operator.startsWith("shift") || of.right.width <= WIDEST_DISTANCE) return word;
    this.used.add("chooseWord");
    const limit = literalOf(of.right.width, mask(WIDEST_DISTANCE));
    return `choose(${this.number(of.right)} < ${this.number(limit)}, ${word}, ${literal(of.width, 0n)})`;
  }

  private arithmetic({ operator, left, right, signed }: Binary): string {
    if (operator === "shiftLeft" || operator === "shiftRight") {
      const distance =
        right.width > WIDEST_DISTANCE ? `resize(${this.number(right)}, ${WIDEST_DISTANCE})` : this.number(right);
      return `${operator === "shiftLeft" ? "shift_left" : "shift_right"}(${this.number(left)}, to_integer(${distance}))`;
    }
    const chains =
      left.kind === "binary" && left.operator === operator && operator !== "multiply" && !left.signed && !signed;
    return `${chains ? this.arithmetic(left) : this.number(left, signed)} ${SYMBOLS[operator]} ${this.number(right, signed)}`;
  }

  /** As numeric_std's `unsigned` or `signed`. */
  private number(of: Expression, isSigned = false): string {
    const type = isSigned ? "signed" : "unsigned";
    if (of.width === 1) return `${type}'(0 => ${this.value(of)})`;
    return of.kind === "literal" ? `${type}'(${this.value(of)})` : `${type}(${this.typed(of)})`;
  }
}
