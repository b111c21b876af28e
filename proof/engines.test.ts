// The parts that every proof rests on, against plain evaluation.
import fc from "fast-check";
import { expect, test } from "vitest";
import { mapValues, range } from "../math/lists.js";
import { Random } from "../math/random.js";
import { constantBits } from "../netlist/word-gates.js";
import { readGates } from "../sim/builtin/read-gates.js";
import { INPUTS, netlistRecipes, randomNetlist, randomRows } from "../testing/random-netlist.js";
import { Aig } from "./aig.js";
import { blast } from "./blast.js";
import { casesOf } from "./cases.js";
import { isImpossibleByDiagrams } from "./diagrams.js";
import { literalTerms, Polynomial } from "./polynomial.js";
import { rewriteGates } from "./rewriting.js";
import { unrollClock } from "./unroll.js";
import { WordAlgebra } from "./word-algebra.js";
import { isZeroInXorForm } from "./xor-form.js";

const runs = { seed: 21, numRuns: 200 };
const numberIn = (bits, read = (bit) => bit) => bits.reduceRight((word, bit) => 2n * word + BigInt(read(bit)), 0n);
const inputWords = (aig) => mapValues(INPUTS, (width) => range(width).map(() => aig.input()));

function valuesFor(aig, words, row) {
  const ones = Object.entries(words).flatMap(([name, bits]) =>
    bits.filter((_, index) => (row[name] >> BigInt(index)) & 1n),
  );
  return aig.evaluate(new Set(ones.map((bit) => bit >> 1)));
}

function valueAt(polynomial, read) {
  const present = polynomial.monomials().filter(({ variables }) => variables.every((node) => read(2 * node)));
  return BigInt.asUintN(
    polynomial.width,
    present.reduce((sum, { coefficient }) => sum + coefficient, 0n),
  );
}

test("a netlist's gates compute what it does, and word algebra keeps each word's value", () => {
  const rows = randomRows(12);
  const property = fc.property(netlistRecipes, (recipe) => {
    const { module, expected } = randomNetlist(recipe);
    const aig = new Aig();
    const words = inputWords(aig);
    const { outputs, identities } = blast(aig, module, words);
    const algebra = new WordAlgebra(aig, identities);
    const sums = identities.map(({ rows: [bits] }) => [bits, algebra.valueOfWord(bits)]);
    expected(rows).forEach((wanted, index) => {
      const read = valuesFor(aig, words, rows[index]);
      expect(mapValues(outputs, (bits) => numberIn(bits, read))).toEqual(wanted);
      for (const [bits, polynomial] of sums) expect(valueAt(polynomial, read)).toBe(numberIn(bits, read));
    });
  });
  fc.assert(property, runs);
});

const graphs = fc.array(fc.tuple(fc.constantFrom("and", "and", "xor", "mux"), fc.nat(), fc.nat(), fc.nat()), {
  minLength: 4,
  maxLength: 40,
  size: "max",
});

test("diagrams, cases, the XOR form and rewriting agree with a truth table", () => {
  const impossible = new Set();
  const property = fc.property(graphs, (gates) => {
    const aig = new Aig();
    const inputs = range(5).map(() => aig.input());
    const pool = [...inputs];
    for (const [kind, ...picks] of gates)
      pool.push(aig[kind](...picks.map((pick) => pool[(pick >> 1) % pool.length] ^ (pick & 1))));
    const goal = pool.slice(-3).reduce((a, b) => aig.and(a, b));
    const cases = casesOf(aig, goal, inputs.slice(0, 2));
    const table = aig.simulate((node) => range(32).reduce((word, row) => word | (((row >> (node - 1)) & 1) << row), 0));
    const isNever = table(goal) === 0;
    if (goal > 1) impossible.add(isNever);
    expect(isImpossibleByDiagrams(aig, goal, [])).toBe(isNever);
    expect(cases.every((each) => table(each) === 0)).toBe(isNever);
    expect(isZeroInXorForm(aig, goal) && !isNever).toBe(false);
    const polynomial = new Polynomial(8, literalTerms(goal));
    rewriteGates(aig, polynomial, new Set());
    for (const row of range(32))
      expect(valueAt(polynomial, (literal) => (table(literal) >>> row) & 1)).toBe(BigInt((table(goal) >>> row) & 1));
  });
  fc.assert(property, runs);
  expect(impossible.size).toBe(2);
});

test("operators of any widths and signs are read as Yosys reads them", async () => {
  const pairs = [
    ["a", "b"],
    ["$signed(a)", "b"],
    ["$signed(a)", "$signed(b)"],
    ["$signed(b)", "$signed(a)"],
  ];
  const lines = ["+", "-", "*", "<", "<<", ">>"].flatMap((operator) =>
    pairs.map(([left, right], index) => [index === 2 ? 3 : 8, `${left} ${operator} ${right}`]),
  );
  const ports = lines.map(([width], index) => `output [${width - 1}:0] y${index}`);
  const body = lines.map(([, text], index) => `assign y${index} = ${text};`);
  const text = `module top(input [5:0] a, input [2:0] b, ${ports});\n${body.join("\n")}\nendmodule\n`;
  const netlists = await Promise.all(
    [false, true].map((plainOperators) => readGates([text], "top", { plainOperators })),
  );
  const random = new Random(1);
  for (const _ of range(100)) {
    const forced = { a: constantBits(random.word(6), 6), b: constantBits(random.word(3), 3) };
    const [theirs, ours] = netlists.map((netlist) => unrollClock(new Aig(), netlist, [], forced).outputs);
    expect(ours).toEqual(theirs);
  }
});
