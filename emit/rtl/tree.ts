// RTL as a typed tree, with its names, comments and attributes settled. A printer only spells it.

import type { Gate } from "../../netlist/graph.js";

export type Attribute = "keep" | "keep_hierarchy" | "async_reg" | { readonly name: string; readonly value: string };

const SPELLINGS = {
  keep: { name: "keep", value: "true" },
  keep_hierarchy: { name: "keep_hierarchy", value: "yes" },
  async_reg: { name: "ASYNC_REG", value: "TRUE" },
};

/** Tools know an attribute by one name and text in every language. */
export function spellingOf(attribute: Attribute): { name: string; value: string } {
  return typeof attribute === "string" ? SPELLINGS[attribute] : attribute;
}

export interface Net {
  name: string;
  readonly width: number;
  /** The index of its lowest bit: a part of a word keeps that word's numbering. */
  readonly first: number;
  /** A process assigns it, and not an assignment or an instance. */
  isVariable: boolean;
  readonly attributes: Attribute[];
  /** The number of words, for a memory. */
  readonly depth?: number;
}

export interface Constant {
  readonly name: string;
  readonly width: number;
  readonly value: bigint;
}

/** Some neighbouring bits of a net. `low` counts from its lowest bit, whatever that bit's index. */
export interface Part {
  readonly kind: "part";
  readonly net: Net;
  readonly low: number;
  readonly width: number;
}

/** What a statement may assign. */
export type Place =
  Part | { readonly kind: "word"; readonly net: Net; readonly address: Expression; readonly width: number };

export type Comparison = "equal" | "unequal" | "less";

/** Both operands are as wide as the result, but for a comparison, a product (their widths' sum) and a shift's distance. */
export type Operator = Gate | Comparison | "add" | "subtract" | "multiply" | "shiftLeft" | "shiftRight";

export type Expression =
  | Place
  | ({ readonly width: number } & (
      | { readonly kind: "literal"; readonly value: bigint }
      | { readonly kind: "constant"; readonly constant: Constant }
      | { readonly kind: "not"; readonly of: Expression }
      | { readonly kind: "reduce"; readonly gate: Gate; readonly of: Expression }
      | {
          readonly kind: "binary";
          readonly operator: Operator;
          readonly left: Expression;
          readonly right: Expression;
          readonly signed?: boolean;
        }
      | {
          readonly kind: "choice";
          readonly select: Expression;
          readonly ifOne: Expression;
          readonly ifZero: Expression;
        }
      | { readonly kind: "concat"; readonly highestFirst: readonly Expression[] }
      | { readonly kind: "repeat"; readonly count: number; readonly of: Expression }
    ));

export type Statement =
  | { readonly kind: "assign"; readonly target: Place; readonly value: Expression }
  | { readonly kind: "if"; readonly test: Expression; readonly ifOne: Statement[]; readonly ifZero: Statement[] }
  | {
      readonly kind: "case";
      readonly selector: Expression;
      readonly arms: { readonly keys: Expression[]; readonly body: Statement[] }[];
      readonly otherwise: Statement[];
    };

export interface Reset {
  readonly net: Net;
  readonly activeLow: boolean;
  readonly asynchronous: boolean;
}

export interface Process {
  readonly kind: "process";
  /** Without one, the process is combinational. */
  readonly clock?: Net;
  /** Its statements run in place of the body while reset is active. */
  readonly reset?: Reset & { readonly body: Statement[] };
  readonly attributes?: readonly Attribute[];
  readonly body: Statement[];
}

export type Item = { readonly comment?: string } & (
  | { readonly kind: "constant"; readonly constant: Constant }
  | { readonly kind: "declaration"; readonly net: Net }
  /** One that `declares` its net is that net's only declaration. */
  | { readonly kind: "assignment"; readonly net: Net; readonly value: Expression; readonly declares: boolean }
  | Process
  /** With a pin for each of the module's ports, in their order. */
  | { readonly kind: "instance"; name: string; readonly module: RtlModule; readonly pins: readonly Expression[] }
);

export interface RtlPort {
  readonly direction: "input" | "output";
  readonly net: Net;
}

export interface RtlModule {
  name: string;
  /** The comment above it. */
  readonly purpose?: string;
  readonly attributes: readonly Attribute[];
  /** The clock and the reset, if it has them, then the other inputs, then the outputs. */
  readonly ports: readonly RtlPort[];
  /** Its body, as groups of items that a blank line sets apart. A net is declared before it is read. */
  readonly paragraphs: readonly (readonly Item[])[];
}

export function wholeOf(net: Net): Part {
  return { kind: "part", net, low: 0, width: net.width };
}

export function literalOf(width: number, value: bigint): Expression {
  return { kind: "literal", width, value };
}

export function concatOf(highestFirst: readonly Expression[]): Expression {
  const width = highestFirst.reduce((sum, piece) => sum + piece.width, 0);
  return highestFirst.length === 1 ? highestFirst[0] : { kind: "concat", highestFirst, width };
}
