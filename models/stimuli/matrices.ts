// Operands for a product of matrices.
import type { WordFormat } from "../../formats/format-words.js";
import { range } from "../../math/lists.js";
import type { Random } from "../../math/random.js";
import { wordRange } from "../../math/range.js";
import type { MatrixBeat } from "../matrices.js";
import { drawPairs } from "./binary-float.js";

interface Sizes {
  factors: readonly WordFormat[];
  rows: number;
  columns: number;
}

/** Each row has a column with which some of its terms cancel. */
export function drawMatrixBeats({ factors, rows, columns }: Sizes, terms: number, random: Random): MatrixBeat[] {
  const lines = range(Math.max(rows, columns)).map(() => drawPairs(factors, terms, random));
  return range(terms).map((term) => ({
    a: range(rows).map((row) => lines[row][term][0]),
    b: range(columns).map((column) => lines[column][term][1]),
  }));
}

/** The least and the greatest number. */
function endsOf(format: WordFormat): bigint[] {
  if (format.kind === "float") return [format.signBit | (format.infinity - 1n), format.infinity - 1n];
  const { min, max } = wordRange(format);
  return [BigInt.asUintN(format.width, min), max];
}

/** The same extremes in every beat, whose sums are as far from zero as any. */
export function fullestBeats({ factors, rows, columns }: Sizes, terms: number, random: Random): MatrixBeat[] {
  const [a, b] = [rows, columns].map((count, side) => {
    const first = random.between(0, 1);
    return range(count).map((index) => endsOf(factors[side])[(first + index) % 2]);
  });
  return range(terms).map(() => ({ a, b }));
}
