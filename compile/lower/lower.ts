// From a word-level graph to what the target can build.

import { currentDraft } from "../../netlist/draft.js";
import type { Module, Signal } from "../../netlist/graph.js";
import { isInWords } from "../../netlist/in-words.js";
import { oncePerModule } from "../../netlist/module.js";
import { nameHints } from "../../netlist/name-hints.js";
import { rebuild } from "../../netlist/rebuild.js";
import type { Target } from "../../targets/target.js";
import type { SumStyle } from "./addends.js";
import { DEFAULT_STYLE } from "./device-sums.js";
import { deviceRewriter, suitsDevice } from "./to-device.js";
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

/**
 * Gives what replaces a node that node's name, over any that its bits were given inside, so that it leaves its block as
 * one port.
 */
function resultNamer(module: Module): (node: Signal, result: Signal, firstNew: number) => Signal {
  const hints = nameHints(module);
  return (node, result, firstNew) => {
    const fresh = [result, ...(result.op.kind === "concat" ? result.args : [])].filter(({ id }) => id >= firstNew);
    for (const signal of fresh) signal.label = undefined;
    return result.labelled(node.label ?? { ...hints(node), provisional: true });
  };
}

/** As `lower`, with a device's sums built in this style. The module's cells keep the default one. */
export function lowerInStyle(module: Module, target: Target, style: SumStyle): Module {
  const { replaces, rewriter } = STYLES[target.arithmetic];
  const cell = (inner: Module): Module => lower(inner, target);
  const needsWork = (node: Signal): boolean => {
    const { op } = node;
    if (op.kind === "instance") return cell(op.module) !== op.module;
    return target.fabric ? !suitsDevice(node, target) : replaces.has(op.kind);
  };
  if (module.memory || (module.target === target && !module.nodes.some(needsWork))) return module;
  const [rewrite, nameResult] = [target.fabric ? deviceRewriter(module, style) : rewriter(module), resultNamer(module)];
  const replace = (node: Signal, args: Signal[]): Signal | undefined => {
    const firstNew = currentDraft().nodeCount;
    const result = rewrite(node, args);
    return result && nameResult(node, result, firstNew);
  };
  return rebuild({ ...module, target }, { replace, cell });
}

const lowerings = new WeakMap<Target, (module: Module) => Module>();

/** Folds a module and its cells, and replaces the word-level nodes that the target does not take as they are. */
export function lower(module: Module, target: Target = module.target): Module {
  if (isInWords()) return module;
  const lowering = lowerings.get(target) ?? oncePerModule((each) => lowerInStyle(each, target, DEFAULT_STYLE));
  lowerings.set(target, lowering);
  return lowering(module);
}
