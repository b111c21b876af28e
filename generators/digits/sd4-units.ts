// The radix-4 adder, multiplier, inner product and matrix product.

import { multiplicand, PamArray } from "../../blocks/redundant/pam.js";
import { negatedIf, type Radix4Digits, recoded, toBinary } from "../../blocks/redundant/radix4.js";
import { radix4Digits } from "../../formats/signed-digits.js";
import { ceilLog2 } from "../../math/bits.js";
import { mapValues, range } from "../../math/lists.js";
import { block, fromBits, type Signals } from "../../netlist/index.js";
import type { NamedContract } from "../../unit/define.js";
import { defineUnit } from "../../unit/define.js";
import { flagOption, integerOption } from "../../unit/options.js";
import type { Contract, Design } from "../../unit/unit.js";
import { BINARY_CODED, KAWAHITO } from "../papers.js";
import { binaryOption, digitContract } from "./digit-contract.js";
import { innerProduct, innerProductDigits } from "./inner-product.js";
import { hintConversion, hintRecoding } from "./row-balances.js";
import { checkArraySize, sd4WidthOption } from "./sd4-options.js";

interface Shape {
  width: number;
  binary: boolean;
}

const lendOption = flagOption(
  "build the tree's upper levels of the adders that the row generators' modules leave idle",
);

/** For each result, the pairs of operands whose products it sums. */
type Sums = Record<string, [x: string, y: string][]>;

const digitCount = ({ width }: Shape): number => Math.ceil(width / 2);
const sizeText = (shape: Shape): string =>
  `${digitCount(shape)} radix-4 signed digits${shape.binary ? " behind converters" : ""}`;
const operandSize = (shape: Shape): number => (shape.binary ? shape.width : digitCount(shape));

/** `compute` works on digits; the converters, if any, are put around it. */
function sd4Design(
  { binary }: Shape,
  resultBits: number,
  compute: (digitsOf: (port: string) => Radix4Digits, inputs: Signals) => Record<string, Radix4Digits>,
): Design {
  return {
    kind: "feed-forward",
    papers: [KAWAHITO],
    departures: [BINARY_CODED],
    circuit(inputs) {
      const results = compute(
        (port) => (binary ? hintRecoding(inputs[port], recoded(inputs[port], port)) : inputs[port].split(3)),
        inputs,
      );
      return mapValues(results, (digits, port) =>
        binary
          ? block("to_binary", "Converts signed radix-4 digits to two's complement.", () =>
              hintConversion(digits, toBinary(digits, resultBits).named(port)),
            )
          : fromBits(digits),
      );
    },
  };
}

const termsOf = (sums: Sums): number => Object.values(sums)[0].length;
const productBits = ({ width }: Shape, sums: Sums): number => 2 * width + ceilLog2(termsOf(sums));
const operandsOf = (sums: Sums, side: number): string[] => [
  ...new Set(
    Object.values(sums)
      .flat()
      .map((pair) => pair[side]),
  ),
];

function productsContract(statement: string, shape: Shape, sums: Sums): Contract {
  const roles = ["a multiplicand", "a multiplier"].flatMap((meaning, side) =>
    operandsOf(sums, side)
      .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
      .map((name) => [name, meaning]),
  );
  return digitContract({
    description: `${statement}, for operands of ${sizeText(shape)}.`,
    format: radix4Digits,
    binary: shape.binary,
    hasCells: true,
    operands: Object.fromEntries(roles),
    operandSize: operandSize(shape),
    results: mapValues(sums, (pairs) => (pairs.length === 1 ? "the product" : "a sum of products")),
    resultSize: shape.binary ? productBits(shape, sums) : innerProductDigits(digitCount(shape), termsOf(sums)),
    compute: ({ plus, times }, values) =>
      mapValues(sums, (pairs) =>
        pairs.map(([x, y]) => times(values[x], values[y])).reduce((sum, term) => plus(sum, term)),
      ),
  });
}

function productsDesign(shape: Shape & { lend: boolean }, sums: Sums): Design {
  const design = sd4Design(shape, productBits(shape, sums), (digitsOf) => {
    const array = new PamArray();
    const multiplicands = Object.fromEntries(
      operandsOf(sums, 0).map((port) => [port, multiplicand(port, digitsOf(port))]),
    );
    const multipliers = Object.fromEntries(operandsOf(sums, 1).map((port) => [port, digitsOf(port)]));
    const tree = (pairs: Sums[string]): Radix4Digits => {
      const factors = pairs.map(([x, y]) => ({ x: multiplicands[x], y: multipliers[y] }));
      return shape.lend ? array.lending(() => innerProduct(array, factors)) : innerProduct(array, factors);
    };
    return mapValues(sums, (pairs) =>
      Object.keys(sums).length > 1
        ? block("inner_product", "One element of the result: a tree of products and sums of signed digits.", () =>
            tree(pairs),
          )
        : tree(pairs),
    );
  });
  const lending =
    "Without --lend, a module in mode 2 uses either its generator or its adder. Synthesis removes the idle half.";
  return { ...design, departures: shape.lend ? [BINARY_CODED] : [BINARY_CODED, lending] };
}

export const sd4AddUnit = defineUnit({
  name: "sd4-add",
  summary: "carry-free radix-4 signed-digit adder and subtracter",
  options: { width: sd4WidthOption, binary: binaryOption },
  resolve: (options) => checkArraySize(options, 0),
  contract: (shape): NamedContract<"a" | "b" | "sub", "y"> =>
    digitContract({
      description: `y = sub ? a - b : a + b, in ${sizeText(shape)}.`,
      format: radix4Digits,
      binary: shape.binary,
      operands: { a: "first operand", b: "second operand" },
      operandSize: operandSize(shape),
      results: { y: "the sum or difference" },
      resultSize: operandSize(shape) + 1,
      modes: [{ name: "sub", width: 1, meaning: "subtract", default: 0n }],
      compute: ({ plus, minus, times }, { a, b, sub }) => ({ y: minus(plus(a, b), times(sub, plus(b, b))) }),
    }),
  design: (shape) =>
    sd4Design(shape, shape.width + 1, (digitsOf, { sub }) => {
      const addend = digitsOf("b").map((digit, index) => negatedIf(digit, sub).named(`addend${index}`));
      return { y: new PamArray().add("adder", digitsOf("a"), addend) };
    }),
  sweep: [{ width: 32 }, { width: 7, binary: true, stages: 2 }],
});

const PRODUCT: Sums = { y: [["a", "b"]] };

export const sd4MulUnit = defineUnit({
  name: "sd4-mul",
  summary: "radix-4 signed-digit tree multiplier",
  options: { width: sd4WidthOption, binary: binaryOption, lend: lendOption },
  resolve: (options) => checkArraySize(options, 1),
  contract: (shape): NamedContract<"a" | "b", "y"> => productsContract("y = a * b", shape, PRODUCT),
  design: (shape) => productsDesign(shape, PRODUCT),
  sweep: [
    { width: 16 },
    { width: 9, binary: true, stages: 2, target: "fpga" },
    { width: 6 },
    { width: 16, lend: true },
  ],
});

const dotOf = (terms: number): Sums => ({ y: range(terms).map((index) => [`a${index}`, `b${index}`]) });

export const sd4DotUnit = defineUnit({
  name: "sd4-dot",
  summary: "radix-4 signed-digit inner product, in one tree",
  options: {
    width: sd4WidthOption,
    terms: integerOption(1, 256, "how many products").default(4),
    binary: binaryOption,
    lend: lendOption,
  },
  resolve: (options) => checkArraySize(options, options.terms),
  contract: (options): NamedContract<`a${number}` | `b${number}`, "y"> =>
    productsContract(`y = the sum of ai * bi over ${options.terms} terms`, options, dotOf(options.terms)),
  design: (options) => productsDesign(options, dotOf(options.terms)),
  sweep: [
    { width: 8, terms: 2 },
    { width: 6, terms: 3, lend: true, stages: 3 },
    { width: 4, terms: 3, binary: true, stages: 1 },
  ],
});

function matrixProductOf(size: number): Sums {
  const entries = range(size).flatMap((i) =>
    range(size).map((j) => [`y${i}_${j}`, range(size).map((k) => [`a${i}_${k}`, `b${k}_${j}`])]),
  );
  return Object.fromEntries(entries);
}

export const sd4MatmulUnit = defineUnit({
  name: "sd4-matmul",
  summary: "radix-4 signed-digit matrix product",
  options: {
    width: sd4WidthOption,
    size: integerOption(1, 16, "rows and columns of each matrix").default(4),
    binary: binaryOption,
    lend: lendOption,
  },
  resolve: (options) => checkArraySize(options, options.size ** 3),
  contract: (options): NamedContract<`a${number}_${number}` | `b${number}_${number}`, `y${number}_${number}`> =>
    productsContract(
      `Y = A B with ${options.size} x ${options.size} entries named by row and column`,
      options,
      matrixProductOf(options.size),
    ),
  design: (options) => productsDesign(options, matrixProductOf(options.size)),
  sweep: [
    { width: 4, size: 2 },
    { width: 4, size: 2, lend: true },
    { width: 3, size: 2, binary: true, stages: 2 },
  ],
});
