// IEEE 754 binary floating point of any shape: exact rational arithmetic, then one rounding.
import type { Exact, FloatFormat, Rounded } from "../formats/binary-float.js";
import { decode, round } from "../formats/binary-float.js";
import { FLAGS, type RoundingMode } from "../formats/ieee-ports.js";

function worstKind(x: Exact, y: Exact): Exact["kind"] {
  return (["invalid", "nan", "infinite"] as const).find((kind) => x.kind === kind || y.kind === kind) ?? "finite";
}

function times(x: Exact, y: Exact): Exact {
  const [kind, significand] = [worstKind(x, y), x.significand * y.significand];
  return {
    kind: kind === "infinite" && significand === 0n ? "invalid" : kind,
    negative: x.negative !== y.negative,
    significand,
    exponent: x.exponent + y.exponent,
  };
}

function plus(x: Exact, y: Exact, rounding: RoundingMode): Exact {
  const kind = worstKind(x, y);
  if (kind === "infinite" && x.kind === y.kind && x.negative !== y.negative) return { ...x, kind: "invalid" };
  if (kind !== "finite") return x.kind === kind ? x : y;
  const exponent = Math.min(x.exponent, y.exponent);
  const scaled = (term: Exact): bigint =>
    (term.negative ? -term.significand : term.significand) << BigInt(term.exponent - exponent);
  const sum = scaled(x) + scaled(y);
  const zeroIsNegative = x.negative === y.negative ? x.negative : rounding === "down";
  return { kind, negative: sum === 0n ? zeroIsNegative : sum < 0n, significand: sum < 0n ? -sum : sum, exponent };
}

function encode(format: FloatFormat, value: Exact, rounding: RoundingMode): Rounded {
  const sign = value.negative ? format.signBit : 0n;
  if (value.kind === "infinite") return { bits: sign | format.infinity, flags: 0n };
  if (value.kind !== "finite") return { bits: format.nan, flags: value.kind === "invalid" ? FLAGS.invalid : 0n };
  return value.significand === 0n ? { bits: sign, flags: 0n } : round(format, value, rounding);
}

/** The sum of one or two terms, each the product of its factors, rounded once. */
export function sumOfProducts(
  format: FloatFormat,
  terms: readonly (readonly bigint[])[],
  rounding: RoundingMode = "ties-to-even",
): Rounded {
  const products = terms.map((factors) => factors.map((bits) => decode(format, bits)).reduce(times));
  return encode(
    format,
    products.reduce((x, y) => plus(x, y, rounding)),
    rounding,
  );
}
