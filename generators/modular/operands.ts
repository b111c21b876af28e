import type { Row } from "../../formats/number-format.js";
import { type Residues, residuesModulo } from "../../models/dual-field.js";
import type { NamedPort } from "../../unit/define.js";
import type { Trial } from "../../unit/unit.js";

export const OPERAND_RULES = [
  "With prime = 1, m is any odd number from 3 up; with 0, a polynomial whose constant term is 1.",
  "The operands must be reduced, and a divisor coprime to m; the core does not check this. Dividing by zero gives 0.",
];

export function operandPorts(width: number, a: string, b: string): NamedPort<"a" | "b" | "m" | "prime">[] {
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
