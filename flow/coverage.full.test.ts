import { expect, test } from "vitest";
import { generateWithCoverage, verify } from "../index.js";

test.each([
  { unit: "fp-add", width: 32 },
  { unit: "fp-fma", width: 16 },
  { unit: "dfp-add", width: 32 },
  { unit: "div", width: 16 },
])("the default vectors of %j expose nearly every fault", async (request) => {
  const { coverage } = await verify(request, { sim: "builtin", seed: 7, coverage: true });
  expect(coverage.share).toBeGreaterThanOrEqual(0.998);
});

test("the covering bench of fp-add 32 exposes every fault", async () => {
  const { coverage, vectors } = await generateWithCoverage({ unit: "fp-add", width: 32 });
  expect(coverage).toMatchObject({ share: 1, missed: 0, undecided: 0 });
  expect(vectors).toBeLessThan(300);
});
