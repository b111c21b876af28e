// Area times delay after the synthesis of three open flows as they come, over that of the plain operator.
// It needs a Yosys as recent as 0.69 on PATH. LIBERTY names the cells; without it, the neutral ones of `report` serve.

import { rtlFiles } from "../emit/rtl-files.js";
import { libraryAt } from "../flow/report/asic.js";
import type { LooseRequest } from "../flow/request.js";
import { coreFor } from "../flow/request.js";
import { attemptAbc } from "../proof/abc.js";
import { runYosys, yosysFor } from "../tools/yosys.js";
import type { CommonInput } from "../unit/options.js";

const RESYNTHESIS = [
  "balance",
  "drw -l",
  "drf -l",
  "balance",
  "drw -l",
  "drw -l -z",
  "balance",
  "drf -l -z",
  "drw -l -z",
  "balance",
];
const thrice = (commands: string[]): string[] => [...commands, ...commands, ...commands];
const SPEED_ROUND = ["&st", "&syn2", "&if -g -K 6", "&synch2", "&nf"];

/** Each flow's default synthesis command and ABC script, as of August 2026. */
const FLOWS: Record<string, { synthesis: string; mapping?: string[] }> = {
  Yosys: { synthesis: "synth -flatten" },
  OpenROAD: {
    synthesis: "synth -flatten -noabc -extra-map +/choices/kogge-stone.v",
    mapping: [
      "&get -n",
      "&st",
      "&dch",
      "&nf",
      ...thrice(SPEED_ROUND),
      ...SPEED_ROUND,
      ...SPEED_ROUND,
      "&put",
      "buffer -c",
      "topo",
      "upsize -c",
      "dnsize -c",
    ],
  },
  LibreLane: {
    synthesis: "synth -flatten",
    mapping: [
      ...["fx", "mfs", "strash", "drf -l", ...RESYNTHESIS],
      ...["fraig_store", "balance", "fraig_store", ...thrice([...RESYNTHESIS, "fraig_store"]), "fraig_restore"],
      ...["amap -m -Q 0.1 -F 20 -A 20 -C 5000", "&get -n", "&st", "&dch", "&nf", "&put"],
    ],
  },
};
/** What placement does to any flow's netlist: it buffers and sizes it as a whole. */
const REPAIR = [
  "read_lib -w cells.lib",
  "read_constr limits.txt",
  "read_blif mapped.blif",
  "topo",
  "buffer -p -N 5",
  "upsize",
  "dnsize",
  "stime -p",
];

const CORES = [
  { unit: "add", width: 32, goals: [0.6, 0.92, 0.6] },
  { unit: "add", width: 64, goals: [0.6, 0.92, 0.6] },
  { unit: "mul", width: 16, goals: [0.55, 0.65, 0.55] },
  { unit: "mul", width: 32, goals: [0.55, 0.65, 0.55] },
];
const GATES_GOAL = 0.5;

export async function benchFlows(): Promise<void> {
  const library = libraryAt(process.env.LIBERTY);
  const cells = {
    "cells.lib": library.text,
    "limits.txt": `set_driving_cell ${library.driver}\nset_load ${library.load}\n`,
  };
  const measure = async (
    request: LooseRequest & CommonInput,
    { synthesis, mapping }: (typeof FLOWS)[string],
  ): Promise<[number, number]> => {
    const [{ text }] = rtlFiles(coreFor({ ...request, name: "top" } as LooseRequest));
    const script = [
      "read_verilog top.v",
      `${synthesis} -top top`,
      `abc -liberty cells.lib -constr ./limits.txt${mapping ? " -script ./mapping.abc" : ""}`,
      "setattr -mod -unset keep_hierarchy",
      "flatten -noscopeinfo",
      "opt_clean -purge",
      "write_blif -gates -noalias -impltf mapped.blif",
    ].join("\n");
    const given = { ...cells, "top.v": text, "mapping.abc": `${mapping?.join("\n")}\n` };
    const { files } = await runYosys({ script, files: given, outputs: ["mapped.blif"] }, yosysFor({}));
    const { log } = await attemptAbc(REPAIR, { files: { ...cells, ...files }, outputs: [] }, {});
    const [, area, delay] = /Area\s*=\s*([\d.]+).*?Delay\s*=\s*([\d.]+)\s*ps/.exec(log) ?? [];
    return [Math.round(Number(area) / library.nand2Area), Math.round(Number(delay))];
  };
  for (const { goals, ...request } of CORES) {
    for (const [index, [name, flow]] of Object.entries(FLOWS).entries()) {
      const plain = await measure({ ...request, target: "fpga" }, flow);
      for (const gates of [false, true]) {
        const [area, delay] = await measure({ ...request, gates }, flow);
        const [ratio, goal] = [(area * delay) / (plain[0] * plain[1]), gates ? GATES_GOAL : goals[index]];
        const what = `${request.unit} ${request.width}${gates ? " --gates" : ""} in ${name}: ${area} NAND2 / ${delay} ps, against ${plain.join(" / ")}`;
        console.log(
          `${what.padEnd(72)} ${ratio.toFixed(2).padStart(7)} x   goal <= ${goal}${ratio <= goal ? "" : "  NOT MET"}`,
        );
      }
    }
  }
}
