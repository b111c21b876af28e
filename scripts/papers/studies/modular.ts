import { localityFinding, timingFinding } from "../arrays.js";
import { cellStructure, cellsOf } from "../counts.js";
import { each } from "../lab.js";
import { against, notComparable, noWorse, type Study } from "../study.js";

const scalableDivider: Study = {
  title: "Scalable divider and Montgomery multiplier",
  authors: "Park",
  core: { unit: "mod-muldiv", width: 124 },
  async findings(lab) {
    const { vectors } = await lab.verify({ unit: "mod-muldiv", width: 28, word: 8 }, { vectors: 200 });
    // Four bits are spare, so these are the thesis's precisions of 128 and 512.
    const [small, scaled, whole] = await each(
      [
        [124, 32],
        [508, 32],
        [508, 512],
      ],
      ([width, word]) => lab.report({ unit: "mod-muldiv", width, word }),
    );
    return [
      {
        claim: "One carry-save datapath divides and multiplies in GF(p) and GF(2^m), a word at a time.",
        ours: `${vectors} operations of the four kinds are right, once the thesis's zero test and spare bits are repaired`,
        holds: vectors > 0,
      },
      {
        claim: "At 512 bits, words of 32 take 0.69 times the area of one full word.",
        ours: against(scaled.areaNand2, whole.areaNand2, "NAND2"),
        holds: noWorse(scaled.areaNand2 / whole.areaNand2, 72405 / 105304),
      },
      {
        claim: "The delay hardly depends on the precision: all its sizes lie within a factor of 1.41.",
        ours: `from 128 to 512 bits, ${against(scaled.delayFo4, small.delayFo4, "FO4")}`,
        holds: noWorse(scaled.delayFo4 / small.delayFo4, 28.7 / 20.3),
      },
    ];
  },
};

const dualFieldArray: Study = {
  title: "Dual-field systolic divider",
  authors: "Cohen and Parhi",
  core: { unit: "mod-div", width: 163, correction: false },
  async findings(lab) {
    const { timing, core } = await lab.verify(this.core, { vectors: 8 });
    const m = 164;
    const { gates, flipFlops } = cellStructure(core, "element");
    const { element } = cellsOf(core);
    return [
      timingFinding("In either field, a quotient takes 7m - 2 clocks, and one follows every m", `m = ${m}`, timing, [
        7 * m - 2,
        m,
      ]),
      {
        claim: "It has 2m elements, each of 105 two-input gates and multiplexers.",
        ours: `${element} elements, each of ${gates}, with ${flipFlops} flip-flops`,
        holds: element <= 2 * m && gates <= 15 + 40 + 21 + 29,
        reason: "the printed algorithm gives wrong quotients, and the repaired one needs more logic",
      },
      localityFinding(core, lab.generate({ unit: "mod-div", width: 16, correction: false })),
      notComparable(
        "A point multiplier around it would reach 20,400 products a second in GF(2^571).",
        "that is an estimate for a circuit that the paper does not describe",
      ),
    ];
  },
};

export const modularStudies = [scalableDivider, dualFieldArray];
