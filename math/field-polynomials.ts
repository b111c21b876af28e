import { ceilLog2, hex, mask, onePositions } from "./bits.js";
import { isIrreducible, polyFromExponents } from "./gf2.js";
import { range } from "./lists.js";
import { noteProgress } from "./progress.js";
import { isPrime, powersOf } from "./residues.js";

/** Middle exponents fixed by a standard: AES, GCM, and the NIST and SECG curves. */
const STANDARD_MIDDLE_TERMS = new Map([
  [8, [4, 3, 1]],
  [128, [7, 2, 1]],
  [163, [7, 6, 3]],
  [193, [15]],
  [233, [74]],
  [283, [12, 7, 5]],
  [409, [87]],
  [571, [10, 5, 2]],
]);

function* sparseMiddleTerms(degree: number): Generator<number[]> {
  // Swan: no trinomial whose degree is a multiple of 8 is irreducible. Past the middle, each has a smaller reciprocal.
  if (degree % 8 !== 0) for (let a = 1; 2 * a <= degree; a++) yield [a];
  for (let a = 3; a < degree; a++) for (let b = 2; b < a; b++) for (let c = 1; c < b; c++) yield [a, b, c];
}

/** Most candidates have a small factor, which the remainders of their few terms show far faster than a full test. */
function smallFactorTest(degree: number): (exponents: readonly number[]) => boolean {
  const factorDegrees = range(ceilLog2(degree) + 1).slice(2, Math.floor(degree / 2) + 1);
  const remainders = factorDegrees.flatMap((top) =>
    irreduciblePolynomials(top)
      .map(Number)
      .map((factor) => {
        const powers = new Uint16Array(degree + 1).fill(1);
        for (let exponent = 1; exponent <= degree; exponent++) {
          const doubled = powers[exponent - 1] << 1;
          powers[exponent] = doubled >> top ? doubled ^ factor : doubled;
        }
        return powers;
      }),
  );
  return (exponents) => remainders.some((powers) => exponents.reduce((sum, term) => sum ^ powers[term], 0) === 0);
}

const defaults = new Map<number, bigint>();

/** The standard polynomial of GF(2^degree), else the least irreducible trinomial, else the least pentanomial. */
export function defaultPolynomial(degree: number): bigint {
  const known = defaults.get(degree);
  if (known) return known;
  const standard = STANDARD_MIDDLE_TERMS.get(degree);
  if (standard) return polyFromExponents([degree, ...standard, 0]);
  const hasSmallFactor = smallFactorTest(degree);
  for (const middle of sparseMiddleTerms(degree)) {
    const exponents = [degree, ...middle, 0];
    const candidate = polyFromExponents(exponents);
    if (hasSmallFactor(exponents)) continue;
    noteProgress(`searching for an irreducible polynomial, at the terms ${exponents.join(", ")}`);
    if (isIrreducible(candidate)) {
      defaults.set(degree, candidate);
      return candidate;
    }
  }
  throw new RangeError(`no irreducible trinomial or pentanomial has degree ${degree}`);
}

/** Every irreducible polynomial of a (small) degree of 2 or more. */
export function irreduciblePolynomials(degree: number): bigint[] {
  const found: bigint[] = [];
  for (let candidate = (1n << BigInt(degree)) + 1n; candidate < 2n << BigInt(degree); candidate += 2n) {
    if (isIrreducible(candidate)) found.push(candidate);
  }
  return found;
}

/** 1 + x + ... + x^degree is irreducible just when degree + 1 is an odd prime of which 2 is a primitive root. */
export function isAllOneIrreducible(degree: number): boolean {
  return degree >= 2 && isPrime(degree + 1) && powersOf(2, degree + 1).length === degree;
}

/** The irreducible polynomials whose other terms all lie below x^bits, the greatest first. */
export function* lowTermPolynomials(degree: number, bits: number): Generator<bigint> {
  const hasSmallFactor = smallFactorTest(degree);
  for (let low = mask(bits); low > 0n; low -= 2n) {
    const exponents = [degree, ...onePositions(low)];
    // An even number of terms makes x + 1 a factor.
    if (exponents.length % 2 === 0 || hasSmallFactor(exponents)) continue;
    noteProgress(`searching for an irreducible polynomial, at the low terms ${hex(low)}`);
    const candidate = polyFromExponents(exponents);
    if (isIrreducible(candidate)) yield candidate;
  }
}
