// The area and clock of a core that is too large to synthesise whole: each distinct cell once, and the logic between.

import { synthesise } from "../../flow/report/synthesis.js";
import { total } from "../../math/lists.js";
import type { Module } from "../../netlist/graph.js";
import type { Core } from "../../unit/core.js";
import { cellsOf } from "./counts.js";
import { cached, each, synthesised, verilogOf } from "./lab.js";

export interface PartedFigures {
  /** Without the RAMs. */
  areaNand2: number;
  /** Of the slowest part. A path that crosses from one part to another may be longer. */
  delayFo4: number;
  ramBits: number;
}

function ramsIn(module: Module): Module[] {
  return module.nodes.flatMap(({ op }) =>
    op.kind !== "instance" ? [] : op.module.memory ? [op.module] : ramsIn(op.module),
  );
}

/** The top module, flattened, with the ports of the modules `apart` as its own. */
function without(top: string, verilog: string, apart: readonly string[]): Promise<string> {
  const script = [
    `hierarchy -top ${top}`,
    `blackbox ${apart.join(" ")}`,
    "proc",
    "setattr -mod -unset keep_hierarchy",
    "flatten",
    `expose -evert -sep _ ${apart.map((name) => `t:${name}`).join(" ")}`,
    `hierarchy -purge_lib -top ${top}`,
    "opt_clean -purge",
    "write_verilog -noattr rest.v",
  ].join("\n");
  const job = { script, files: {}, outputs: ["rest.v"] };
  return cached([script, verilog], async () => (await synthesise(verilog, job, {})).files["rest.v"]);
}

export async function figuresByParts(core: Core, cells: readonly string[]): Promise<PartedFigures> {
  const [verilog, counts, rams] = [verilogOf(core), cellsOf(core), ramsIn(core.circuit.module)];
  const inVerilog = (name: string): string => `${core.name}__${name}`;
  const parts = await each(cells, (name) => synthesised(inVerilog(name), verilog));
  // Modules of one name and different sizes are told apart by a suffix.
  const apart = [...cells.map(inVerilog), ...new Set(rams.map(({ name }) => `${inVerilog(name)}*`))];
  const rest = await synthesised(core.name, await without(core.name, verilog, apart));
  return {
    areaNand2: rest.areaNand2 + total(parts.map(({ areaNand2 }, index) => areaNand2 * counts[cells[index]])),
    delayFo4: Math.max(...[rest, ...parts].map(({ delayFo4 }) => delayFo4)),
    ramBits: total(rams.map(({ memory }) => (memory ? memory.width * memory.depth : 0))),
  };
}
