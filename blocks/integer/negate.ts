import { add, invertedIf, type Signal } from "../../netlist/index.js";

/** -word where `negate` is 1, modulo the word's size. */
export function negatedIf(negate: Signal, word: Signal): Signal {
  return add(invertedIf(negate, word), 0, negate);
}
