import { test } from "vitest";
import { range } from "../../math/lists.js";
import { Random } from "../../math/random.js";
import { expectClean } from "../../testing/cores.js";
import { randomFilterRequest, randomFormulaRequest, randomTiming } from "../../testing/formulas.js";
import { expectStreamMatches } from "../../testing/streams.js";

const requestOf = (random, seed) =>
  seed % 2 === 1
    ? randomFilterRequest(random)
    : { ...randomFormulaRequest(random, seed % 8 > 0), ...randomTiming(random) };

test.each(range(10))(
  "a hundred random formulas and filters match their models: batch %i",
  (batch) => {
    for (const seed of range(100).map((index) => 100 * batch + index)) {
      const random = new Random(seed);
      expectStreamMatches(requestOf(random, seed), random);
    }
  },
  300_000,
);

test.each(range(60))(
  "the Verilog of one is lint clean and right: seed %i",
  async (seed) => {
    const random = new Random(5000 + seed);
    const reset = random.pick(["sync", "async-n"]);
    await expectClean({ ...requestOf(random, seed), reset, flush: random.chance(0.3) }, { vectors: 120 });
  },
  120_000,
);
