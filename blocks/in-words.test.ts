import { expect, test } from "vitest";
import { range } from "../math/lists.js";
import { Evaluator } from "../netlist/evaluate.js";
import { inWords } from "../netlist/in-words.js";
import { defineModule } from "../netlist/index.js";
import { flaggedAdder } from "./integer/adders/compound.js";
import { prefixAdder } from "./integer/adders/prefix-adder.js";
import { compare } from "./integer/comparator.js";
import { leadingZeros } from "./integer/leading-zeros.js";
import { barrelLeft, barrelRight } from "./integer/shifters.js";
import { reversedThermometer, thermometer } from "./integer/thermometer.js";

const blocks = ({ a, b }) => ({
  ...leadingZeros(a),
  ...compare(a, b, true),
  ...barrelRight(a, b),
  ...flaggedAdder(a, b),
  below: compare(a, b).less,
  added: prefixAdder("sklansky", a, b, b.msb),
  left: barrelLeft(a, b),
  code: thermometer(a, 9, 2),
  reversed: reversedThermometer(a, 5, 1),
});

test.each([1, 2, 3, 4, 5])("blocks of %i bits give the same in words as in gates, for all inputs", (width) => {
  const build = () => new Evaluator(defineModule("blocks", { a: width, b: width }, blocks));
  const [gates, words] = [build(), inWords({ mostNodes: Number.POSITIVE_INFINITY }, build)];
  const rows = range(4 ** width).map((both) => ({ a: BigInt(both), b: BigInt(both >> width) }));
  expect(rows.map((row) => words.step(row))).toEqual(rows.map((row) => gates.step(row)));
});
