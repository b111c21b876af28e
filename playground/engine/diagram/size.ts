// How much hardware a box holds, in words.

import type { Module, Signal } from "../../../netlist/index.js";
import { gatesOf } from "../../../netlist/structure.js";

/** What a synthesis tool builds, and so has no count of gates here. */
const OPERATORS = new Set(["add", "subtract", "multiply", "sum", "compound", "less", "shift", "table"]);

type Size = Record<"gate" | "operator" | "flip-flop" | "memory bit", number>;

const cellSizes = new WeakMap<Module, Size>();

export function sizeOf(nodes: readonly Signal[]): Size {
  const size: Size = { gate: 0, operator: 0, "flip-flop": 0, "memory bit": 0 };
  for (const node of nodes) {
    const { op } = node;
    if (op.kind === "instance") {
      const { memory } = op.module;
      const inner = cellSizes.get(op.module) ?? sizeOf(memory ? [] : op.module.nodes);
      cellSizes.set(op.module, inner);
      for (const key of Object.keys(size) as (keyof Size)[]) size[key] += inner[key];
      if (memory) size["memory bit"] += memory.width * memory.depth;
    } else if (op.kind === "register") size["flip-flop"] += node.width;
    else if (OPERATORS.has(op.kind)) size.operator++;
    else size.gate += gatesOf(node);
  }
  return size;
}

export function sizeText(size: Partial<Size>): string {
  return Object.entries(size)
    .filter(([, count]) => count > 0)
    .map(([what, count]) => `${count} ${what}${count === 1 ? "" : "s"}`)
    .join(", ");
}
