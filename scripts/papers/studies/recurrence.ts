import { divisionTable, SRT_SCHEMES } from "../../../blocks/recurrence/srt-step.js";
import { checkedRequest, designerFor, provedTable } from "../../../flow/recurrence.js";
import { tradeOffCurve } from "../../../math/selection/curve.js";
import type { Designer } from "../../../math/selection/search.js";
import type { Lab } from "../lab.js";
import { each } from "../lab.js";
import { against, figure, notComparable, type Study } from "../study.js";

function designer(lab: Lab, formula: string, radix: 2 | 4): Designer {
  lab.note(`digitloom recurrence --function '${formula}' --radix ${radix}`);
  return designerFor(checkedRequest({ function: formula, radix })).designer;
}

const selectionDesign: Study = {
  title: "Design of digit selection",
  authors: "Kumazawa and Takagi",
  core: { unit: "rsqrt", width: 24 },
  async findings(lab) {
    const curve = tradeOffCurve(designer(lab, "x^(-1/2)", 4)).map(({ d, t, J }) => `(${d}, ${t}, ${J})`);
    const printed = ["(5, 5, 2)", "(5, 9, 1)", "(6, 4, 1)", "(6, 5, 0)", "(7, 3, 2)", "(7, 4, 0)", "(9, 3, 1)"];
    const found = printed.filter((point) => curve.includes(point));
    const thresholds = ["x^(-1/2)", "x^(1/3)"].map((formula) => {
      const [{ thresholds }] = provedTable(designer(lab, formula, 2), { d: 0, t: 1 }).cells;
      return thresholds[thresholds.length - 1].map((halves) => halves / 2).join(" and ");
    });
    const { vectors } = await lab.verify({ unit: "rsqrt", width: 12, radix: 4, d: 6, t: 4 }, { exhaustive: true });
    return [
      {
        claim:
          "Its procedure finds a selection for the radix-4 reciprocal square root from 6 bits of the operand, where the earlier one reads 7.",
        ours: `derived and proved; the circuit is right for all ${figure(vectors)} operands of 12 bits`,
        holds: vectors === 2 ** 12,
      },
      {
        claim: `The best choices of (d, t, J) there are ${printed.join(", ")}.`,
        ours: `${found.length} of them, and ${curve.filter((point) => !printed.includes(point)).join(", ") || "no other"}`,
        holds: found.length === printed.length,
        reason:
          "by the paper's own bounds, at d = 5 and t = 9 one threshold of step 1 is a unit short of that of the later steps",
      },
      {
        claim:
          "At radix 2, the reciprocal square root and the cube root need only the thresholds -1/2 and 0, for any operand.",
        ours: thresholds.join("; "),
        holds: thresholds.every((pair) => pair === "-0.5 and 0"),
      },
    ];
  },
};

const radix4Divider: Study = {
  title: "Radix-4 carry-save divider",
  authors: "Nishimoto",
  core: { unit: "div", width: 56 },
  async findings(lab) {
    const [short, long] = await each(
      [28, 56],
      async (width) => (await lab.verify({ unit: "div", width }, { vectors: 200 })).timing.latency,
    );
    const bitsPerClock = 28 / (long - short);
    lab.note("digitloom recurrence --function x/y --radix 4 --max-digit 3 --d 3 --t 2");
    const scheme = SRT_SCHEMES["srt4-max"];
    const { integerBits, t, cells } = divisionTable(scheme);
    const [residualBits, divisorBits] = [integerBits + t + scheme.guardBits, Math.log2(cells.length)];
    // Only with an early exit do both have the same shifters and quotient registers.
    const [twoRows, tripler] = await each(["srt4-max", "srt4-tripler"] as const, (arch) =>
      lab.report({ unit: "div", width: 56, arch, earlyExit: true }),
    );
    return [
      {
        claim: "Digits from -3 to 3 give two quotient bits a step, from a residual that stays in carry-save form.",
        ours: `${bitsPerClock} bits a clock; 56 bits take ${long} clocks, with normalising and correcting`,
        holds: bitsPerClock >= 2,
      },
      {
        claim: "Selection needs 6 bits of each residual word and 2 of the divisor.",
        ours: `${residualBits} and ${divisorBits}, with a proved table`,
        holds: residualBits <= 6 && divisorBits <= 2,
      },
      notComparable(
        "The machine as built has one row and the multiplier's tripler, in place of two rows.",
        "the paper gives no area or delay, and its tripler was there already",
        `with a tripler of its own, the area is ${against(tripler.areaNand2, twoRows.areaNand2, "NAND2")} and the delay ${against(tripler.delayFo4, twoRows.delayFo4, "FO4")}`,
      ),
    ];
  },
};

export const recurrenceStudies = [selectionDesign, radix4Divider];
