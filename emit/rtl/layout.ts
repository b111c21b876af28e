// Decides, for one module, which block each node is written in, what crosses the blocks' borders, and what gets a wire.
import type { Module, Scope, Signal } from "../../netlist/graph.js";
import { needsClock, needsReset } from "../../netlist/module.js";

export interface BitRange {
  low: number;
  high: number;
}

export interface BlockLayout {
  readonly scope: Scope;
  readonly nodes: Signal[];
  readonly children: BlockLayout[];
  /** Signals from outside, with the range of bits that is read. */
  readonly imports: Map<Signal, BitRange>;
  readonly exports: Set<Signal>;
  /** How often its own nodes read each signal of the other blocks. */
  readonly reads: Map<Signal, number>;
  clocked: boolean;
  resettable: boolean;
}

/** An expression with more operands than this gets a wire of its own. */
const MOST_INLINE_OPERANDS = 8;
const MOST_INLINE_PIECES = 4;
const DEEPEST_STATEMENT = 48;
const INLINE_KINDS = new Set(["not", "and", "or", "xor", "reduce", "mux", "concat", "equal", "less"]);

/** An unnamed slice is written as a part of its word, wherever it is read. */
export function isPartSelect(node: Signal): boolean {
  return node.op.kind === "slice" && !node.label;
}

/** By each node's `id`: the most borders between blocks on a combinational path to it, or -1 if only registers read it. */
function crossingsIn({ nodes, nodeCount, outputs }: Module): Int32Array {
  const [crossings, feedsLogic] = [new Int32Array(nodeCount), new Uint8Array(nodeCount)];
  for (const { signal } of outputs) feedsLogic[signal.id] = 1;
  for (const node of nodes) {
    if (node.op.kind === "register" || isPartSelect(node)) continue;
    for (const arg of node.op.kind === "tap" ? node.args[0].args : node.args) {
      const { id, scope } = isPartSelect(arg) ? arg.args[0] : arg;
      if (!scope) continue;
      feedsLogic[id] = 1;
      crossings[node.id] = Math.max(crossings[node.id], crossings[id] + Number(scope !== node.scope));
    }
  }
  return crossings.map((count, id) => (feedsLogic[id] ? count : -1));
}

export class Layout {
  readonly top: BlockLayout;
  private readonly blocks = new Map<Scope, BlockLayout>();
  private readonly reads: Uint32Array;
  private readonly pinned: Uint8Array;
  private readonly inline: Uint8Array;
  private readonly statements = new Set<Signal>();

  private crossings?: Int32Array;

  constructor(
    private readonly module: Module,
    readonly isKept: (node: Signal) => boolean,
  ) {
    this.reads = new Uint32Array(module.nodeCount);
    this.pinned = new Uint8Array(module.nodeCount);
    this.inline = new Uint8Array(module.nodeCount);
    this.top = this.blockOf(module.top);
    for (const node of module.nodes) if (!isPartSelect(node)) this.place(node, node.scope ?? module.top);
    for (const { signal } of module.outputs) this.read(signal, module.top);
    for (const node of module.nodes) if (node.op.kind === "register") this.findStatements(node, node.args[0], 0);
    this.chooseInlining(module);
  }

  /** Signals that agree in this can share a vector, which then closes no loop: Verilator looks for loops by whole vectors. */
  crossingsBefore({ id }: Signal): number {
    this.crossings ??= crossingsIn(this.module);
    return this.crossings[id];
  }

  isInline(node: Signal): boolean {
    return this.inline[node.id] === 1;
  }

  /** A multiplexer or case that is written as an `if` or `case` statement in its register's `always` block. */
  isStatement(node: Signal): boolean {
    return this.statements.has(node);
  }

  private blockOf(scope: Scope): BlockLayout {
    let block = this.blocks.get(scope);
    if (!block) {
      block = {
        scope,
        nodes: [],
        children: [],
        imports: new Map(),
        exports: new Set(),
        reads: new Map(),
        clocked: false,
        resettable: false,
      };
      this.blocks.set(scope, block);
      if (scope.parent) this.blockOf(scope.parent).children.push(block);
    }
    return block;
  }

  private place(node: Signal, scope: Scope): void {
    this.blockOf(scope).nodes.push(node);
    for (let outer: Scope | undefined = scope; outer && needsClock(node); outer = outer.parent) {
      this.blockOf(outer).clocked = true;
      this.blockOf(outer).resettable ||= needsReset(node);
    }
    const { op, args } = node;
    if (this.isKept(node)) this.pinned[node.id] = 1;
    if (op.kind === "tap") return;
    if (op.kind === "slice") {
      this.readBits(args[0], scope, op.low, node.width, true);
      return;
    }
    const distinct = op.kind === "concat" ? args.filter((arg, index) => arg !== args[index - 1]) : args;
    // A product's operands would be widened inside their own expressions; a long concatenation would be unreadable.
    const needsNames = op.kind === "multiply" || (op.kind === "concat" && distinct.length > MOST_INLINE_PIECES);
    for (const arg of distinct) this.read(arg, scope, needsNames);
  }

  private read(signal: Signal, reader: Scope, needsName = false): void {
    if (signal.op.kind === "slice" && isPartSelect(signal))
      this.readBits(signal.args[0], reader, signal.op.low, signal.width, true);
    else this.readBits(signal, reader, 0, signal.width, needsName);
  }

  private readBits(source: Signal, reader: Scope, low: number, width: number, needsName: boolean): void {
    if (!source.scope) return;
    this.reads[source.id]++;
    if (needsName || source.scope !== reader) this.pinned[source.id] = 1;
    if (source.scope === reader) return;
    const { reads } = this.blockOf(reader);
    const readsBefore = reads.get(source) ?? 0;
    reads.set(source, readsBefore + 1);
    if (readsBefore > 0 && source.width === 1) return;
    const outward: Scope[] = [];
    for (let scope: Scope | undefined = source.scope; scope; scope = scope.parent) outward.push(scope);
    let inner = reader;
    for (; inner.parent && !outward.includes(inner); inner = inner.parent) {
      const { imports } = this.blockOf(inner);
      const known = imports.get(source);
      imports.set(source, { low: Math.min(low, known?.low ?? low), high: Math.max(low + width - 1, known?.high ?? 0) });
    }
    for (const scope of outward.slice(0, outward.indexOf(inner))) this.blockOf(scope).exports.add(source);
  }

  private isPrivate(node: Signal): boolean {
    return node.owner !== undefined && !node.label && this.reads[node.id] === 1 && this.pinned[node.id] === 0;
  }

  /** Whether `value` holds the register or has a case somewhere, which is when statements read better than `?:`. */
  private findStatements(register: Signal, value: Signal, depth: number): boolean {
    if (value === register) return true;
    const { kind } = value.op;
    if ((kind !== "mux" && kind !== "table") || !this.isPrivate(value) || depth > DEEPEST_STATEMENT) return false;
    const arms = value.args.slice(1).map((arm) => this.findStatements(register, arm, depth + 1));
    if (kind === "table" || arms.includes(true)) this.statements.add(value);
    return this.statements.has(value);
  }

  private chooseInlining(module: Module): void {
    const operands = new Uint32Array(module.nodeCount).fill(1);
    for (const node of module.nodes) {
      if (!INLINE_KINDS.has(node.op.kind) || node.label || this.pinned[node.id] === 1 || this.isStatement(node))
        continue;
      const distinct = node.op.kind === "concat" ? [...new Set(node.args)] : node.args;
      const count = distinct.reduce((sum, arg) => sum + (operands[arg.id] ?? 1), 0);
      // An inverted or repeated net reads as well as a name would, however often it is used.
      const isPlain =
        (node.op.kind === "not" || node.op.kind === "concat") && distinct.length === 1 && !this.isInline(node.args[0]);
      if (isPlain || (this.reads[node.id] === 1 && count <= MOST_INLINE_OPERANDS)) {
        this.inline[node.id] = 1;
        operands[node.id] = count;
      }
    }
  }
}
