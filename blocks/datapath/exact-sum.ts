// An exact value: a sum of words and products of words, with rational coefficients.

import { commonDivisor, type Rational, ratio } from "../../math/rational.js";
import type { Summand, Word } from "./words.js";
import { keyOf } from "./words.js";

const ZERO = ratio(0);

export interface WholeSum {
  readonly summands: readonly Summand[];
  readonly offset: bigint;
}

export class ExactSum {
  private readonly terms = new Map<string, { factors: readonly Word[]; coefficient: Rational }>();

  constructor(public constant = ZERO) {}

  static of(factors: readonly Word[], coefficient = ratio(1)): ExactSum {
    const [sum, ordered] = [new ExactSum(), factors.toSorted((a, b) => a.id - b.id)];
    if (factors.length === 1 && factors[0].min === factors[0].max)
      sum.constant = coefficient.times(ratio(factors[0].min));
    else sum.terms.set(keyOf(ordered), { factors: ordered, coefficient });
    return sum;
  }

  get termCount(): number {
    return this.terms.size;
  }

  /** Adds `other` times `factor` in place, so that a long sum takes linear time. */
  accumulate(other: ExactSum, factor = ratio(1)): this {
    const added = (to: Rational, value: Rational): Rational => to.plus(value.times(factor)).reduced();
    this.constant = added(this.constant, other.constant);
    for (const [key, term] of other.terms) {
      const coefficient = added(this.terms.get(key)?.coefficient ?? ZERO, term.coefficient);
      if (coefficient.numerator === 0n) this.terms.delete(key);
      else this.terms.set(key, { factors: term.factors, coefficient });
    }
    return this;
  }

  times(factor: Rational): ExactSum {
    return new ExactSum().accumulate(this, factor);
  }

  minus(other: ExactSum): ExactSum {
    return this.times(ratio(1)).accumulate(other, ratio(-1));
  }

  withoutConstant(): ExactSum {
    return this.minus(new ExactSum(this.constant));
  }

  coefficients(): Rational[] {
    return [this.constant, ...[...this.terms.values()].map(({ coefficient }) => coefficient)];
  }

  /** As a count of `unit`, which divides every coefficient. */
  inUnitsOf(unit: Rational): WholeSum {
    const count = ({ numerator, denominator }: Rational): bigint =>
      (numerator * unit.denominator) / (denominator * unit.numerator);
    const summands = [...this.terms.values()]
      .map(({ factors, coefficient }) => ({ factors, coefficient: count(coefficient) }))
      .sort(({ factors: a }, { factors: b }) => a[0].id - b[0].id || (a[1]?.id ?? -1) - (b[1]?.id ?? -1));
    return { summands, offset: count(this.constant) };
  }
}

/** The greatest positive number of which every coefficient is a whole multiple. */
export function commonUnit(...sums: readonly ExactSum[]): Rational {
  const unit = sums
    .flatMap((sum) => sum.coefficients())
    .reduce(
      (a, b) =>
        ratio(
          commonDivisor(a.numerator * b.denominator, b.numerator * a.denominator),
          a.denominator * b.denominator,
        ).reduced(),
      ZERO,
    );
  return unit.numerator === 0n ? ratio(1) : unit;
}
