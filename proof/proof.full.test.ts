import { expect, test } from "vitest";
import { mapValues } from "../math/lists.js";
import { LARGEST_PROVED, recordedProofs, TIMED_PROOFS } from "../scripts/proved-cores.js";
import { exhaustiveTrials } from "../testbench/trials.js";
import { digitloom } from "../testing/programs.js";
import { expectSpecified } from "../testing/specifications.js";

test.each([
  { unit: "fp-add", width: 7, exponentBits: 3 },
  { unit: "fp-add", width: 7, exponentBits: 4, subnormals: false },
  { unit: "fp-mul", width: 8, exponentBits: 3 },
  { unit: "fp-fma", width: 5, exponentBits: 2 },
  { unit: "fp-fma", width: 5, exponentBits: 3, subnormals: false },
  { unit: "fp-fma", width: 6, exponentBits: 3 },
  { unit: "convert", inFormat: "f16", outFormat: "s12.3" },
  { unit: "div", width: 8, runtimeSign: true },
])("%j is specified rightly on every input", (request) => {
  expectSpecified(request, (contract, model) => exhaustiveTrials(contract, model).trials);
});

test("the manual's table is of a run that proved every listed core (else run `npm run proofs`)", () => {
  const proved = mapValues(LARGEST_PROVED, (cores) => Object.fromEntries(cores.map((options) => [options, "proved"])));
  expect(recordedProofs()).toEqual(proved);
});

const listed = Object.entries(LARGEST_PROVED).flatMap(([unit, cores]) => cores.map((options) => `${unit} ${options}`));

test.each([...new Set([...TIMED_PROOFS.map(({ core }) => core), ...listed])])(
  "%s is proved by the bundled Yosys",
  async (core) => {
    expect(await digitloom(`prove --bundled --timeout 900 --unit ${core}`)).toMatchObject({ status: 0 });
  },
);
