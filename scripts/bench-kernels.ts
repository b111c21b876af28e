// Area times delay of small formulas, over the best that Yosys's own options make of the same text in Verilog.
// It needs a Yosys as recent as 0.69 on PATH. LIBERTY names the cells; without it, the neutral ones of `report` serve.

import { rtlFiles } from "../emit/rtl-files.js";
import { asicFigures, libraryAt } from "../flow/report/asic.js";
import { coreFor, type LooseRequest } from "../flow/request.js";
import { leastBy, total } from "../math/lists.js";
import { runYosys, yosysFor } from "../tools/yosys.js";

/** Operands are `u12`, but for the one bit of `k`. Each statement is Verilog too. */
const KERNELS = [
  "y = a + b + c",
  "y = (a + b)*c",
  "y = a*b*c",
  "y = a*b + a*c",
  "y = a*b + (4096 - a)*c",
  "y = a + b < c + d",
  "y = (k ? a + b : c + d) + e",
  "y:u12 = (k ? a*b : c*d) + e",
  "y = a*b + c; z = a*b + d",
  "y = a*a",
];
const GOAL = 0.58;

const ADDERS = ["", ...["kogge-stone", "han-carlson", "sklansky"].map((name) => `-extra-map +/choices/${name}.v`)];
const OPTIONS = ["", "-booth", "-arith_tree", "-booth -arith_tree"].flatMap((products) =>
  ADDERS.map((adder) => `${products} ${adder}`),
);

export async function benchKernels(): Promise<void> {
  const { LIBERTY: liberty } = process.env;
  const library = libraryAt(liberty);
  const measure = async (verilog: string): Promise<number[]> => {
    const { areaNand2, delayPs, delayFo4 } = await asicFigures("top", verilog, library, { liberty });
    return [areaNand2, delayPs ?? delayFo4];
  };
  const logarithms: number[] = [];
  for (const expr of KERNELS) {
    const inputs = [...new Set(expr.match(/\b[a-ek]\b/g))].map((name) => `${name}:u${name === "k" ? 1 : 12}`).join();
    const core = coreFor({ unit: "expr", inputs, expr, overflow: "wrap", name: "top" } as LooseRequest);
    const ports = (["inputs", "outputs"] as const).flatMap((side) =>
      core.contract[side].map(({ name, width }) => `${side.slice(0, -1)} [${width - 1}:0] ${name}`),
    );
    const statements = expr.split(";").map((statement) => `assign ${statement.replace(/:u\d+/, "")};`);
    const files = { "top.v": `module top(${ports}); ${statements.join(" ")} endmodule\n` };
    const peers: number[][] = [];
    for (const options of OPTIONS) {
      const script = `read_verilog top.v\nsynth -flatten -noabc -top top ${options}\nwrite_verilog -noattr gates.v`;
      peers.push(
        await measure((await runYosys({ script, files, outputs: ["gates.v"] }, yosysFor({}))).files["gates.v"]),
      );
    }
    const [ours, best] = [await measure(rtlFiles(core)[0].text), leastBy(peers, ([area, delay]) => area * delay)];
    const ratio = (ours[0] * ours[1]) / (best[0] * best[1]);
    logarithms.push(Math.log(ratio));
    const [shown, against] = [ours, best].map((figures) => figures.map(Math.round).join(" / "));
    console.log(`${`${expr}: ${shown}, against ${against}`.padEnd(72)} ${ratio.toFixed(2).padStart(7)} x`);
  }
  const mean = Math.exp(total(logarithms) / logarithms.length);
  console.log(
    `${"their geometric mean".padEnd(72)} ${mean.toFixed(3).padStart(7)} x   goal <= ${GOAL}${mean <= GOAL ? "" : "  NOT MET"}`,
  );
}
