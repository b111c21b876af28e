import { range } from "../../../math/lists.js";
import { Random } from "../../../math/random.js";
import { Evaluator } from "../../../netlist/evaluate.js";
import type { Core } from "../../../unit/core.js";
import { each } from "../lab.js";
import { against, figure, notComparable, noWorse, type Study } from "../study.js";

const WIDTH = 256;
const PAIRS = 8;

/** The mean clocks for random operands of full length, without those that load or unload digits. */
function meanClocks({ circuit }: Core): number {
  const [core, random] = [new Evaluator(circuit.module), new Random(1)];
  let clocks = 0;
  for (const _ of range(PAIRS)) {
    core.step({ start: 1n });
    for (const place of range(WIDTH)) {
      const digit = (): bigint => (place === 0 || random.chance(0.5) ? 2n : 0n);
      // The cores that start from the lowest digits need an odd a.
      core.step({ a: place === WIDTH - 1 ? 2n : digit(), b: digit() });
    }
    for (let outputs = core.step({}); !outputs.done; outputs = core.step({}))
      if (!outputs.g_valid && !outputs.pair_valid) clocks++;
  }
  return clocks / PAIRS;
}

const largeIntegers: Study = {
  title: "GCD and on-line distance of large integers",
  authors: "Bouraoui",
  core: { unit: "gcd", width: WIDTH },
  async findings(lab) {
    const [m3, l3] = await each(["msd", "lsd"] as const, async (arch) => {
      const request = { unit: "gcd", width: WIDTH, arch } as const;
      const [clocks, pairClocks] = [request, { ...request, unit: "xgcd" } as const].map((core) =>
        meanClocks(lab.generate(core)),
      );
      return { ...(await lab.report(request)), clocks, pairClocks };
    });
    const [distance, square, root] = await each(
      [
        { unit: "hypot", width: 64 },
        { unit: "online-square", width: 64 },
        { unit: "online-sqrt", width: 128 },
      ] as const,
      (request) => lab.report(request),
    );
    const apart = 2 * square.areaNand2 + root.areaNand2;
    const [m3Time, l3Time] = [m3, l3].map(({ clocks, delayFo4 }) => clocks * delayFo4);
    const m1Clocks = meanClocks(lab.generate({ unit: "gcd", width: WIDTH, variant: "m1" }));
    const perDigit = (clocks: number): string => figure(clocks / WIDTH, 2);
    return [
      {
        claim: "EUCLIDE, with the step M3, is the best compromise of cost and speed for a GCD.",
        ours: `beside L3, ${against(m3.areaNand2, l3.areaNand2, "NAND2")} the area, and ${against(m3Time, l3Time, "FO4")} the time`,
        holds: m3.areaNand2 * m3Time < l3.areaNand2 * l3Time,
        reason: "M3 must add its heads before it can choose a shift, so its clock is longer",
      },
      notComparable(
        'M3 takes 0.97 clocks "a digit", and 1.95 with the Bezout pair; M1 takes 1.09.',
        "the thesis does not say of what. M1 shifts out both operands a place a clock, so it must mean 2N digits",
        `${perDigit(m3.clocks)}N, ${perDigit(m3.pairClocks)}N and ${perDigit(m1Clocks)}N: means of ${PAIRS} random pairs, without loading and unloading`,
      ),
      {
        claim: "For the Bezout pair, M3 takes 0.48 times the clocks of L3.",
        ours: against(m3.pairClocks, l3.pairClocks, "clocks"),
        holds: noWorse(m3.pairClocks / l3.pairClocks, 1.95 / 4.06),
        reason: "M3 wins, but by less, since our repaired L3 needs half of the thesis's clocks",
      },
      {
        claim: "One fused operator for the distance has 0.83 times the transistors of two squarers and a root.",
        ours: `${against(distance.areaNand2, apart, "NAND2")}, not counting the adder between them`,
        holds: noWorse(distance.areaNand2 / apart, 234 / 282),
      },
    ];
  },
};

export const bignumStudies = [largeIntegers];
