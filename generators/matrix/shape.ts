// What an array's options come to.
import type { MatrixArithmetic } from "../../models/matrices.js";

export interface ArrayShape extends MatrixArithmetic {
  rows: number;
  columns: number;
  /** The most beats of one product. */
  terms: number;
}
