// What can be counted in a core without synthesis.

import type { Module } from "../../netlist/graph.js";
import { cellCounts, type Structure, structureOf } from "../../netlist/structure.js";
import type { Core } from "../../unit/core.js";
import { verilogOf } from "./lab.js";

export function cellsOf({ circuit }: Core): Record<string, number> {
  return cellCounts(circuit.module);
}

export function structureIn({ circuit }: Core): Structure {
  return structureOf(circuit.module);
}

/** One of the top module's own cells. */
export function cellStructure({ circuit }: Core, name: string): Structure {
  const cells = circuit.module.nodes.flatMap(({ op }): Module[] => (op.kind === "instance" ? [op.module] : []));
  const cell = cells.find((module) => module.name === name);
  if (!cell) throw new Error(`${circuit.module.name} has no cell ${name}`);
  return structureOf(cell);
}

/** The levels of a tree whose adders are named `level1_adder0` and so on. */
export function adderLevels(core: Core): number {
  return Math.max(...[...verilogOf(core).matchAll(/level(\d+)_adder/g)].map(([, level]) => Number(level)));
}
