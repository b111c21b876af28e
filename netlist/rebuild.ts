// What every pass shares: building a module again, node by node, through the folding constructors.

import { noteProgress } from "../math/progress.js";
import { currentDraft, newScope, withScope, withTarget } from "./draft.js";
import type { Module, Scope, Signal, Signals } from "./graph.js";
import { hintSum, visitUnread, weighed, withWords } from "./hints.js";
import { cases, gate, mux, not, reduce } from "./logic.js";
import { defineModule, portWidths } from "./module.js";
import { add, equal, less, multiply, shiftLeft, shiftRight, subtract } from "./operators.js";
import { fromBits, kept, SignalNode } from "./signal.js";
import { compoundBits, sumAt, sumOf, termsOf } from "./sums.js";

function construct({ op, width }: Signal, args: Signal[]): Signal {
  const [a, b, c] = args;
  switch (op.kind) {
    case "wire":
      return a;
    case "not":
      return not(a);
    case "and":
    case "or":
    case "xor":
      return gate(op.kind, a, b);
    case "reduce":
      return reduce(op.gate, a);
    case "mux":
      return mux(a, b, c);
    case "slice":
      return a.slice(op.low + width - 1, op.low);
    case "concat":
      return fromBits(args);
    case "equal":
      return equal(a, b);
    case "less":
      return less(a, b);
    case "add":
      return add(a, b, c);
    case "subtract":
      return subtract(a, b, c);
    case "multiply":
      return multiply(a, b, op.signed);
    case "sum":
      return sumOf(width, termsOf(op, args), op);
    case "compound":
      return compoundBits(args, op.low, width, op.network);
    case "shift":
      return op.left ? shiftLeft(a, b) : shiftRight(a, b);
    case "table":
      return cases(
        a,
        op.keys.map((key, index) => [key, args[index + 2]]),
        b,
      );
    default:
      return new SignalNode(op, width, args);
  }
}

function keepName(node: Signal, copy: Signal): Signal {
  if (node.note) copy.explained(node.note);
  if (node.isWeighed) weighed(copy);
  if (node.isKept) kept(copy);
  return node.label ? copy.labelled(node.label) : copy;
}

/** A node like `node` on other arguments, in the current block. */
export function copyNode(node: Signal, args: Signal[]): Signal {
  return keepName(node, construct(node, args));
}

export interface Rewrite {
  /** Other logic to stand for a combinational node, or undefined to keep it. */
  replace?: (node: Signal, args: Signal[]) => Signal | undefined;
  /** A signal to take as it is, in place of a node of any kind. */
  standIn?: (node: Signal, copyOf: (node: Signal) => Signal) => Signal | undefined;
  /** The module to place instead of a cell. */
  cell?: (module: Module) => Module;
  /** What to connect to the inputs that this module has before those of the cell. */
  cellInputs?: (module: Module) => Signal[];
  /** Runs once every copy is connected. */
  finish?: (copyOf: (node: Signal) => Signal) => void;
}

/** Builds `module`'s logic in the current block, on the given inputs, and returns its outputs. */
export function replay(module: Module, inputs: Signals, rewrite: Rewrite = {}): Signals {
  const { replace, standIn, cell, cellInputs, finish } = rewrite;
  const scopes = new Map([[module.top, currentDraft().scope]]);
  const scopeFor = (old = module.top): Scope => {
    const scope = scopes.get(old) ?? newScope(old, scopeFor(old.parent));
    scopes.set(old, scope);
    return scope;
  };
  const copies = new Array<Signal>(module.nodeCount);
  const copyOf = (signal: Signal): Signal => (signal.owner ? copies[signal.id] : signal);
  // A register or a clocked cell may read nodes that come after it.
  const connect = (node: Signal): void => {
    const extra = (node.op.kind === "instance" && cellInputs?.(node.op.module)) || [];
    [...extra, ...node.args.map(copyOf)].forEach((arg, index) => {
      copyOf(node).args[index] = arg;
    });
    if (copyOf(node).enable?.value === 1n) copyOf(node).args.pop();
  };
  const build = (node: Signal): Signal => {
    const { op, width } = node;
    if (op.kind === "input") return inputs[node.name ?? ""];
    if (op.kind === "register") return new SignalNode(op, width);
    if (op.kind === "instance") return new SignalNode({ ...op, module: cell?.(op.module) ?? op.module }, width);
    if (op.kind === "tap") connect(node.args[0]);
    const args = node.args.map(copyOf);
    const replaced = replace?.(node, args);
    // Whatever stands for an arithmetic node is the sum that the node was.
    const sum = replaced && sumAt(node, args);
    if (replaced && sum) hintSum([replaced], sum.terms, sum.offset);
    return replaced ?? construct(node, args);
  };
  const open: Signal[] = [];
  for (const node of module.nodes) {
    const given = standIn?.(node, copyOf);
    copies[node.id] = given ?? withScope(scopeFor(node.scope), () => keepName(node, build(node)));
    if (!given && (node.op.kind === "register" || node.op.kind === "instance")) open.push(node);
  }
  for (const node of open) connect(node);
  const copyUnread = (node: Signal): void => {
    const isOfCell = node.op.kind === "instance" || node.op.kind === "tap";
    copies[node.id] = withScope(unread, () => (isOfCell ? build(node) : construct(node, node.args.map(copyOf))));
  };
  // In a block of their own, these are shared with no node that is built later, and so never change the Verilog.
  const unread = newScope({ name: "unread" }, currentDraft().scope);
  for (const hint of module.hints ?? [])
    if (visitUnread(hint, ({ id }) => copies[id] !== undefined, copyUnread))
      currentDraft().hints.push(withWords(hint, copyOf));
  finish?.(copyOf);
  return Object.fromEntries(module.outputs.map(({ name, signal }) => [name, copyOf(signal)]));
}

/** A new module in place of `module`, with its name, purpose and target, and with `extraInputs` before its own. */
export function redefine(
  module: Module,
  build: (inputs: Signals) => Signals,
  extraInputs: Record<string, number> = {},
): Module {
  noteProgress(`building ${module.name}`);
  const inputs = { ...extraInputs, ...portWidths(module.inputs) };
  return withTarget(module.target, () => defineModule(module.name, inputs, build, module.top.purpose));
}

export function rebuild(module: Module, rewrite?: Rewrite): Module {
  if (module.memory) return module;
  return { ...redefine(module, (inputs) => replay(module, inputs, rewrite)), uncut: module.uncut };
}
