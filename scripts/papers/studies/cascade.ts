import { each } from "../lab.js";
import { figure, notComparable, type Study } from "../study.js";

const cascade: Study = {
  title: "Variable-precision processor",
  authors: "Carter",
  core: { unit: "cascade", width: 128, shortcuts: true, fastDigits: true },
  async findings(lab) {
    const digits = (count: number): string => `0x${"3".repeat(count)}`;
    const clocks = (op: string, a: string, b: string): Promise<number> => lab.clocks(this.core, { op, a, b });
    const [shortSum, longSum] = await each([4, 28], (count) => clocks("add", digits(count), digits(count)));
    const [few, many] = await each([4, 12], (count) => clocks("mul", digits(count), digits(16)));
    const [shortQuotient, longQuotient] = await each([12, 28], (count) => clocks("div", digits(count), "0x333"));
    const plain = { unit: "cascade", width: 128 } as const;
    const [plainShort, plainLong] = await each([12, 28], (count) =>
      lab.clocks(plain, { op: "div", a: digits(count), b: "0x333" }),
    );
    const [byOne, plainByOne] = await each([this.core, plain], (core) =>
      each(["mul", "div"], (op) => lab.clocks(core, { op, a: digits(48), b: "1" })),
    );
    const [perMultiplierDigit, perQuotientDigit] = [(many - few) / 8, (longQuotient - shortQuotient) / 16];
    const { vectors } = await lab.verify({ unit: "cascade", width: 64 }, { vectors: 400 });
    return [
      {
        claim: "Sums, products, quotients, roots and GCDs of any length, with a garbage collector, in hardware.",
        ours: `${vectors} messages are answered rightly`,
        holds: vectors > 0,
      },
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
      {
        claim: "Detecting 0, 1 and -1 shortens the operations on them.",
        ours: `48 digits times 1 take ${byOne[0]} clocks, and over 1 ${byOne[1]}; without \`--shortcuts\`, ${plainByOne.join(" and ")}`,
        holds: byOne.every((count, index) => count < plainByOne[index]),
      },
      notComparable(
        "A quotient digit takes as long as a multiplier digit, apart from its selection.",
        "the paper leaves the selection open, and its time out",
        `${figure(perQuotientDigit, 1)} clocks, of which one subtracts; ${figure((plainLong - plainShort) / 16, 1)} without \`--fast-digits\``,
      ),
      notComparable(
        "After normalisation by half digits, three digits of the divisor and two of the remainder select a quotient digit.",
        "the paper gives no selector. Ours has that divisor and one bit more of the remainder, and normalises these estimates, not the registers",
      ),
    ];
  },
};

export const cascadeStudies = [cascade];
