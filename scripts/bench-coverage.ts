// The share of stuck-at faults that the default vectors expose, on several seeds, and how long it takes to say so.

import type { Coverage } from "../flow/coverage.js";
import { percentOf } from "../flow/coverage.js";
import { generateCoveredCore } from "../flow/generate.js";
import { coreFor } from "../flow/request.js";
import type { Verdict } from "../flow/verify.js";
import { verifyCore } from "../flow/verify.js";

const GOAL = 0.998;
const SEEDS = [1, 2, 3];
const CORES = [
  { unit: "fp-add", width: 32 },
  { unit: "fp-fma", width: 16 },
  { unit: "dfp-add", width: 32 },
  { unit: "div", width: 16 },
];

async function show(what: string, goal: number, measure: () => Promise<Coverage | undefined>): Promise<void> {
  const start = performance.now();
  const coverage = await measure();
  if (!coverage) throw new Error(`${what} failed`);
  const { share, exposed, missed, undecided, redundant } = coverage;
  const counts = `${exposed} exposed, ${missed} missed, ${undecided} undecided, ${redundant} redundant`;
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  console.log(
    `${what.padEnd(36)} ${percentOf(share)} in ${seconds} s (${counts})  goal >= ${100 * goal}${share >= goal ? "" : "  NOT MET"}`,
  );
}

export async function benchCoverage(): Promise<void> {
  for (const request of CORES) {
    for (const seed of SEEDS) {
      const verdict = (): Promise<Verdict> => verifyCore(coreFor(request), { sim: "builtin", seed, coverage: true });
      await show(`verify ${request.unit} ${request.width}, seed ${seed}`, GOAL, async () => (await verdict()).coverage);
    }
  }
  await show("generate fp-add 32 --coverage", 1, async () => {
    const { coverage, vectors } = await generateCoveredCore(coreFor(CORES[0]));
    console.log(`the bench of fp-add 32 has ${vectors} vectors`);
    return coverage;
  });
}
