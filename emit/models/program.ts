// A graph as the statements of a program: which values get a variable, under what name, and what the state is.

import { mask } from "../../math/bits.js";
import { range, total } from "../../math/lists.js";
import type { Module, Scope, Signal } from "../../netlist/graph.js";
import { addressWidth } from "../../netlist/memory.js";
import { nameHints } from "../../netlist/name-hints.js";
import { labelText } from "../../netlist/signal.js";
import { commentLines } from "../text.js";
import { Variables } from "./names.js";
import { simplified } from "./simplify.js";

/** The most variables and constants in an expression that has others folded into it. */
const MOST_OPERANDS = 8;

export interface Memory {
  name: string;
  width: number;
  /** A word for every address. */
  depth: number;
  write: { enable: Signal; address: Signal; data: Signal };
}

export interface MemoryRead {
  memory: Memory;
  address: Signal;
}

/** Also the output of a memory whose reads take a clock. */
export interface Register {
  signal: Signal;
  reset: bigint;
  enable?: Signal;
  next: Signal | MemoryRead;
}

export interface Statement {
  signal: Signal;
  /** The lines of a comment, where another block begins. */
  heading: string[];
}

const isComparison = ({ op }: Signal): boolean => op.kind === "equal" || op.kind === "less" || op.kind === "reduce";

export class Program {
  readonly module: Module;
  readonly registers: Register[] = [];
  readonly statements: Statement[] = [];
  readonly variables = new Variables();
  private readonly memoryOf = new Map<Signal, Memory>();
  private readonly names = new Map<Signal, string>();
  private readonly uses: Uint32Array;

  /** A value of more than `widest` bits is no expression in the language. */
  constructor(source: Module, widest: number) {
    this.module = simplified(source);
    const { nodes, inputs, outputs, nodeCount } = this.module;
    this.uses = new Uint32Array(nodeCount);
    for (const { args } of nodes) for (const arg of args) this.uses[arg.id]++;
    for (const { signal } of outputs) this.uses[signal.id]++;
    for (const { name, signal } of inputs) this.names.set(signal, this.variables.add(name));
    for (const node of nodes) this.addMemory(node);
    for (const node of nodes) this.addRegister(node);
    this.addStatements(widest);
  }

  get memories(): Memory[] {
    return [...this.memoryOf.values()];
  }

  /** Undefined for a value that is written out where it is used. */
  nameOf(signal: Signal): string | undefined {
    return this.names.get(signal);
  }

  isRead(signal: Signal): boolean {
    return this.uses[signal.id] > 0;
  }

  readOf({ op, args: [instance] }: Signal): MemoryRead & { enable?: Signal } {
    const port = op.kind === "tap" ? op.output : 0;
    const isRegistered = instance.op.kind === "instance" && instance.op.module.memory?.registeredRead;
    const [address, enable] = instance.args.slice(3 + (isRegistered ? 2 : 1) * port);
    return { memory: this.memoryOf.get(instance) as Memory, address, enable: isRegistered ? enable : undefined };
  }

  private addMemory(node: Signal): void {
    const shape = node.op.kind === "instance" && node.op.module.memory;
    if (!shape) return;
    const [enable, address, data] = node.args;
    const name = this.variables.add(node.name ?? "memory");
    this.memoryOf.set(node, {
      name,
      width: shape.width,
      depth: 2 ** addressWidth(shape.depth),
      write: { enable, address, data },
    });
  }

  private addRegister(signal: Signal): void {
    const { op, args } = signal;
    const read = op.kind === "tap" ? this.readOf(signal) : undefined;
    if (op.kind === "register")
      this.registers.push({ signal, reset: op.reset ?? 0n, enable: signal.enable, next: args[0] });
    else if (read?.enable) this.registers.push({ signal, reset: 0n, enable: read.enable, next: read });
    else return;
    this.names.set(signal, this.variables.add(signal.name ?? "held", signal.scope?.name));
  }

  private addStatements(widest: number): void {
    const { nodes } = this.module;
    const hints = nameHints(this.module);
    // A compiler warns of a comparison that it can decide from the operands' text.
    const compared = new Set(nodes.filter(isComparison).flatMap(({ args }) => args));
    const sizes = new Map<Signal, number>();
    const explained = new Set<string>();
    let block: Scope | undefined;
    for (const node of nodes) {
      const { op, args, label, width, scope } = node;
      if (this.names.has(node) || op.kind === "instance") continue;
      const size = total(args.map((arg) => sizes.get(arg) ?? 1));
      const isField = op.kind === "slice" && !sizes.has(args[0]);
      const isSmall = this.uses[node.id] === 1 && size < MOST_OPERANDS && !compared.has(node) && op.kind !== "tap";
      if (width <= widest && (!label || label.provisional) && (isField || isSmall)) {
        sizes.set(node, Math.max(2, size));
        continue;
      }
      this.names.set(node, this.variables.add(labelText(label ?? hints(node), width), scope?.parent && scope.name));
      const title = scope?.parent && scope.purpose ? `${scope.name}: ${scope.purpose}` : undefined;
      const isNew = scope !== block && title !== undefined && !explained.has(title);
      if (isNew) explained.add(title);
      block = scope;
      this.statements.push({ signal: node, heading: isNew ? commentLines(title, 110) : [] });
    }
  }
}

/** What a table of constants gives at every address. */
export function tableWords({ op, args: [selector, otherwise, ...entries] }: Signal): bigint[] {
  const words = range(2 ** selector.width).map(() => otherwise.value ?? 0n);
  if (op.kind === "table")
    for (const [index, key] of op.keys.entries()) words[Number(key.value)] = entries[index].value ?? 0n;
  return words;
}

/** Some bits of a concatenation: one piece, or a single bit `count` times over. */
export interface Run {
  piece: Signal;
  offset: number;
  count: number;
}

export function runsOf({ args }: Signal): Run[] {
  const runs: Run[] = [];
  let offset = 0;
  for (const piece of args) {
    const last = runs.at(-1);
    if (last?.piece === piece && piece.width === 1) last.count++;
    else runs.push({ piece, offset, count: 1 });
    offset += piece.width;
  }
  return runs;
}

export const onesAt = (offset: number, count: number): bigint => mask(count) << BigInt(offset);
