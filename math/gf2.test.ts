import fc from "fast-check";
import { expect, test } from "vitest";
import { mask } from "./bits.js";
import { defaultPolynomial, irreduciblePolynomials, isAllOneIrreducible } from "./field-polynomials.js";
import {
  degreeOf,
  isIrreducible,
  polyFromExponents,
  polyGcd,
  polyInverse,
  polyMultiply,
  polyReducer,
  polyRemainder,
  polySquarer,
  polyToText,
} from "./gf2.js";
import { range } from "./lists.js";

const words = (bits, min = 0n) => fc.bigInt({ min, max: mask(bits) });
const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 2, numRuns: 200 });
const moduli = fc.oneof(words(90, 2n), fc.constantFrom(0x11bn, defaultPolynomial(163), defaultPolynomial(233)));

test("products have no carries", () => {
  expect(polyMultiply(0b11n, 0b11n)).toBe(0b101n);
  expect(polyMultiply(0x57n, 0x83n)).toBe(0x2b79n);
  expect(polyRemainder(0x2b79n, 0x11bn)).toBe(0xc1n);
  expect([0n, 1n, 0x11bn].map(degreeOf)).toEqual([-1, 0, 8]);
});

test("the remainder undoes a product plus a rest, by long division and by folding", () => {
  holds(words(200), moduli, words(240), (quotient, modulus, noise) => {
    const rest = noise & mask(degreeOf(modulus));
    const value = polyMultiply(quotient, modulus) ^ rest;
    expect([polyRemainder(value, modulus), polyReducer(modulus)(value)]).toEqual([rest, rest]);
  });
});

test("a square is a product with itself", () => {
  holds(moduli, words(240), (modulus, noise) => {
    const value = noise & mask(degreeOf(modulus));
    expect(polySquarer(modulus)(value)).toBe(polyRemainder(polyMultiply(value, value), modulus));
  });
});

test("an inverse multiplies back to 1, and exists just when there is no common factor", () => {
  holds(words(100), moduli, (value, modulus) => {
    const inverse = polyInverse(value, modulus);
    expect(inverse !== undefined).toBe(polyGcd(value, modulus) === 1n);
    if (inverse === undefined) return;
    expect(polyRemainder(polyMultiply(value, inverse), modulus)).toBe(1n);
    expect(degreeOf(inverse)).toBeLessThan(degreeOf(modulus));
  });
  expect(polyInverse(0n, 0x11bn)).toBeUndefined();
});

test("irreducible polynomials are as many as Gauss's formula says", () => {
  expect(range(11).map((index) => irreduciblePolynomials(index + 2).length)).toEqual([
    1, 2, 3, 6, 9, 18, 30, 56, 99, 186, 335,
  ]);
});

test("a product of two large irreducible polynomials is reducible", () => {
  for (const [m, n] of [
    [13, 13],
    [17, 17],
    [19, 23],
    [14, 28],
  ]) {
    expect(isIrreducible(polyMultiply(defaultPolynomial(m), defaultPolynomial(n)))).toBe(false);
  }
});

test.each([
  [2, "x^2+x+1"],
  [5, "x^5+x^2+1"],
  [8, "x^8+x^4+x^3+x+1"],
  [13, "x^13+x^4+x^3+x+1"],
  [64, "x^64+x^4+x^3+x+1"],
  [113, "x^113+x^9+1"],
  [128, "x^128+x^7+x^2+x+1"],
  [163, "x^163+x^7+x^6+x^3+1"],
  [193, "x^193+x^15+1"],
  [233, "x^233+x^74+1"],
  [283, "x^283+x^12+x^7+x^5+1"],
  [409, "x^409+x^87+1"],
  [571, "x^571+x^10+x^5+x^2+1"],
])("the default polynomial of degree %i is %s", (degree, text) => {
  expect(polyToText(defaultPolynomial(degree))).toBe(text);
  expect(isIrreducible(defaultPolynomial(degree))).toBe(true);
});

test("the default is the least trinomial, else the least pentanomial", () => {
  for (const degree of range(11).map((index) => index + 2)) {
    const withTerms = (terms) => irreduciblePolynomials(degree).find((f) => polyToText(f).split("+").length === terms);
    expect(defaultPolynomial(degree)).toBe(withTerms(3) ?? withTerms(5));
  }
  expect(polyFromExponents([8, 4, 3, 1, 0])).toBe(0x11bn);
});

test("the rule for all-one polynomials agrees with the general test", () => {
  const degrees = range(130).map((index) => index + 2);
  expect(degrees.filter(isAllOneIrreducible)).toEqual(degrees.filter((degree) => isIrreducible(mask(degree + 1))));
  expect(degrees.filter(isAllOneIrreducible).slice(0, 7)).toEqual([2, 4, 10, 12, 18, 28, 36]);
});
