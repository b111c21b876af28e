// The Yosys commands that keep a core's structure, for the script that goes with it and for `report`.
import templates from "#templates";
import type { Core } from "../unit/core.js";
import type { Manifest } from "./manifest.js";

/** Maps, buffers and sizes, but never restructures: any of ABC's rewriting would undo the architecture. */
export const CELL_MAPPING = [
  "strash",
  "&get -n",
  "&nf",
  "&put",
  "topo",
  "buffer -p -N 5",
  "upsize",
  "dnsize",
  "stime -p",
];

/** By their names in lower case, cells that flows keep out of logic: those for delay, power gating and probing. */
export const FORBIDDEN_CELLS = /dly|delay|lpflow|probe/;

/** Copies `cells.lib` with those marked `dont_use`. Yosys 0.23 and its ABC have no option to leave a cell out. */
function forbidding(copy: string): string {
  const findCell = `tolower($0) ~ /cell *[(][^)]*(${FORBIDDEN_CELLS.source})/ { found = 1 }`;
  return `!awk '${findCell} found && sub(/[{]/, "{ dont_use : true;") { found = 0 } 1' cells.lib > ${copy}`;
}

/** From RTL to simple gates and the library's flip-flops. The kept gates are flattened too, as nothing here would undo them. */
export function toGenericGates(top: string, library = "cells.lib"): string[] {
  return [
    `hierarchy -check -top ${top}`,
    "setattr -mod -unset keep_hierarchy",
    `synth -flatten -noabc -top ${top}`,
    "check -assert",
    `dfflibmap -liberty ${library}`,
  ];
}

/** ABC's commands as the one word that `abc -script` takes. */
export function inlineScript(commands: readonly string[]): string {
  return `+${commands.join(";").replaceAll(" ", ",")}`;
}

export function yosysScript({ circuit }: Core, { module, rtl, vhdl }: Manifest, mark: string): string {
  const name = vhdl?.entity ?? module;
  const { fabric, options } = circuit.module.target;
  const library = options.target === "asic";
  const allowed = `${name}_allowed.lib`;
  const mapping = library
    ? [
        forbidding(allowed),
        ...toGenericGates(name, allowed),
        `abc -liberty ${allowed} -script ${inlineScript(CELL_MAPPING)}`,
        "opt_clean -purge",
        "splitnets",
      ]
    : [`${fabric?.synthesis ?? "synth -flatten -run :fine"} -top ${name}`];
  const results = library
    ? ["stat -liberty cells.lib", `write_verilog -noattr -noexpr ${name}_gates.v`]
    : ["stat", `write_json ${name}_netlist.json`];
  const chip = options.device ?? "no family yet: put its synth_ command in place of synth, or generate with --device";
  return templates.yosys({ mark, module, vhdl, library, chip, rtl, commands: [...mapping, ...results] });
}
