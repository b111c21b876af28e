// Estimates of a plan's area and delay, good enough to rank plans.

import { bitLength, ceilLog2, magnitude, widthOfRange } from "../bits.js";
import { largest, range, total } from "../lists.js";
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

/** In NAND2. */
const AREA = {
  /** A table's bit that looks random: in gates, this over 2 plus the address's width; on a device, a flat price. */
  tableBitInGates: 7,
  tableBitOnDevice: 0.35,
  /** Decoding one entry, in such bits. */
  entryInBits: 1.5,
  /** A Booth-recoded product's bit with the full adder that removes it, and a digit's decoder. */
  productBit: 10.5,
  productRow: 14,
  /** An offset table's bit in the sum, and the inverter on each of its address bits. */
  offsetBit: 9,
  offsetAddressBit: 2,
  finalAdderBit: 12,
  /** Uneven segments: a multiplexer of their shifter, and decoding one of them. */
  shifterBit: 2.5,
  segment: 4,
  /** Taking the magnitude of the input, and giving the result its sign. */
  foldedBit: 8,
};

/** In FO4 delays. */
const DELAY = {
  /** For each doubling of a table's entries, of a compressor tree's rows, or of the final adder's bits. */
  tableLevel: 2.4,
  treeLevel: 7.5,
  adderLevel: 3,
  /** A power of the argument, but for its tree. */
  power: 16,
  folding: 12,
  findingSegment: 8,
  shifterLevel: 2.5,
  /** From a table to the rows of a product, or to those of an offset. */
  productRows: 7,
  offsetRows: 5,
  ports: 4,
};

/** The power of the delay in each goal's cost. */
const DELAY_WEIGHT = { area: 0, balanced: 1, delay: 4 };

/** `foldedBits` is the width of an input whose magnitude must be taken first. */
export function costOf(plan: Plan, { style, goal, productBit }: Economy, foldedBits = 0): number {
  const inGates = style === "rows";
  const sumWidth = widthOfRange(plan.min, plan.max);
  const tableArea = (entries: readonly bigint[]): number => {
    // Only the bits that differ between neighbours look random, and a large table shares more of its logic.
    const steps = entries.slice(1).map((entry, index) => bitLength(magnitude(entry - entries[index])));
    const randomBits = total(steps) + AREA.entryInBits * Math.min(entryWidth(entries), 1) * entries.length;
    return randomBits * (inGates ? AREA.tableBitInGates / (2 + ceilLog2(entries.length)) : AREA.tableBitOnDevice);
  };
  const tables = tablesOf(plan);
  const products = productsOf(plan);
  const productArea = ({ heapBits, rows, widths }: Truncation): number =>
    inGates ? AREA.productBit * heapBits + AREA.productRow * rows : productBit * widths[0] * widths[1];
  const rowsOf = ({ rows }: Truncation): number => (inGates || productBit > 1 ? rows : 2);
  const rows = 1 + plan.offsets.length + total(plan.monomials.map(({ product }) => rowsOf(product)));
  const shifts = isEven(plan) ? 0 : ceilLog2(plan.bits + 1);
  const area =
    total(tables.map(tableArea)) +
    total(products.map(productArea)) +
    total(
      plan.offsets.map(({ entries, bits }) => AREA.offsetBit * entryWidth(entries) + AREA.offsetAddressBit * bits),
    ) +
    (rows > 1 ? AREA.finalAdderBit * sumWidth : 0) +
    (shifts > 0 ? AREA.shifterBit * shifts * plan.bits + AREA.segment * plan.segments.length : 0) +
    AREA.foldedBit * foldedBits;

  // The logarithm of the cube counts doublings in thirds.
  const treeDelay = (count: number): number =>
    count > 2 ? DELAY.treeLevel * (ceilLog2(count * count * count) / 3 - 1) : 0;
  const lookUp = DELAY.tableLevel * ceilLog2(largest(tables.map(({ length }) => length)));
  const powerDelay = total(
    plan.powers
      .slice(0, ceilLog2(plan.powers.length + 1))
      .map(({ product }) => DELAY.power + treeDelay(rowsOf(product))),
  );
  const delay =
    (foldedBits > 0 ? DELAY.folding : 0) +
    (shifts > 0 ? DELAY.findingSegment + DELAY.shifterLevel * shifts : 0) +
    Math.max(lookUp, powerDelay) +
    (products.length > 0 ? DELAY.productRows : plan.offsets.length > 0 ? DELAY.offsetRows : 0) +
    (rows > 1 ? treeDelay(rows) + DELAY.adderLevel * ceilLog2(sumWidth) : 0) +
    DELAY.ports;
  // By products, since `**` may round differently from one engine to the next, and the choice must not.
  return (area + 1) * range(DELAY_WEIGHT[goal]).reduce((power) => power * delay, 1);
}
