// Word-level nodes as a device's carry chains, DSP blocks and LUTs.

import { currentTarget } from "../../netlist/draft.js";
import type { Module, Signal } from "../../netlist/graph.js";
import { add, subtract } from "../../netlist/index.js";
import { productTerm, termsOf } from "../../netlist/sums.js";
import type { Target } from "../../targets/target.js";
import type { SumStyle } from "./addends.js";
import { filledWidth, onCarryChain } from "./carry-out.js";
import { fitsDsp } from "./device-products.js";
import { sumOnDevice } from "./device-sums.js";
import { gateRewriter } from "./to-gates.js";
import { operatorRewriter } from "./to-operators.js";

/** Up to this width, a comparison with a constant is two levels of LUTs, and smaller than a carry chain. */
const WIDEST_TEST_IN_LUTS = 12;

/** Whether a device takes this node as it is. */
export function suitsDevice({ op, args }: Signal, target: Target): boolean {
  const { dsp } = target;
  if (op.kind === "add" || op.kind === "subtract") return filledWidth(args[0], args[1], target) === undefined;
  if (op.kind === "less") return args[0].width > WIDEST_TEST_IN_LUTS || args.every(({ owner }) => owner);
  if (op.kind !== "multiply") return !["wire", "sum", "compound", "shift"].includes(op.kind);
  const [a, b] = args.map((word) => ({ word, signed: op.signed }));
  return dsp !== undefined && fitsDsp({ a, b }, dsp);
}

/** Returns what stands for each node of one module, if anything does. */
export function deviceRewriter(module: Module, style: SumStyle): (node: Signal, args: Signal[]) => Signal | undefined {
  const [asOperators, asGates] = [operatorRewriter(), gateRewriter(module)];
  return (node, args) => {
    const { op, width } = node;
    switch (op.kind) {
      case "sum":
        return sumOnDevice(width, termsOf(op, args), op, style);
      case "add":
      case "subtract":
        return suitsDevice(node, currentTarget())
          ? undefined
          : onCarryChain(op.kind === "add" ? add : subtract, args[0], args[1], args[2]);
      case "multiply":
        if (suitsDevice(node, currentTarget())) return undefined;
        return sumOnDevice(width, [productTerm(args[0], args[1], op.signed)], {}, style);
      case "less":
        return suitsDevice(node, currentTarget()) ? undefined : asGates(node, args);
      // Levels of multiplexers pack into LUTs of any size, and a cut can pass between them.
      case "shift":
        return asGates(node, args);
      default:
        return asOperators(node, args);
    }
  };
}
