// Which of the units that a design places are shared whole. The others are opened, so that their products can be.
import { groupBy, total } from "../../math/lists.js";
import { inlineCells } from "../../netlist/flatten.js";
import { fold } from "../../netlist/fold.js";
import type { Module, Signal } from "../../netlist/graph.js";
import { gatesOf } from "../../netlist/structure.js";

/** Each use of a shared cell costs about this many gates for each operand bit, in multiplexers and registers. */
const GATES_TO_SHARE_A_BIT = 6;
const GATES_OF_A_FULL_ADDER = 5;

export const cellOf = ({ op }: Signal): Module | undefined => (op.kind === "instance" ? op.module : undefined);

function sizeOf({ nodes }: Module): number {
  return total(
    nodes.map((node) => {
      const { op, args, width } = node;
      if (op.kind === "instance") return sizeOf(op.module);
      const hasProducts = op.kind === "multiply" || (op.kind === "sum" && args.length > op.terms.length);
      if (hasProducts) return (GATES_OF_A_FULL_ADDER * width * total(args.map((arg) => arg.width))) / 4;
      return op.kind === "sum" ? GATES_OF_A_FULL_ADDER * width * (args.length - 1) : gatesOf(node);
    }),
  );
}

export function withSharedCellsOnly(source: Module): Module {
  for (let module = fold(source); ; ) {
    const uses = groupBy(module.nodes.filter(cellOf), (node) => cellOf(node) as Module);
    const opened = [...uses].flatMap(([cell, { length }]) => {
      const operandBits = total(cell.inputs.map(({ signal }) => signal.width));
      return length < 2 || cell.clocked || sizeOf(cell) < GATES_TO_SHARE_A_BIT * operandBits ? [cell] : [];
    });
    if (opened.length === 0) return module;
    module = fold(inlineCells(module, (cell) => (opened.includes(cell) ? cell : undefined)));
  }
}
