import { test } from "vitest";
import { range } from "../../math/lists.js";
import { Random } from "../../math/random.js";
import { expectClean } from "../../testing/cores.js";
import {
  expectMatchesModel,
  expectSimplifiedRight,
  randomAlgebraRequest,
  randomFormulaRequest,
} from "../../testing/formulas.js";

test.each(range(10))("many more random formulas agree with the model, seed %i", (seed) => {
  const random = new Random(100 + seed);
  for (const _ of range(200)) expectMatchesModel(randomFormulaRequest(random), random, 100);
});

test.each(range(10))("many more formulas keep their results when they are simplified, seed %i", (seed) => {
  const random = new Random(200 + seed);
  for (const _ of range(80))
    for (const draw of [randomAlgebraRequest, randomFormulaRequest]) expectSimplifiedRight(draw(random), random);
});

test.each(range(40))("the Verilog of a random formula is lint-clean and right, seed %i", async (seed) => {
  await expectClean({ ...randomFormulaRequest(new Random(seed)), stages: seed % 3 }, { vectors: 40 });
});
