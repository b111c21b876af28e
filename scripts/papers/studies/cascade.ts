import { each } from "../lab.js";
import { figure, notComparable, type Study } from "../study.js";

const cascade: Study = {
  title: "Variable-precision processor",
  authors: "Carter",
  core: { unit: "cascade", width: 128 },
  async findings(lab) {
    const digits = (count: number): string => `0x${"3".repeat(count)}`;
    const clocks = (op: string, a: string, b: string): Promise<number> => lab.clocks(this.core, { op, a, b });
    const [shortSum, longSum] = await each([4, 28], (count) => clocks("add", digits(count), digits(count)));
    const [few, many] = await each([4, 12], (count) => clocks("mul", digits(count), digits(16)));
    const [shortQuotient, longQuotient] = await each([12, 28], (count) => clocks("div", digits(count), "0x333"));
    const [perMultiplierDigit, perQuotientDigit] = [(many - few) / 8, (longQuotient - shortQuotient) / 16];
    return [
      {
        claim: "An addition takes the same time at any length that fits the datapath.",
        ours: `${shortSum} clocks for 4 digits and ${longSum} for 28, with the message`,
        holds: longSum <= shortSum,
      },
      {
        claim: "A multiplier digit takes one step.",
        ours: `${figure(perMultiplierDigit, 1)} clocks`,
        holds: perMultiplierDigit <= 1,
      },
      notComparable(
        "A quotient digit takes as long as a multiplier digit, apart from its selection.",
        "the paper leaves the selection open, and its time out",
        `${figure(perQuotientDigit, 1)} clocks, with the selection`,
      ),
    ];
  },
};

export const cascadeStudies = [cascade];
