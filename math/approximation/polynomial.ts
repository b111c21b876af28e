// Piecewise polynomials: the powers of t are made while the coefficients are looked up, and all products meet in one sum.

import { bitLength, magnitude, mask } from "../bits.js";
import { largest, total } from "../lists.js";
import { spanOf } from "../range.js";
import { ONE, PRECISION } from "./enclosure.js";
import type { Monomial, Plan, Power } from "./plan.js";
import { centred, nearestAt, sumsOfSegments } from "./plan.js";
import type { Segment } from "./segments.js";
import { toPlaces } from "./segments.js";
import type { Extent, ProductStyle } from "./truncation.js";
import { truncationOf } from "./truncation.js";

export interface Precisions {
  guard: number;
  /** The coefficients' bits below the last place. */
  coefficientBits: number;
  style: ProductStyle;
}

/** With each power's error, as a real number. `needed[k]` is the fraction bits that t^k's own monomial wants. */
function powersOf(t: Extent, needed: readonly number[], style: ProductStyle): { powers: Power[]; errors: number[] } {
  const [powers, errors]: [Power[], number[]] = [[], [0, 0]];
  for (let k = 2; k < needed.length; k++) {
    const factors = [k >> 1, k - (k >> 1)] as const;
    const [a, b] = factors.map((factor) => (factor === 1 ? t : powers[factor - 2]));
    const fractionBits = Math.min(largest(needed.slice(k)), a.fractionBits + b.fractionBits);
    const product = truncationOf(a, b, fractionBits, style);
    // An even power stays above zero, and so needs no sign.
    const bias = k % 2 === 0 ? Math.ceil(-product.low) : Math.round(-(product.low + product.high) / 2);
    const unit = 1 / Number(1n << BigInt(fractionBits));
    const [first, second] = factors.map((factor) => errors[factor]);
    const error = first + second + first * second + unit * Math.max(product.high + bias, -product.low - bias);
    const max = (1n << BigInt(fractionBits)) + BigInt(Math.ceil(error / unit));
    errors.push(error);
    powers.push({
      factors,
      product,
      bias: BigInt(bias),
      fractionBits,
      max,
      min: k % 2 === 0 && factors[0] === factors[1] ? 0n : -max,
    });
  }
  return { powers, errors };
}

export function polynomialPlan(segments: readonly Segment[], { guard, coefficientBits, style }: Precisions): Plan {
  const bits = Math.max(1, largest(segments.map((segment) => segment.bits)));
  const t = { min: -1n << BigInt(bits - 1), max: mask(bits - 1), fractionBits: bits - 1 };
  const columns = segments[0].polynomial.map((_, k) =>
    segments.map(({ polynomial }) => nearestAt(polynomial[k], coefficientBits)),
  );
  const sizes = columns.map((column) => spanOf(column.map(magnitude)).max);
  const needed = sizes.map((size) =>
    Math.max(4, bitLength(size) - coefficientBits + guard + (style === "rows" ? 2 : 1)),
  );
  const { powers, errors } = powersOf(t, needed.slice(0, sizes.findLastIndex((size) => size > 0n) + 1), style);
  const monomials = columns.flatMap((coefficients, degree): Monomial[] => {
    if (degree === 0 || sizes[degree] === 0n) return [];
    const extent = { ...spanOf(coefficients), fractionBits: coefficientBits };
    return [
      {
        ...extent,
        degree,
        coefficients,
        product: truncationOf(extent, degree === 1 ? t : powers[degree - 2], guard, style),
      },
    ];
  });
  const unit = toPlaces(ONE >> BigInt(guard));
  const [lost, gained] = [
    total(monomials.map(({ product }) => -product.low * unit)),
    total(monomials.map(({ product }) => product.high * unit)),
  ];
  const centring = centred(segments, guard, (segment, index) => {
    let [low, high] = [segment.low - gained, segment.high + lost];
    for (let k = 1; k < columns.length; k++) {
      const stored = columns[k][index] << (PRECISION - BigInt(coefficientBits));
      const [rounding, inherited] = [
        toPlaces(segment.polynomial[k] - stored),
        Math.abs(toPlaces(stored)) * (errors[k] ?? 0),
      ];
      const atLeastT = k % 2 === 0 ? 0 : -rounding;
      low += Math.min(rounding, atLeastT) - inherited;
      high += Math.max(rounding, atLeastT) + inherited;
    }
    return [low, high];
  });
  return {
    arch: "polynomial",
    segments,
    bits,
    guard,
    powers,
    monomials,
    offsets: [],
    ...centring,
    ...sumsOfSegments(segments, guard),
  };
}
