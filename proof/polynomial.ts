// Polynomials in bits, for which x * x = x, with integer coefficients modulo a power of two.

import { TRUE } from "./aig.js";

export interface Monomial {
  /** Nodes of a graph, in rising order. */
  readonly variables: readonly number[];
  readonly coefficient: bigint;
}

function union(a: readonly number[], b: readonly number[]): readonly number[] {
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a;
  const both: number[] = [];
  for (let [i, j] = [0, 0]; i < a.length || j < b.length; ) {
    const next = j === b.length || a[i] < b[j] ? a[i] : b[j];
    both.push(next);
    if (a[i] === next) i++;
    if (b[j] === next) j++;
  }
  return both;
}

export function productOf(a: readonly Monomial[], b: readonly Monomial[]): Monomial[] {
  return a.flatMap((x) =>
    b.map((y) => ({ variables: union(x.variables, y.variables), coefficient: x.coefficient * y.coefficient })),
  );
}

export const constantTerm = (coefficient: bigint): Monomial => ({ variables: [], coefficient });

/** `weight` times a literal, where an inverted x is 1 - x. */
export function literalTerms(literal: number, weight = 1n): Monomial[] {
  const variable = literal > TRUE ? [{ variables: [literal >> 1], coefficient: literal & 1 ? -weight : weight }] : [];
  return literal & 1 ? [constantTerm(weight), ...variable] : variable;
}

export class Polynomial {
  private readonly terms = new Map<string, Monomial>();
  /** The keys of the terms that each variable is in. */
  private readonly uses = new Map<number, Set<string>>();

  /** Coefficients are modulo 2^width, and kept nearest to 0. With an infinite width they are exact. */
  constructor(
    readonly width: number,
    terms: readonly Monomial[] = [],
  ) {
    this.add(terms);
  }

  get size(): number {
    return this.terms.size;
  }

  monomials(): Monomial[] {
    return [...this.terms.values()];
  }

  has(variable: number): boolean {
    return this.uses.has(variable);
  }

  variables(): number[] {
    return [...this.uses.keys()];
  }

  coefficientOf(variables: readonly number[]): bigint {
    return this.terms.get(variables.join())?.coefficient ?? 0n;
  }

  /** What `variable` is multiplied by. */
  cofactorOf(variable: number): Monomial[] {
    return [...(this.uses.get(variable) ?? [])].map((key) => {
      const { variables, coefficient } = this.terms.get(key) as Monomial;
      return { variables: variables.filter((other) => other !== variable), coefficient };
    });
  }

  add(terms: readonly Monomial[], factor = 1n): void {
    for (const { variables, coefficient } of terms) {
      const key = variables.join();
      const before = this.terms.get(key)?.coefficient ?? 0n;
      const exact = before + factor * coefficient;
      const sum = this.width === Infinity ? exact : BigInt.asIntN(this.width, exact);
      if (sum === 0n) this.terms.delete(key);
      else this.terms.set(key, { variables, coefficient: sum });
      if ((sum === 0n) !== (before === 0n)) for (const variable of variables) this.toggleUse(variable, key);
    }
  }

  /** Puts `value`, in which it does not occur, in the place of `variable`. */
  substitute(variable: number, value: readonly Monomial[]): void {
    this.add(productOf(this.cofactorOf(variable), [{ variables: [variable], coefficient: -1n }, ...value]));
  }

  private toggleUse(variable: number, key: string): void {
    const keys = this.uses.get(variable) ?? new Set();
    if (!keys.delete(key)) keys.add(key);
    if (keys.size === 0) this.uses.delete(variable);
    else this.uses.set(variable, keys);
  }
}

/** The terms with like ones added up, exactly. */
export function mergedTerms(terms: readonly Monomial[]): Monomial[] {
  return new Polynomial(Infinity, terms).monomials();
}
