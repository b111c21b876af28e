// The product of two matrices, a beat at a time: each beat has a column of the first and a row of the second.
import type { Exact } from "../formats/binary-float.js";
import type { WordFormat } from "../formats/format-words.js";
import type { RoundingMode } from "../formats/ieee-ports.js";
import { decodeWord, encodeWord, exactSum } from "./binary-float.js";

export interface MatrixArithmetic {
  /** Of the two matrices. */
  factors: readonly WordFormat[];
  to: WordFormat;
  arch: "exact" | "rounded";
  rounding: RoundingMode;
  saturate: boolean;
}

export type MatrixBeat = Record<"a" | "b", readonly bigint[]>;

function entryOf({ to, arch, rounding, saturate }: MatrixArithmetic, products: readonly Exact[][]): bigint {
  const rounded = (sum: Exact): bigint => encodeWord(to, sum, rounding, saturate).bits;
  if (arch === "rounded")
    return products.reduce((sum, product) => rounded(exactSum([product, [decodeWord(to, sum)]], rounding)), 0n);
  const sum = exactSum(products, rounding);
  return rounded(sum.kind === "finite" && sum.significand === 0n ? { ...sum, negative: false } : sum);
}

/** Its rows. */
export function matrixProduct(arithmetic: MatrixArithmetic, beats: readonly MatrixBeat[]): bigint[][] {
  const [columnsOfA, rowsOfB] = (["a", "b"] as const).map((side, index) =>
    beats.map((beat) => beat[side].map((bits) => decodeWord(arithmetic.factors[index], bits))),
  );
  return columnsOfA[0].map((_, row) =>
    rowsOfB[0].map((_, column) =>
      entryOf(
        arithmetic,
        beats.map((_, term) => [columnsOfA[term][row], rowsOfB[term][column]]),
      ),
    ),
  );
}
