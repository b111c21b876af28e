// The operands of the dual-field units: their ports, what is legal, and the hard cases.
import { mask } from "../../math/bits.js";
import type { Random } from "../../math/random.js";
import { type Residues, residuesModulo } from "../../models/dual-field.js";
import type { Row } from "../../models/formats.js";
import type { Port, Trial } from "../unit.js";

export function operandPorts(width: number, a: string, b: string): Port[] {
  return [
    { name: "a", width, meaning: `${a}, reduced` },
    { name: "b", width, meaning: `${b}, reduced` },
    { name: "m", width: width + 1, meaning: "the modulus: an odd integer, or a polynomial with the constant term 1" },
    { name: "prime", width: 1, meaning: "1 for integers, 0 for polynomials over GF(2)", default: 1n },
  ];
}

export function residuesOf({ m, prime }: Row): Residues {
  return residuesModulo(m, prime === 1n);
}

export function refuseOperands(row: Row, width: number, divides: boolean): string | undefined {
  const { a, b, m } = row;
  if (m < 3n || m % 2n === 0n) return "m must be odd and at least 3";
  const { size, isReduced, divide } = residuesOf(row);
  if (size > width) return `an integer m must be below 2^${width}`;
  if (!isReduced(a) || !isReduced(b)) return "a and b must be reduced modulo m";
  return divides && b !== 0n && divide(1n, b) === undefined ? "b must have no factor in common with m" : undefined;
}

export function drawOperands(random: Random, width: number): Row {
  const prime = random.chance(0.6);
  const size = random.chance(0.7) ? width : random.between(prime ? 2 : 1, width);
  const top = prime ? size - 1 : size;
  const m = (1n << BigInt(top)) | random.word(top) | 1n;
  const operand = (): bigint => {
    const value = random.word(size);
    if (!prime) return value;
    return random.chance(0.2) ? m - 1n - (value % m) : value % m;
  };
  return { a: operand(), b: operand(), m, prime: BigInt(prime) };
}

/** Extreme moduli and divisors. The first needs every step of a binary GCD, where a random one needs about two thirds. */
export function hardDivisions(width: number): Row[] {
  const top = 1n << BigInt(width - 1);
  const longest = (3n * top) / 2n + 1n;
  const integers = [longest, mask(width), top + 1n].flatMap((m) =>
    [m - 1n, top, 1n, 0n].map((b) => ({ a: m - 2n, b, m, prime: 1n })),
  );
  const polynomials = [2n * top + 1n, mask(width + 1)].flatMap((m) =>
    [top, 1n, m >> 1n, 0n].map((b) => ({ a: mask(width), b, m, prime: 0n })),
  );
  return integers.flatMap((row, index) => [row, ...polynomials.slice(index, index + 1)]);
}

/** a, b, m, prime and a / b. Before the last correction, several of the quotients are below zero, above m or of the wrong sign. */
const WORKED_DIVISIONS = [
  [5n, 7n, 13n, 1n, 10n],
  [5n, 7n, 13n, 0n, 6n],
  [1n, 3n, 11n, 1n, 4n],
  [3n, 10n, 13n, 1n, 12n],
  [3n, 11n, 19n, 1n, 2n],
  [1n, 21n, 29n, 1n, 18n],
  [28n, 3n, 31n, 1n, 30n],
  [62n, 73n, 127n, 1n, 60n],
  [100n, 57n, 137n, 1n, 33n],
  [100n, 57n, 137n, 0n, 19n],
  [1n, 693n, 967n, 1n, 907n],
];

export function workedDivisions(width: number): Trial[] {
  return WORKED_DIVISIONS.map(([a, b, m, prime, y]) => ({ inputs: { a, b, m, prime }, expected: { y } })).filter(
    ({ inputs }) => residuesOf(inputs).size <= width,
  );
}
