import { bitField, mask } from "../math/bits.js";
import { range } from "../math/lists.js";
import { arrivalOf } from "./delay.js";
import { checkedName, currentDraft, fail } from "./draft.js";
import type { Draft, Label, Op, Scope, Signal } from "./graph.js";
import { checkNodeCount } from "./in-words.js";

export class SignalNode implements Signal {
  readonly id: number = -1;
  readonly owner?: Draft;
  readonly scope?: Scope;
  readonly arrival: number = 0;
  label?: Label;
  note?: string;
  isWeighed?: boolean;
  isKept?: boolean;

  constructor(
    readonly op: Op,
    readonly width: number,
    readonly args: Signal[] = [],
  ) {
    if (!Number.isInteger(width) || width < 1) fail(`a ${op.kind} cannot be ${width} bits wide`);
    if (op.kind === "constant") return;
    this.owner = currentDraft();
    this.id = this.owner.nodeCount++;
    checkNodeCount(this.owner.nodeCount);
    this.scope = this.owner.scope;
    this.arrival = arrivalOf(this);
  }

  get enable(): Signal | undefined {
    return this.op.kind === "register" ? this.args[1] : undefined;
  }

  get value(): bigint | undefined {
    return this.op.kind === "constant" ? this.op.value : undefined;
  }

  get name(): string | undefined {
    return this.label && labelText(this.label, this.width);
  }

  get msb(): Signal {
    return this.bit(this.width - 1);
  }

  bit(index: number): Signal {
    return this.slice(index, index);
  }

  bits(): Signal[] {
    return this.split(1);
  }

  split(size: number): Signal[] {
    const count = Math.ceil(this.width / size);
    return range(count).map((index) => this.slice(Math.min((index + 1) * size, this.width) - 1, index * size));
  }

  slice(high: number, low: number): Signal {
    if (!(low >= 0 && high >= low && high < this.width)) fail(`${this} has no bits [${high}:${low}]`);
    const width = high - low + 1;
    if (width === this.width) return this;
    switch (this.op.kind) {
      case "constant":
        return constant(width, bitField(this.op.value, low, width));
      case "slice":
        return this.args[0].slice(high + this.op.low, low + this.op.low);
      case "concat":
        return fromBits(piecesBetween(this.args, this.op.offsets, high, low));
      default:
        return sharedNode({ kind: "slice", low }, width, [this], `${low}:${high}`);
    }
  }

  named(base: string, index?: number): this {
    if (!this.takesLabel()) return this;
    // A word with an index is one of a list, and not some bits of a longer word.
    const isListed = index !== undefined && this.width > 1;
    return this.labelled(isListed ? { base: `${checkedName(base)}_${index}` } : { base: checkedName(base), index });
  }

  labelled(label: Label): this {
    if (!this.takesLabel() || (label.provisional && (this.label || this.op.kind === "slice"))) return this;
    this.label = label;
    if (this.op.kind === "concat") {
      const { offsets } = this.op;
      this.args.forEach((piece, position) => {
        if (piece.op.kind !== "slice") piece.labelled({ ...label, index: (label.index ?? 0) + offsets[position] });
      });
    }
    return this;
  }

  private takesLabel(): boolean {
    return this.op.kind !== "constant" && (this.label?.provisional ?? !this.label);
  }

  explained(note: string): this {
    if (this.owner) this.note ??= note;
    return this;
  }

  toString(): string {
    const source = this.args.find((arg) => arg.label);
    const what = this.name ?? `an unnamed ${this.op.kind}${source ? ` of ${source.name}` : ""}`;
    return `${what} (${this.width} bit${this.width === 1 ? "" : "s"})`;
  }
}

/** `sum`, `sum_3` for one of its bits, or `sum_7_4` for several. */
export function labelText({ base, index }: Label, width = 1): string {
  return index === undefined ? base : width === 1 ? `${base}_${index}` : `${base}_${index + width - 1}_${index}`;
}

function piecesBetween(pieces: Signal[], offsets: number[], high: number, low: number): Signal[] {
  let [first, last] = [0, pieces.length - 1];
  while (first < last) {
    const middle = (first + last + 1) >> 1;
    if (offsets[middle] <= low) first = middle;
    else last = middle - 1;
  }
  const found: Signal[] = [];
  for (let index = first; index < pieces.length && offsets[index] <= high; index++) {
    const [piece, offset] = [pieces[index], offsets[index]];
    found.push(piece.slice(Math.min(high - offset, piece.width - 1), Math.max(low - offset, 0)));
  }
  return found;
}

/**
 * Marks an AND or OR of single bits that synthesis must not remove, so that the structure around it survives. One that has
 * folded into anything else, such as a constant or a port, is left alone.
 */
export function kept(gate: Signal): Signal {
  if (gate.op.kind === "and" || gate.op.kind === "or") gate.isKept = true;
  return gate;
}

export function checkOwner(signal: Signal): void {
  if (!(signal instanceof SignalNode)) fail(`expected a signal, got ${signal}`);
  if (signal.owner && signal.owner !== currentDraft()) fail(`${signal} belongs to module ${signal.owner.name}`);
}

const GATE_CODES: Partial<Record<Op["kind"], number>> = { and: 0, or: 1, xor: 2, not: 3 };
const MOST_NODES = 2 ** 25;

/** Equal for equal nodes. Most nodes are gates, and a number is far quicker to look up than text. */
function keyOf({ kind }: Op, args: readonly Signal[], variant: string): string | number {
  const [code, first, last] = [GATE_CODES[kind], args[0], args[args.length - 1]];
  if (code !== undefined && first.owner && last.owner && first.owner.nodeCount < MOST_NODES)
    return 4 * (first.id * MOST_NODES + last.id) + code;
  let key = kind + variant;
  for (const arg of args) key += arg.owner ? `,${arg.id}` : `,${arg.width}'${arg.value}${arg.name ?? ""}`;
  return key;
}

/** A new node, or the equal one that the current block already has. `variant` tells apart ops of one kind. */
export function sharedNode(op: Op, width: number, args: Signal[], variant = ""): Signal {
  args.forEach(checkOwner);
  const key = keyOf(op, args, variant);
  const { shared } = currentDraft().scope;
  let node = shared.get(key);
  if (!node) {
    node = new SignalNode(op, width, args);
    shared.set(key, node);
  }
  return node;
}

/** The constant bit 0. */
export const LOW: Signal = new SignalNode({ kind: "constant", value: 0n }, 1);
/** The constant bit 1. */
export const HIGH: Signal = new SignalNode({ kind: "constant", value: 1n }, 1);

/** A negative `value` is written in two's complement. */
export function constant(width: number, value: bigint | number | boolean): Signal {
  const exact = BigInt(value);
  if (width >= 1 && (exact < 0n ? BigInt.asIntN(width, exact) : BigInt.asUintN(width, exact)) !== exact) {
    fail(`the constant ${value} does not fit ${width} bits`);
  }
  if (width === 1) return exact === 0n ? LOW : HIGH;
  return new SignalNode({ kind: "constant", value: exact & mask(width) }, width);
}

/** A constant that is emitted by name, as a `localparam`. */
export function namedConstant(name: string, width: number, value: bigint | number): Signal {
  const symbol = new SignalNode(constant(width, value).op, width);
  symbol.label = { base: checkedName(name) };
  return symbol;
}

/** The one signal that `low` and `high` make side by side, if they are constants or neighbouring slices. */
function joined(low: Signal, high: Signal): Signal | undefined {
  if (low.value !== undefined && high.value !== undefined) {
    return constant(low.width + high.width, low.value | (high.value << BigInt(low.width)));
  }
  if (low.op.kind !== "slice" || high.op.kind !== "slice") return undefined;
  if (low.args[0] !== high.args[0] || low.op.low + low.width !== high.op.low) return undefined;
  return low.args[0].slice(high.op.low + high.width - 1, low.op.low);
}

/** Joins bits or words, the lowest first. */
export function fromBits(parts: readonly Signal[]): Signal {
  const pieces: Signal[] = [];
  for (const part of parts) {
    checkOwner(part);
    for (const piece of part.op.kind === "concat" ? part.args : [part]) {
      const whole = pieces.length > 0 && joined(pieces[pieces.length - 1], piece);
      if (whole) pieces[pieces.length - 1] = whole;
      else pieces.push(piece);
    }
  }
  if (pieces.length === 1) return pieces[0];
  let width = 0;
  const offsets = pieces.map((piece) => {
    width += piece.width;
    return width - piece.width;
  });
  return sharedNode({ kind: "concat", offsets }, width, pieces);
}
