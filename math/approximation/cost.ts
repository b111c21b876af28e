// Estimates of a plan's area and delay, good enough to rank plans.

import { bitLength, ceilLog2, magnitude, widthOfRange } from "../bits.js";
import { largest, total } from "../lists.js";
import type { Plan } from "./plan.js";
import { entryWidth, isEven, productsOf, tablesOf } from "./plan.js";
import type { ProductStyle, Truncation } from "./truncation.js";

/** Gates are priced in NAND2. On a device the unit is a quarter of a LUT, and tables and multipliers are cheaper. */
export interface Economy {
  readonly style: ProductStyle;
  readonly goal: "balanced" | "delay" | "area";
  /** The area of one bit of a whole product's array. */
  readonly productBit: number;
}

/** `foldedBits` is the width of an input whose magnitude must be taken first. */
export function costOf(plan: Plan, { style, goal, productBit }: Economy, foldedBits = 0): number {
  const inGates = style === "rows";
  const sumWidth = widthOfRange(plan.min, plan.max);
  const tableArea = (entries: readonly bigint[]): number => {
    // Only the bits that differ between neighbours look random, and a large table shares more of its logic.
    const steps = entries.slice(1).map((entry, index) => bitLength(magnitude(entry - entries[index])));
    const randomBits = total(steps) + 1.5 * Math.min(entryWidth(entries), 1) * entries.length;
    return randomBits * (inGates ? 7 / (2 + ceilLog2(entries.length)) : 0.35);
  };
  const tables = tablesOf(plan);
  const products = productsOf(plan);
  const productArea = ({ heapBits, rows, widths }: Truncation): number =>
    inGates ? 10.5 * heapBits + 14 * rows : productBit * widths[0] * widths[1];
  const rowsOf = ({ rows }: Truncation): number => (inGates || productBit > 1 ? rows : 2);
  const rows = 1 + plan.offsets.length + total(plan.monomials.map(({ product }) => rowsOf(product)));
  const shifts = isEven(plan) ? 0 : ceilLog2(plan.bits + 1);
  const area =
    total(tables.map(tableArea)) +
    total(products.map(productArea)) +
    total(plan.offsets.map(({ entries, bits }) => 9 * entryWidth(entries) + 2 * bits)) +
    (rows > 1 ? 12 * sumWidth : 0) +
    (shifts > 0 ? 2.5 * shifts * plan.bits + 4 * plan.segments.length : 0) +
    8 * foldedBits;

  const treeDelay = (count: number): number => (count > 2 ? 7.5 * (ceilLog2(count * count * count) / 3 - 1) : 0);
  const lookUp = 2.4 * ceilLog2(largest(tables.map(({ length }) => length)));
  const powerDelay = total(
    plan.powers.slice(0, ceilLog2(plan.powers.length + 1)).map(({ product }) => 16 + treeDelay(rowsOf(product))),
  );
  const delay =
    (foldedBits > 0 ? 12 : 0) +
    (shifts > 0 ? 8 + 2.5 * shifts : 0) +
    Math.max(lookUp, powerDelay) +
    (products.length > 0 ? 7 : plan.offsets.length > 0 ? 5 : 0) +
    (rows > 1 ? treeDelay(rows) + 3 * ceilLog2(sumWidth) : 0) +
    4;
  return (area + 1) * { area: 1, balanced: delay, delay: delay * delay * delay * delay }[goal];
}
