// Sums and compound adders as the `+` and `*` that synthesis maps to carry chains and hard multipliers.

import type { Signal } from "../../netlist/graph.js";
import { mux } from "../../netlist/logic.js";
import { add } from "../../netlist/operators.js";
import { HIGH, LOW } from "../../netlist/signal.js";
import { termsOf } from "../../netlist/sums.js";
import { zeroExtend } from "../../netlist/wiring.js";
import { DEFAULT_STYLE, sumOnDevice } from "./device-sums.js";

/** Returns what stands for each node of one module, if anything does. */
export function operatorRewriter(): (node: Signal, args: Signal[]) => Signal | undefined {
  return ({ op, width }, args) => {
    if (op.kind === "sum") return sumOnDevice(width, termsOf(op, args), op, { ...DEFAULT_STYLE, wholeProducts: true });
    if (op.kind !== "compound") return undefined;
    const [a, b] = args.slice(0, 2).map((word) => zeroExtend(word, word.width + 1));
    const [plain, plusOne] = [LOW, HIGH].map((one) => add(a, b, one).slice(op.low + width - 1, op.low));
    return mux(args[2], plusOne, plain);
  };
}
