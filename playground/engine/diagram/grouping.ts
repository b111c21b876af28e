import { groupBy } from "../../../math/lists.js";
import type { Signal } from "../../../netlist/index.js";
import type { Region } from "./region.js";

/** The nodes of one box. */
export interface Grouping {
  kind: "block" | "cell" | "memory" | "array" | "control" | "logic" | "gate" | "register" | "rank";
  title: string;
  purpose?: string;
  nodes: Signal[];
  /** What opening it shows. */
  inner?: Region;
}

/** The groups of the first way of naming that gives few enough, else one group of all. */
export function coarsened<T>(
  items: readonly T[],
  most: number,
  ways: ((item: T) => string)[],
  whole: string,
): Map<string, T[]> {
  for (const nameOf of ways) {
    const groups = groupBy(items, nameOf);
    if (groups.size <= most) return groups;
  }
  return groupBy(items, () => whole);
}
