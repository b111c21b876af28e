// A proof is worth only what its statement says, so each statement is held against its unit's model.

import { expect, test } from "vitest";
import { configureRequest } from "../flow/request.js";
import { catalog } from "../generators/catalog.js";
import { take } from "../math/lists.js";
import { Random } from "../math/random.js";
import { LARGEST_PROVED } from "../scripts/proved-cores.js";
import { exhaustiveTrials, mixedTrials } from "../testbench/trials.js";
import { expectSpecified } from "../testing/specifications.js";
import { functionOf, modelledFunctionOf } from "./requirement.js";

const specified = catalog
  .flatMap((unit) => unit.sweep.map((options) => ({ unit: unit.name, ...options })))
  .filter((request) => {
    const { specification, relation } = configureRequest(request).contract.model;
    // Where many results are right, the model names none.
    return specification?.holds && !relation;
  });

test.each(specified)("%j admits the model's inputs and results, and no other result", (request) => {
  expectSpecified(request, (contract, model) => take(mixedTrials(contract, model, new Random(1)), 40));
});

test("the manual gives a proved size for just the units that have a specification", () => {
  const isStated = (core) => functionOf(core) ?? modelledFunctionOf(core);
  const units = catalog.filter((unit) =>
    unit.sweep.some((options) => isStated(configureRequest({ unit, ...options }))),
  );
  expect(Object.keys(LARGEST_PROVED).sort()).toEqual(units.map(({ name }) => name).sort());
});

const FORMULA =
  "t:s4.1 = a*b/3 - 0.3; y = b > a ? floor(t) : min(abs(a), t, -b); z:u3 = max(a, b)/-0.5 + (a == b) - (t <= 0)";

test.each([
  { unit: "fp-add", width: 5, exponentBits: 2 },
  { unit: "fp-addsub", width: 5, exponentBits: 3, rounding: "down" },
  { unit: "fp-mul", width: 5, exponentBits: 2 },
  { unit: "fp-mul", width: 5, exponentBits: 3, subnormals: false },
  { unit: "fp-fma", width: 4, exponentBits: 2 },
  { unit: "fp-compare", width: 5, exponentBits: 2 },
  { unit: "fp-div", width: 5, exponentBits: 2 },
  { unit: "fp-div", width: 5, exponentBits: 3, subnormals: false },
  { unit: "fp-sqrt", width: 8, exponentBits: 2 },
  { unit: "fp-sqrt", width: 8, exponentBits: 4 },
  ...["e4m3", "e5m2", "s8.3", "u7"].flatMap((inFormat) =>
    ["e4m3", "f6e3", "s5.1", "u4.9"].map((outFormat) => ({
      unit: "convert",
      inFormat,
      outFormat,
      saturate: inFormat === "e5m2",
    })),
  ),
  { unit: "div", width: 4, runtimeSign: true },
  ...["ties-to-even", "toward-zero", "down", "up", "ties-away", "ties-up"].map((rounding, index) => ({
    unit: "expr",
    inputs: "a:s4.2,b:u4.1",
    expr: FORMULA,
    rounding,
    overflow: index % 2 ? "wrap" : "saturate",
  })),
])("%j is specified rightly on every input", (request) => {
  expectSpecified(request, (contract, model) => exhaustiveTrials(contract, model).trials);
});
