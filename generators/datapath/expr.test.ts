import { test } from "vitest";
import { range } from "../../math/lists.js";
import { Random } from "../../math/random.js";
import { expectMatchesModel, randomFormulaRequest } from "../../testing/formulas.js";

test.each(range(4))("random formulas, formats and roundings agree with the model, seed %i", (seed) => {
  const random = new Random(seed);
  for (const _ of range(60)) expectMatchesModel(randomFormulaRequest(random), random);
});
