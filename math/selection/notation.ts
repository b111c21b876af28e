// Reading a function such as x^(-1/2) or x/y, and writing its recurrence out.
import { range } from "../lists.js";
import { type Rational, ratio } from "../rational.js";
import { digitEdge, digitWeight, type Recurrence } from "./recurrence.js";

export interface Monomial {
  /** The operand that selection looks at, which is the divisor if there is one; then the other. */
  names: readonly [string, string];
  exponents: readonly [Rational, Rational];
}

const FACTOR = /([*/])(?:1|([xy])(?:\^(?:([+-]?\d{1,3})|\(([+-]?\d{1,3})(?:\/([1-9]\d{0,2}))?\)))?)/y;

/** Products and quotients of powers of x and y; undefined for anything else. */
export function parseMonomial(text: string): Monomial | undefined {
  const source = `*${text.toLowerCase().replace(/\s/g, "")}`;
  const powers: Record<string, Rational> = { x: ratio(0), y: ratio(0) };
  for (FACTOR.lastIndex = 0; FACTOR.lastIndex < source.length; ) {
    const match = FACTOR.exec(source);
    if (!match) return undefined;
    const [, operator, name, whole, numerator = whole ?? "1", denominator = "1"] = match;
    const exponent = ratio(Number(numerator) * (operator === "/" ? -1 : 1), Number(denominator));
    if (name) powers[name] = powers[name].plus(exponent).reduced();
  }
  const [x, y] = [powers.x.numerator, powers.y.numerator];
  const names = x === 0n || (y < 0n && x > 0n) ? (["y", "x"] as const) : (["x", "y"] as const);
  return { names, exponents: [powers[names[0]], powers[names[1]]] };
}

export function binomial(n: number, k: number): number {
  return range(k).reduce((product, index) => (product * (n - index)) / (index + 1), 1);
}

function product(coefficient: number, factors: readonly (readonly [string, number])[]): string {
  const written = factors.flatMap(([name, power]) => (power <= 0 ? [] : [power > 1 ? `${name}^${power}` : name]));
  return [...(coefficient > 1 || written.length === 0 ? [coefficient] : []), ...written].join(" ");
}

/** The recurrence in words, by heading. */
export function recurrenceText(recurrence: Recurrence, names: Monomial["names"]): Record<string, string> {
  const { radix, maxDigit, degree, xPower, yPower, firstStep, starts, prescaled } = recurrence;
  const operands = (sign: number): [string, number][] => [
    [names[0], sign * xPower],
    [names[1], sign * yPower],
  ];
  const rise = (digit: string): string[] =>
    range(degree).map((less) =>
      product(binomial(degree, less + 1), [...operands(-1), ["Z", degree - less - 1], [digit, less + 1], ["u", less]]),
    );
  const [rho, reach] = [0, maxDigit].map((digit) => digitEdge(recurrence, digit, 1));
  const ranges = [recurrence.x, ...(yPower === 0 ? [] : [recurrence.y])];
  const values = starts.map(
    ({ z, high }, index) =>
      `${ratio(z).times(digitWeight(recurrence, firstStep))}${index < starts.length - 1 ? ` for ${names[0]} < ${high}` : ""}`,
  );
  return {
    operands: prescaled
      ? `${recurrence.x.low} <= ${names[0]} < 1, and ${names[1]} scaled so that |f| < ${rho}`
      : ranges.map(({ low }, index) => `${low} <= ${names[index]} < 1`).join(", "),
    digits: `q from ${-maxDigit} to ${maxDigit}, of weight u = ${radix}^-(j+1) in step j`,
    residual: `W = ${radix}^j (${product(1, operands(1))} - ${product(1, [...operands(-1), ["Z", degree]])})`,
    start: `Z[${firstStep}] = ${values.join(", else ")}`,
    step: `Z <- Z + q u, W <- ${[`${radix} W`, ...rise("q")].join(" - ")}`,
    bounds: `T(-${reach}) <= ${radix} W < T(${reach}), where T(s) = ${rise("s").join(" + ")}`,
    intervals: `digit k is safe for T(k - ${rho}) <= ${radix} W < T(k + ${rho})`,
  };
}
