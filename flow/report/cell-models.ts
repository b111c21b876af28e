// Verilog models of the FPGA cells that Yosys maps to but cannot simulate: the ECP5's multiplier, and block RAMs.

import templates from "#templates";
import { range } from "../../math/lists.js";

const bits = (count: number): number[] => range(count).reverse();

/** The parameters that hold a RAM's contents, highest first. */
const blocks = (stem: string, count: number): string[] =>
  bits(count).map((index) => `${stem}_${index.toString(16).toUpperCase().padStart(2, "0")}`);

/** A bus of one-bit pins, highest first: the parts of its name, its width, and Handlebars's own last argument. */
function pins(...words: unknown[]): string[] {
  return bits(Number(words.at(-2))).map((index) => words.slice(0, -2).join("") + index);
}

export function cellModels(): string {
  const xilinx = [
    { name: "RAMB18E1", bytes: 4, addressBits: 14 },
    { name: "RAMB36E1", bytes: 8, addressBits: 16 },
  ].map((ram) => ({ ...ram, contents: [...blocks("INITP", 2 * ram.bytes), ...blocks("INIT", 16 * ram.bytes)] }));
  return templates["cell-models"]({ ports: ["A", "B"], xilinx }, { helpers: { bits, blocks, pins } });
}
