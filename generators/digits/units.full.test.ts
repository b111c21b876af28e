import { describe, expect, test } from "vitest";
import { divideUnsigned } from "../../blocks/redundant/divider-array.js";
import { cellLogic } from "../../blocks/redundant/redundant-binary.js";
import { REDUNDANT_BINARY_CODES, radix4Digits } from "../../formats/signed-digits.js";
import { generate, run } from "../../index.js";
import { range } from "../../math/lists.js";
import { literalCount } from "../../math/minimise.js";
import { Evaluator } from "../../netlist/evaluate.js";
import { cellCounts, supportOf } from "../../netlist/structure.js";
import { expectCircuit } from "../../testing/circuits.js";
import { expectRight, expectVerified, moduleFor, structureFor } from "../../testing/cores.js";

const FORMATS = range(9).map((index) => index + 1);

/** For each result digit, how many positions of the operands reach it. */
function positionsSeen(request, digitBits) {
  const support = supportOf(moduleFor(request), "y");
  return range(support.length / digitBits).map((digit) => {
    const bits = support
      .slice(digit * digitBits, (digit + 1) * digitBits)
      .flat()
      .filter((name) => /^[ab]\[/.test(name));
    return new Set(bits.map((name) => Math.floor(Number(/\d+/.exec(name)) / digitBits))).size;
  });
}

function adderLevels(request) {
  return Math.max(
    ...generate(request)
      .verilog.match(/(?<=module \w+__level)\d+/g)
      .map(Number),
  );
}

describe.each(
  FORMATS.flatMap((format) => [
    [format, false],
    [format, true],
  ]),
)("rb-add, format %i, subtract: %s", (format, subtract) => {
  const request = { unit: "rb-add", format, subtract };

  test("is right for every string of 3 digits, and behind converters", async () => {
    await expectVerified({ ...request, width: 3 }, { exhaustive: true });
    await expectRight({ ...request, width: 2 + (format % 3), binary: true });
  });

  test("a result digit depends on three positions", () => {
    expect(Math.max(...positionsSeen({ ...request, width: 8 }, 2))).toBe(3);
  });
});

test("the derived cells of formats 2 and 5 have the fewest literals", () => {
  const literals = REDUNDANT_BINARY_CODES.map((codes) => {
    const { plusTransfer, minusTransfer } = cellLogic(codes, false);
    return literalCount([...plusTransfer.cubes, ...minusTransfer.cubes]);
  });
  expect(literals).toEqual([36, 10, 14, 14, 10, 18, 14, 14, 18]);
});

test.each(["rb-add", "sd4-add"])("%s is as deep at 1024 bits as at 8", (unit) => {
  expect(structureFor({ unit, width: 1024 }).depth).toBe(structureFor({ unit, width: 8 }).depth);
});

test("a digit of sd4-add depends on three positions", () => {
  expect(Math.max(...positionsSeen({ unit: "sd4-add", width: 16 }, 3))).toBe(3);
});

describe.each(["sd4-add", "sd4-mul", "sd4-div"])("%s", (unit) => {
  test("is right for every string of up to 3 digits", async () => {
    for (const width of [2, 4, 6])
      await expectVerified({ unit, width }, { exhaustive: true, sim: width > 4 ? "builtin" : "icarus" });
  });

  test("is right at other widths", async () => {
    for (const width of [8, 10, 14, 18]) await expectVerified({ unit, width }, { vectors: 100 });
  });
});

test("converters serve every width, odd ones too", async () => {
  for (const width of [1, 2, 3, 4, 5])
    for (const unit of ["sd4-add", "sd4-mul"]) await expectRight({ unit, width, binary: true });
  await expectRight({ unit: "sd4-dot", width: 2, terms: 2, binary: true });
});

test("inner and matrix products are right for any number of terms", async () => {
  for (const terms of [1, 3, 5]) await expectVerified({ unit: "sd4-dot", width: 6, terms }, { vectors: 200 });
  for (const size of [1, 3]) await expectVerified({ unit: "sd4-matmul", width: 2, size }, { vectors: 60 });
});

test("the trees have the paper's number of adder levels, and are made of its one module", () => {
  expect([8, 16, 20, 32].map((width) => adderLevels({ unit: "sd4-mul", width }))).toEqual([2, 3, 4, 4]);
  const matrix = { unit: "sd4-matmul", width: 16, size: 4 };
  expect(adderLevels(matrix)).toBe(5);
  expect(Object.keys(cellCounts(moduleFor({ unit: "sd4-dot", width: 8 })))).toEqual(["pam"]);
});

test("with lent adders, n rows of products take n rows of modules", async () => {
  const [lent, apart] = [true, false].map((lend) => moduleFor({ unit: "sd4-mul", width: 16, lend }));
  const lending = new Set(lent.nodes.map(({ scope }) => scope.parent).filter((scope) => scope?.name === "lending_pam"));
  // Eight rows of nine modules, and eight more where the tree's sums are longer than a row.
  expect(cellCounts(lent).pam + lending.size).toBe(8 * 9 + 8);
  expect(cellCounts(apart).pam).toBe((8 + 3) * 9 + 8);
  await expectVerified({ unit: "sd4-mul", width: 6, lend: true }, { exhaustive: true, sim: "builtin" });
  for (const terms of [1, 2, 5])
    await expectVerified({ unit: "sd4-dot", width: 10, terms, lend: true }, { vectors: 200, sim: "builtin" });
});

test("the divider takes the worked digits", () => {
  const [a, b] = [
    [1, -1, 2, 0],
    [1, 2, -1, 1],
  ].map((digits) => radix4Digits.fromDigits(digits));
  const { q, r } = new Evaluator(moduleFor({ unit: "sd4-div", width: 8 })).step({ a, b });
  expect([radix4Digits.digitsOf(q, 12), radix4Digits.numberOf(r, 12)]).toEqual([[-2, 1, 0, 2], 14n]);
});

test.each([1, 2, 3, 4, 5, 12, 13])("the array divides %i-bit integers", (width) => {
  expectCircuit(
    { a: width, b: width },
    ({ a, b }) => divideUnsigned(a, b),
    ({ a, b }) => (b === 0n ? {} : { q: a / b, r: a % b }),
  );
});

test("run takes and shows plain integers, and the manifest has the code table", async () => {
  expect((await run({ unit: "sd4-mul", width: 8 }, { a: 118, b: -10 })).outputs).toEqual({ y: "-1180" });
  expect((await run({ unit: "rb-add", width: 4, format: 5, subtract: true }, { a: 2, b: 15 })).outputs).toEqual({
    y: "-13",
  });
  await expect(run({ unit: "sd4-add", width: 4 }, { a: 11, b: 0 })).rejects.toThrow(
    /does not fit 2 digits \(-10 to 10\)/,
  );
  expect(generate({ unit: "rb-add", width: 2, format: 5 }).manifest.ports[0]).toMatchObject({
    radix: 2,
    codes: [null, 1, 0, -1],
  });
});
