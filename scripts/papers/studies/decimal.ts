import { total } from "../../../math/lists.js";
import { adderLevels } from "../counts.js";
import { each } from "../lab.js";
import { against, type Finding, figure, notComparable, noWorse, percent, type Study } from "../study.js";

const dualPathAdder: Study = {
  title: "Dual-path decimal floating-point adder",
  authors: "Lee, Kim, Hwang and Choi",
  core: { unit: "dfp-add", width: 64 },
  async findings(lab) {
    const adder = { unit: "dfp-add", width: 64 } as const;
    const [dual, single, wang] = await each(["dual-path", "single-path", "end-around"] as const, (arch) =>
      lab.report({ ...adder, arch }),
    );
    const stream = { ...adder, interface: "stream", stages: 5 } as const;
    const { min: close, max: far } = (await lab.verify(stream, { vectors: 200 })).timing.latencyBounds ?? {
      min: 0,
      max: 0,
    };
    const clocked = await lab.report(stream);
    const [short, long] = await each([close, far], (stages) => lab.report({ ...stream, arch: "single-path", stages }));
    const payOff = (time: number): number => (far - time / clocked.delayFo4) / (far - close);
    const [asShort, asLong] = [payOff(close * short.delayFo4), payOff(far * long.delayFo4)];
    return [
      {
        claim: "Operands with equal exponents take 13.65% less time than others.",
        ours: `${percent(1 - close / far)} less: ${close} clocks for ${far}, as a stream`,
        holds: noWorse(close / far, 1 - 0.1365),
      },
      {
        claim: "The close path takes 1.0075 times the area of the same adder without it.",
        ours: against(dual.areaNand2, single.areaNand2, "NAND2"),
        holds: noWorse(dual.areaNand2 / single.areaNand2, 1.0075),
      },
      {
        claim: "It makes the longest path 1.003 times as long.",
        ours: against(dual.delayFo4, single.delayFo4, "FO4"),
        holds: noWorse(dual.delayFo4 / single.delayFo4, 1.003),
      },
      {
        claim: "The mean time is the better one once 2% of the operations have equal exponents.",
        ours: `from ${percent(asLong)} against a single path of ${far} stages, and from ${percent(asShort)} against one of ${close}; the clocks are ${clocked.delayFo4}, ${long.delayFo4} and ${short.delayFo4} FO4`,
        holds: noWorse(Math.max(0, asLong), 0.02),
        reason:
          "the paper compares unclocked paths. Clocked, the far path pays for two more ranks than the shorter pipeline has, and the rank where the paths meet leaves its stages less even than the longer one's",
      },
      {
        claim: "It has 0.89 times the delay of Wang's adder, whose exponent difference has an end-around carry.",
        ours: against(dual.delayFo4, wang.delayFo4, "FO4"),
        holds: noWorse(dual.delayFo4 / wang.delayFo4, 3.82 / 4.27),
        reason: "our end-around carry is one more level of a prefix network, and not a second pass through the adder",
      },
      {
        claim: "It has 1.08 times that adder's area.",
        ours: against(dual.areaNand2, wang.areaNand2, "NAND2"),
        holds: noWorse(dual.areaNand2 / wang.areaNand2, 10155 / 9380),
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
        "It has 4.3% less delay and 5.3% less area than Han's multiplier on digits from -8 to 8.",
        "the paper gives only an outline of that design, and it is not built",
      ),
      {
        claim: "Digits from -6 to 6 let two levels of adders sum the 17 rows of a 16-digit product.",
        ours: `${levels} levels`,
        holds: levels <= 2,
      },
      notComparable(
        "16 digits take 47,400 NAND2 and 41 FO4.",
        "the paper's figures are from a commercial tool and another library, and our gates are mapped as written",
        `${figure(areaNand2)} NAND2 and ${figure(delayFo4)} FO4`,
      ),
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
    const meanGain = (rows: readonly Ratios[]): number => total(rows.map(({ gain }) => gain)) / rows.length;
    const beside = (cost: keyof Ratios, what: string, reason: string): Finding => ({
      claim: `It has ${listOf(printed, cost)} times the ${what}.`,
      ours: listOf(measured, cost),
      holds: measured.every((row, index) => noWorse(row[cost], printed[index][cost])),
      reason,
    });
    return [
      {
        claim: `At 32, 64 and 128 bits it has ${listOf(printed, "gain")} times the delay of the earlier design, which has a Sklansky tree.`,
        ours: `${listOf(measured, "gain")}; the means are compared`,
        holds: noWorse(meanGain(measured), meanGain(printed)),
      },
      {
        claim: "That gain grows with the width.",
        ours: "as above",
        holds: measured[2].gain < measured[0].gain,
        reason: "our wires have no load, so the Sklansky tree's fan-out costs only a buffer",
      },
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
