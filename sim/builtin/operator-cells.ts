// The meaning of Yosys's cells for Verilog's arithmetic operators.

import type { Bits, Gates } from "../../netlist/word-gates.js";
import {
  addedBits,
  extendedBits,
  lessBit,
  multipliedBits,
  shiftedBits,
  subtractedBits,
} from "../../netlist/word-gates.js";
import { type BlifCell, busOf } from "./blif.js";

export const OPERATOR_CELLS = ["$add", "$sub", "$mul", "$lt", "$shl", "$shr"];

/** The result's bits. Any that it lacks are 0. */
export function operatorBits(cell: BlifCell, gates: Gates<number>): Bits {
  const [a, b, y] = ["A", "B", "Y"].map((name) => busOf(cell, name));
  const [aSigned, bSigned] = ["A_SIGNED", "B_SIGNED"].map((key) => Boolean(cell.parameters.get(key)?.includes("1")));
  if (cell.type === "$shl" || cell.type === "$shr")
    return shiftedBits(gates, extendedBits(a, Math.max(a.length, y.length), aSigned), b, cell.type === "$shl");
  const signed = aSigned && bSigned;
  const width = cell.type === "$lt" ? Math.max(a.length, b.length) : y.length;
  const [left, right] = [a, b].map((bits) => extendedBits(bits, width, signed));
  if (cell.type === "$add") return addedBits(gates, left, right);
  if (cell.type === "$sub") return subtractedBits(gates, left, right);
  if (cell.type === "$mul") return multipliedBits(gates, left, right);
  // Of two signs that differ, the 1 is the lesser.
  if (signed) [left[width - 1], right[width - 1]] = [right[width - 1], left[width - 1]];
  return [lessBit(gates, left, right)];
}
