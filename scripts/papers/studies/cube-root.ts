import { each } from "../lab.js";
import { against, noWorse, type Study } from "../study.js";

const cubeRoot: Study = {
  title: "Cube root by subtraction and shifts",
  authors: "Takagi and Minami",
  core: { unit: "cbrt", width: 24, normalized: true },
  async findings(lab) {
    const { timing } = await lab.verify(this.core, { vectors: 200 });
    const [short, long] = await each([24, 48], (width) => lab.report({ unit: "cbrt", width, normalized: true }));
    return [
      {
        claim: "A root of n bits takes n + 1 clocks.",
        ours: `${timing.latency} at 24 bits, with the step to the exact floor`,
        holds: timing.latency <= 24 + 1,
      },
      {
        claim: "The clock period does not depend on n.",
        ours: `from 24 to 48 bits, ${against(long.delayFo4, short.delayFo4, "FO4")}`,
        holds: noWorse(long.delayFo4 / short.delayFo4, 1),
        reason: "the digit drives a longer row, and the exact floor needs the residual's sign",
      },
      {
        claim: "The area is proportional to n.",
        ours: `from 24 to 48 bits, ${against(long.areaNand2, short.areaNand2, "NAND2")}`,
        holds: noWorse(long.areaNand2 / short.areaNand2, 2),
      },
    ];
  },
};

export const cubeRootStudies = [cubeRoot];
