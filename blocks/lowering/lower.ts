// From a word-level graph to what the target can build.

import type { Module } from "../../netlist/module.js";
import { oncePerModule } from "../../netlist/module.js";
import { nameHints } from "../../netlist/passes/name-hints.js";
import { rebuild } from "../../netlist/passes/rebuild.js";
import type { Signal } from "../../netlist/signal.js";
import type { Target } from "../../targets/target.js";
import { gateRewriter } from "./to-gates.js";
import { operatorRewriter } from "./to-operators.js";

/** The kinds of node that each style of arithmetic replaces, and how. */
const STYLES = {
  gates: {
    replaces: new Set(["wire", "add", "subtract", "less", "multiply", "shift", "sum", "compound"]),
    rewriter: gateRewriter,
  },
  operators: { replaces: new Set(["wire", "sum", "compound"]), rewriter: operatorRewriter },
};

function loweringFor(target: Target): (module: Module) => Module {
  const { replaces, rewriter } = STYLES[target.arithmetic];
  const lowerOne: (module: Module) => Module = oncePerModule((module) => {
    const needsWork = ({ op }: Signal): boolean =>
      op.kind === "instance" ? lowerOne(op.module) !== op.module : replaces.has(op.kind);
    if (module.memory || (module.target === target && !module.nodes.some(needsWork))) return module;
    const [hints, rewrite] = [nameHints(module), rewriter()];
    // A result with a name leaves its block as one port.
    const replace = (node: Signal, args: Signal[]): Signal | undefined =>
      rewrite(node, args)?.named(node.name ?? hints(node).base);
    return rebuild({ ...module, target }, { replace, cell: lowerOne });
  });
  return lowerOne;
}

const lowerings = new WeakMap<Target, (module: Module) => Module>();

/** Folds a module and its cells, and replaces the word-level nodes that the target does not take as they are. */
export function lower(module: Module, target: Target = module.target): Module {
  const lowering = lowerings.get(target) ?? loweringFor(target);
  lowerings.set(target, lowering);
  return lowering(module);
}
