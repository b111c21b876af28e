import { CLOSE_PATH } from "../baselines.js";
import { adderLevels } from "../counts.js";
import { each } from "../lab.js";
import { against, type Finding, figure, notComparable, noWorse, type Study, TOLERANCE } from "../study.js";

const dualPathAdder: Study = {
  title: "Dual-path decimal floating-point adder",
  authors: "Lee, Kim, Hwang and Choi",
  core: { unit: "dfp-add", width: 64 },
  async findings(lab) {
    const adder = { unit: "dfp-add", width: 64 } as const;
    const [dual, single, wang] = await each(["dual-path", "single-path", "end-around"] as const, (arch) =>
      lab.report({ ...adder, arch }),
    );
    const close = await lab.report(CLOSE_PATH);
    const evenAt = Math.max(0, (dual.delayFo4 - wang.delayFo4) / (dual.delayFo4 - close.delayFo4));
    return [
      {
        claim: "10.54% less delay than Wang's adder.",
        ours: against(dual.delayFo4, wang.delayFo4, "FO4"),
        holds: noWorse(dual.delayFo4 / wang.delayFo4, 1 - 0.1054),
        reason: "our baseline's end-around carry is one level of a prefix network, not a second addition",
      },
      {
        claim: "8.26% more area than Wang's adder.",
        ours: against(dual.areaNand2, wang.areaNand2, "NAND2"),
        holds: noWorse(dual.areaNand2 / wang.areaNand2, 1.0826),
      },
      {
        claim: "The close path is 13.65% shorter than the longest.",
        ours: against(close.delayFo4, dual.delayFo4, "FO4"),
        holds: noWorse(close.delayFo4 / dual.delayFo4, 1 - 0.1365),
        reason: "the comparison of the exponents steers a whole word",
      },
      {
        claim: "It beats Wang's once 2% of the operations have equal exponents.",
        ours: `from ${figure(100 * evenAt, 1)}%, in mean delay without a clock`,
        holds: evenAt <= 0.02 * (1 + TOLERANCE),
        reason: "its far path is slower than Wang's adder",
      },
      {
        claim: "The close path adds 0.75% of area and 0.3% of delay.",
        ours: `${against(dual.areaNand2, single.areaNand2, "NAND2")}; ${against(dual.delayFo4, single.delayFo4, "FO4")}`,
        holds: noWorse(dual.areaNand2 / single.areaNand2, 1.0075) && noWorse(dual.delayFo4 / single.delayFo4, 1.003),
        reason: "joining the paths takes a gate",
      },
    ];
  },
};

const signedDigitMultiplier: Study = {
  title: "Signed-digit decimal multiplier",
  authors: "Hwang, Kim, Yoon and Choi",
  core: { unit: "bcd-mul", width: 64 },
  async findings(lab) {
    const { areaNand2, delayFo4 } = await lab.report(this.core);
    const levels = adderLevels((await lab.verify(this.core)).core);
    return [
      notComparable(
        "4.3% less delay and 5.3% less area than Han's multiplier.",
        "that design is only outlined, and not built",
        `${figure(areaNand2)} NAND2 and ${figure(delayFo4)} FO4 for 16 digits`,
      ),
      {
        claim: "Digits from -6 to 6 let two levels of adders sum the 17 rows of a 16-digit product.",
        ours: `${levels} levels`,
        holds: levels <= 2,
      },
    ];
  },
};

/** The delay and area over a binary adder's, and the delay over the earlier decimal adder's. */
type Ratios = Record<"delay" | "area" | "gain", number>;

function listOf(rows: readonly Ratios[], key: keyof Ratios): string {
  return rows.map((row) => figure(row[key], 2)).join(", ");
}

const speculativeAdder: Study = {
  title: "Conditional speculative decimal adder",
  authors: "Cui, Wang, Liu and Dong",
  core: { unit: "bcd-add", width: 64 },
  async findings(lab) {
    const printed = [
      { width: 32, delay: 0.66 / 0.48, area: 842 / 1097, gain: 0.66 / 0.73 },
      { width: 64, delay: 0.75 / 0.55, area: 1744 / 2201, gain: 0.75 / 0.83 },
      { width: 128, delay: 0.85 / 0.6, area: 3613 / 4473, gain: 0.85 / 0.97 },
    ];
    const measured = await each(printed, async ({ width }) => {
      const decimal = await lab.report({ unit: "bcd-add", width, sub: false });
      const binary = await lab.report({ unit: "add", width, arch: "carry-select" });
      const earlier = await lab.report({ unit: "bcd-add", width, sub: false, arch: "sklansky" });
      return {
        delay: decimal.delayFo4 / binary.delayFo4,
        area: decimal.areaNand2 / binary.areaNand2,
        gain: decimal.delayFo4 / earlier.delayFo4,
      };
    });
    const beside = (cost: keyof Ratios, what: string, reason: string): Finding => ({
      claim: `${listOf(printed, cost)} times the ${what}.`,
      ours: listOf(measured, cost),
      holds: measured.every((row, index) => noWorse(row[cost], printed[index][cost])),
      reason,
    });
    const gains = printed.map(({ width, gain }, index) => ({
      claim: `At ${width} bits, ${figure(100 * (1 - gain), 1)}% less delay than with a Sklansky tree.`,
      ours: `${figure(100 * (1 - measured[index].gain), 1)}% less`,
      holds: noWorse(measured[index].gain, gain),
      reason: "our wires have no load, so that tree's fan-out costs only a buffer",
    }));
    return [
      { ...gains[2], claim: "Up to 12.3% less delay than with a Sklansky tree, at 128 bits." },
      ...gains.slice(0, 2),
      beside(
        "delay",
        "delay of a binary carry-select adder on the same tree",
        "the test and the addition of 6 lie before the tree, and cost as much as several of its levels",
      ),
      beside(
        "area",
        "area of that binary adder",
        "ours is that adder with the logic for +6 added, and so cannot be the smaller",
      ),
    ];
  },
};

export const decimalStudies = [dualPathAdder, signedDigitMultiplier, speculativeAdder];
