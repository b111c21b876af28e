// The field of a `gf-` unit: its `--poly` option, and the input `g` that carries the polynomial at run time.

import { polynomial, type Row } from "../../formats/number-format.js";
import { bitLength, hex, mask, onePositions, reversedBits } from "../../math/bits.js";
import { defaultPolynomial, irreduciblePolynomials, lowTermPolynomials } from "../../math/field-polynomials.js";
import { degreeOf, hasLinearFactor, isIrreducible, polyFromExponents, polyToText } from "../../math/gf2.js";
import { range } from "../../math/lists.js";
import type { Random } from "../../math/random.js";
import { constant, registered, type Signal, type Signals, zeroExtend } from "../../netlist/index.js";
import type { NamedPort } from "../../unit/define.js";
import { integerOption, LINEAR_WIDTH_LIMIT, textOption } from "../../unit/options.js";
import type { OperationModel, Trial } from "../../unit/unit.js";
import { didYouMean, quoted, refuseOption } from "../../unit/usage-error.js";

const RUNTIME = "runtime";

export const fieldOptions = {
  width: integerOption(2, LINEAR_WIDTH_LIMIT, "the field's degree m"),
  poly: textOption(
    "the field's polynomial, as 0x11b, x^8+x^4+x^3+x+1 or 8,4,3,1,0; or runtime, for an input g. By default the standard or least one",
  ),
};

export interface FieldOptions {
  width: number;
  poly?: string;
  /** The bits of a run-time `g`, if fewer than the degree. */
  polyBits?: number;
}

function exponentsIn(text: string): number[] | undefined {
  if (/^\d+(,\d+)+$/.test(text)) return text.split(",").map(Number);
  const terms = text.split("+").map((term) => /^(?:1|x(?:(?:\^|\*\*)(\d+))?)$/.exec(term));
  return terms.every(Boolean) ? terms.map((term) => (term?.[0] === "1" ? 0 : Number(term?.[1] ?? 1))) : undefined;
}

function parsePolynomial(given: string, degree: number): bigint {
  const text = given
    .toLowerCase()
    .replace(/\s*([,+^])\s*/g, "$1")
    .trim();
  const isNumber = /^(0x[0-9a-f]+|0b[01]+|\d+)$/.test(text);
  const exponents = isNumber ? onePositions(BigInt(text)) : exponentsIn(text);
  if (!exponents) {
    refuseOption(
      "poly",
      `cannot read ${quoted(given)}; write it like 0x11b, x^8+x^4+x^3+x+1 or 8,4,3,1,0.${didYouMean(given, [RUNTIME])}`,
    );
  }
  if (new Set(exponents).size < exponents.length)
    refuseOption("poly", `${quoted(given)} has a term twice; give each once.`);
  const top = exponents.reduce((a, b) => Math.max(a, b), 0);
  if (top !== degree)
    refuseOption(
      "poly",
      `${quoted(given)} has degree ${top}, but --width is ${degree}; its highest term must be x^${degree}.`,
    );
  return polyFromExponents(exponents);
}

const provedIrreducible = new Set<bigint>();

/** Checks `--poly` against the degree, and returns it in one spelling: `0x11b` or `runtime`. */
function resolvePoly(given: string | undefined, degree: number): string {
  if (given === RUNTIME) return RUNTIME;
  if (given === undefined) return hex(defaultPolynomial(degree));
  const modulus = parsePolynomial(given, degree);
  if (!provedIrreducible.has(modulus) && !isIrreducible(modulus)) {
    const example = degree <= 571 ? ` such as ${polyToText(defaultPolynomial(degree))},` : "";
    refuseOption(
      "poly",
      `${quoted(given)} is reducible, so it defines no field; give an irreducible one,${example} or leave it out.`,
    );
  }
  provedIrreducible.add(modulus);
  return hex(modulus);
}

export function withResolvedPoly<Options extends FieldOptions>(options: Options): Options {
  return { ...options, poly: resolvePoly(options.poly, options.width) };
}

const lowTermPools = new Map<string, bigint[]>();

/** Some fields that a `g` of so many bits can name: a few at a low degree, where the search is quick, else one. */
function lowTermPool(degree: number, bits: number): bigint[] {
  const key = `${degree},${bits}`;
  const known = lowTermPools.get(key);
  if (known) return known;
  const pool: bigint[] = [];
  for (const modulus of lowTermPolynomials(degree, bits)) if (pool.push(modulus) >= 1024 / degree) break;
  lowTermPools.set(key, pool);
  return pool;
}

export function checkPolyBits({ width, poly, polyBits }: FieldOptions): void {
  if (polyBits === undefined) return;
  if (poly !== RUNTIME) refuseOption("polyBits", "a fixed polynomial has no input g; add --poly runtime.");
  if (polyBits > width) refuseOption("polyBits", `g has at most --width bits, which is ${width}.`);
  if (polyBits < width && lowTermPool(width, polyBits).length === 0) {
    const least = range(width + 1).find((bits) => bits > polyBits && lowTermPool(width, bits).length > 0);
    refuseOption("polyBits", `no x^${width} + g is irreducible for so short a g; give at least ${least}.`);
  }
}

/** GF(2^degree), from resolved options. */
export class Field {
  readonly degree: number;
  /** With its leading term; undefined if it comes at run time. */
  readonly modulus?: bigint;
  private readonly runtimeBits: number;
  private pool?: bigint[];
  private readonly verdicts = new Map<bigint, boolean>();

  constructor({ width, poly, polyBits = width }: FieldOptions) {
    this.degree = width;
    this.runtimeBits = polyBits;
    if (poly !== RUNTIME) this.modulus = poly === undefined ? defaultPolynomial(width) : BigInt(poly);
  }

  get text(): string {
    const { degree, modulus } = this;
    if (modulus === undefined) return `GF(2^${degree}) modulo x^${degree} + g`;
    return `GF(2^${degree}) modulo ${onePositions(modulus).length <= 9 ? polyToText(modulus) : hex(modulus)}`;
  }

  element<const Name extends string>(name: Name, meaning: string): NamedPort<Name> {
    return { name, width: this.degree, format: polynomial, meaning };
  }

  /** The input `g`, if there is one. */
  get ports(): NamedPort<"g">[] {
    if (this.modulus !== undefined) return [];
    const meaning = this.hasShortInput
      ? "the lowest coefficients of the field's polynomial; the others are 0, but for the leading one"
      : "the field's polynomial, without its leading term";
    return [{ ...this.element("g", meaning), width: this.runtimeBits }];
  }

  /** The polynomial without its leading term: a constant, or the input `g`. */
  lowTerms(inputs: Signals): Signal {
    return this.modulus === undefined
      ? zeroExtend(inputs.g, this.degree)
      : constant(this.degree, this.withoutTop(this.modulus));
  }

  /** As `lowTerms`, with the input `g` captured on `load`. */
  heldLowTerms(inputs: Signals, load: Signal): Signal {
    return this.lowTerms(this.modulus === undefined ? { g: registered("polynomial", inputs.g, { enable: load }) } : {});
  }

  /** The operands as a whole row of inputs: with a typical polynomial on `g`, if that is an input. */
  row(operands: Row): Row {
    return this.modulus === undefined ? { ...operands, g: this.withoutTop(this.typicalModulus) } : operands;
  }

  /** A worked example, if this field can be the one that it is set in. */
  example(modulus: bigint, operands: Row, y: bigint): Trial[] {
    if (degreeOf(modulus) !== this.degree || (this.modulus ?? modulus) !== modulus) return [];
    if (bitLength(this.withoutTop(modulus)) > this.runtimeBits) return [];
    const inputs = this.modulus === undefined ? { ...operands, g: this.withoutTop(modulus) } : operands;
    return [{ inputs, expected: { y } }];
  }

  /** Divisors that drive a divider's count furthest, or need its last step: low and high powers, and near the polynomial. */
  get hardDivisors(): bigint[] {
    const modulus = this.typicalModulus;
    const top = 1n << BigInt(this.degree - 1);
    return [1n, 2n, top, top | 1n, modulus >> 1n, modulus & mask(this.degree), 0n];
  }

  /** The polynomial that applies to one row of inputs. */
  modulusOf({ g }: Row): bigint {
    return this.modulus ?? g | (1n << BigInt(this.degree));
  }

  /** The parts of a model that keep `g` irreducible. */
  get constraints(): Pick<OperationModel, "refuse" | "draw"> {
    if (this.modulus !== undefined) return {};
    return {
      refuse: (row) => {
        const modulus = this.modulusOf(row);
        return this.definesField(modulus)
          ? undefined
          : `g: ${polyToText(modulus)} is reducible, so it defines no field`;
      },
      draw: (random) => ({ g: this.withoutTop(this.drawModulus(random)) }),
    };
  }

  private get hasShortInput(): boolean {
    return this.runtimeBits < this.degree;
  }

  private get typicalModulus(): bigint {
    if (this.hasShortInput) return lowTermPool(this.degree, this.runtimeBits)[0];
    return this.modulus ?? defaultPolynomial(this.degree);
  }

  private definesField(modulus: bigint): boolean {
    const verdict =
      this.verdicts.get(modulus) ??
      (this.pool?.includes(modulus) || (!hasLinearFactor(modulus) && isIrreducible(modulus)));
    this.verdicts.set(modulus, verdict);
    return verdict;
  }

  private withoutTop(modulus: bigint): bigint {
    return modulus ^ (1n << BigInt(degreeOf(modulus)));
  }

  /** Irreducible polynomials are rare and slow to find at a high degree, so a few serve the whole run. */
  private drawModulus(random: Random): bigint {
    const { degree } = this;
    if (this.hasShortInput) this.pool ??= lowTermPool(degree, this.runtimeBits);
    this.pool ??= degree <= 10 ? irreduciblePolynomials(degree) : irreducibleRelatives(defaultPolynomial(degree));
    return random.pick(this.pool);
  }
}

/** The substitutions x -> 1/x and x -> x + 1 keep a polynomial irreducible, and the second makes it dense. */
function irreducibleRelatives(modulus: bigint): bigint[] {
  const reciprocal = (f: bigint): bigint => reversedBits(f, bitLength(f));
  const translated = (f: bigint): bigint =>
    [...f.toString(2)].reduce((sum, digit) => (sum << 1n) ^ sum ^ BigInt(digit), 0n);
  const found = new Set([modulus]);
  for (const f of found) found.add(reciprocal(f)).add(translated(f));
  return [...found];
}
