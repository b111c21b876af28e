import { structureIn } from "../counts.js";
import { each } from "../lab.js";
import { against, figure, noWorse, type Study } from "../study.js";

const TRUNCATED = { unit: "cbrt", width: 24, normalized: true, truncated: true } as const;

const cubeRoot: Study = {
  title: "Cube root by subtraction and shifts",
  authors: "Takagi and Minami",
  core: TRUNCATED,
  async findings(lab) {
    const { timing } = await lab.verify(TRUNCATED, { vectors: 200 });
    const [short, long] = await each([24, 48], (width) => lab.report({ ...TRUNCATED, width }));
    const exact = await lab.report({ unit: "cbrt", width: 24, normalized: true });
    const { vectors } = await lab.verify({ ...TRUNCATED, width: 16 }, { exhaustive: true });
    const [shallow, deep] = [24, 48].map((width) => structureIn(lab.generate({ ...TRUNCATED, width })).depth);
    return [
      {
        claim: "A cube root of n bits by additions and shifts alone, in n + 1 clocks.",
        ours: `${timing.latency} at 24 bits`,
        holds: timing.latency <= 24 + 1,
      },
      {
        claim: "The residual and the square can be truncated, and the root is still within one unit.",
        ours: `so it is for all ${figure(vectors)} operands of 16 bits. At 24 bits the area is ${against(short.areaNand2, exact.areaNand2, "NAND2")} that with exact words`,
        holds: short.areaNand2 < exact.areaNand2,
      },
      {
        claim: "The clock period does not depend on n.",
        ours: `from 24 to 48 bits, ${against(long.delayFo4, short.delayFo4, "FO4")}, with ${shallow} and ${deep} levels of logic`,
        holds: noWorse(long.delayFo4 / short.delayFo4, 1),
        reason: "the digit drives a longer row",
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
