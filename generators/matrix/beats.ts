// Products as beats on the array's ports, with the rows that they must give.

import { packed, unpacked } from "../../formats/matrices.js";
import type { Row } from "../../formats/number-format.js";
import type { Random } from "../../math/random.js";
import { type MatrixBeat, matrixProduct } from "../../models/matrices.js";
import { drawMatrixBeats, fullestBeats } from "../../models/stimuli/matrices.js";
import type { Sequence } from "../../unit/unit.js";
import type { ArrayShape } from "./shape.js";

export function inputRows({ factors }: ArrayShape, beats: readonly MatrixBeat[]): Row[] {
  return beats.map(({ a, b }, term) => ({
    a: packed(a, factors[0].width),
    b: packed(b, factors[1].width),
    last: BigInt(term === beats.length - 1),
  }));
}

/** A product without its last beat has no results yet. */
export function resultRows(shape: ArrayShape, inputs: readonly Row[]): Row[] {
  const { factors, rows, columns, to } = shape;
  const open: MatrixBeat[] = [];
  return inputs.flatMap(({ a, b, last }) => {
    open.push({ a: unpacked(a, factors[0].width, rows), b: unpacked(b, factors[1].width, columns) });
    return (last ? matrixProduct(shape, open.splice(0)) : []).map((elements, row) => ({
      y: packed(elements, to.width),
      last_row: BigInt(row === rows - 1),
    }));
  });
}

/** Products shorter and longer than the rows take to drain, and where there is room one that fills the accumulators. */
export function randomProducts(shape: ArrayShape, random: Random, count: number): Sequence {
  const { terms, rows } = shape;
  const inputs = terms <= count && random.chance(0.5) ? inputRows(shape, fullestBeats(shape, terms, random)) : [];
  do {
    const longest = random.pick([1, rows, 2 * rows + 1, Math.max(1, count - inputs.length)]);
    const length = Math.min(terms, random.chance(0.3) ? longest : random.between(1, longest));
    inputs.push(...inputRows(shape, drawMatrixBeats(shape, length, random)));
  } while (inputs.length < count);
  return { trials: inputs.map((beat) => ({ inputs: beat, expected: {} })), results: resultRows(shape, inputs) };
}
