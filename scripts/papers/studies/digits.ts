import type { AsicFigures } from "../../../flow/report/asic.js";
import { chunks, range } from "../../../math/lists.js";
import { supportOf } from "../../../netlist/structure.js";
import type { Core } from "../../../unit/core.js";
import { adderLevels, cellsOf, structureIn } from "../counts.js";
import { each } from "../lab.js";
import { against, figure, notComparable, type Study } from "../study.js";

/** Modules of one digit: the cells, and those that lend their adders, which are blocks. */
function modulesIn(core: Core): number {
  const blocks = new Set(core.circuit.module.nodes.map(({ scope }) => scope?.parent));
  return cellsOf(core).pam + [...blocks].filter((scope) => scope?.name === "lending_pam").length;
}

const radix4Array: Study = {
  title: "Radix-4 signed-digit array",
  authors: "Kawahito, Kameyama and Higuchi",
  core: { unit: "sd4-mul", width: 32 },
  async findings(lab) {
    const [narrow, wide] = [8, 1024].map((width) => structureIn(lab.generate({ unit: "sd4-add", width })).depth);
    const multiplier = (await lab.verify({ unit: "sd4-mul", width: 32, lend: true })).core;
    const levels = [multiplier, lab.generate({ unit: "sd4-matmul", width: 16, size: 4 })].map(adderLevels);
    const [lent, apart] = [multiplier, lab.generate(this.core)].map(modulesIn);
    const [product, binaryProduct, quotient, binaryQuotient] = await each(
      [
        { unit: "sd4-mul", width: 32, lend: true },
        { unit: "mul", width: 32, signed: true },
        { unit: "sd4-div", width: 16 },
        { unit: "div", width: 16, arch: "srt4", unroll: "full" },
      ] as const,
      (request) => lab.report(request),
    );
    const beside = (ours: AsicFigures, binary: AsicFigures): string =>
      `the area is ${against(ours.areaNand2, binary.areaNand2, "NAND2")} and the delay ${against(ours.delayFo4, binary.delayFo4, "FO4")}`;
    const inGates =
      "the paper adds currents by joining wires, where Verilog needs a cell of gates; so coded, the array loses";
    return [
      notComparable(
        "With multiple-valued currents, signed digits give a fast and compact multiplier.",
        inGates,
        `beside a binary multiplier of 32 bits, ${beside(product, binaryProduct)}`,
      ),
      notComparable(
        "The same modules make a fast divider.",
        inGates,
        `beside an unrolled SRT divider of 16 bits, which also normalises, ${beside(quotient, binaryQuotient)}`,
      ),
      {
        claim: "The adder's delay does not depend on its length.",
        ours: `${narrow} gates at 8 bits, and ${wide} at 1024`,
        holds: wide <= narrow,
      },
      {
        claim: "A 32-bit product takes 4 levels of adders, and a 16-bit 4 x 4 matrix product 5.",
        ours: levels.join(" and "),
        holds: levels[0] <= 4 && levels[1] <= 5,
      },
      {
        claim: "Modules lend their adders to the tree, so 16 rows of 17 products take 272 modules.",
        ours: `${lent} with \`--lend\`, and ${apart} without`,
        holds: lent <= 16 * 17,
        reason: "the tree's sums are longer than a row",
      },
    ];
  },
};

const redundantBinaryAdder: Study = {
  title: "Redundant binary adder",
  authors: "Chow and Robertson",
  core: { unit: "rb-add", width: 32 },
  async findings(lab) {
    const formats = range(9).map((index) => index + 1);
    const areas = await each(
      formats,
      async (format) => (await lab.report({ unit: "rb-add", width: 32, format })).areaNand2,
    );
    const areaOf = (format: number): number => areas[format - 1];
    const simplest = [2, 4, 5];
    const others = formats.filter((format) => !simplest.includes(format));
    const support = supportOf(lab.generate(this.core).circuit.module, "y");
    const positionOf = (bit: string): number => Number(/\d+/.exec(bit)) >> 1;
    const reach = Math.max(...chunks(support, 2).map((digit) => new Set(digit.flat().map(positionOf)).size));
    return [
      notComparable(
        "Its simplest adders are simpler than any known before.",
        "Borovec's earlier cells are not built",
        `${figure(Math.min(...areas) / 32, 1)} NAND2 a digit`,
      ),
      {
        claim: "Of the nine codes for a digit, formats 2, 4 and 5 give the simplest adders.",
        ours: `${simplest.map((format) => figure(areaOf(format))).join(", ")} NAND2 for 32 digits; the others ${figure(Math.min(...others.map(areaOf)))} or more`,
        holds: Math.max(...simplest.map(areaOf)) <= Math.min(...others.map(areaOf)),
        reason: "another format is as small",
      },
      { claim: "A digit of the sum depends on three positions.", ours: `${reach}`, holds: reach <= 3 },
    ];
  },
};

export const digitsStudies = [radix4Array, redundantBinaryAdder];
