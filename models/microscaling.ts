// Blocks of narrow numbers with one scale, as the OCP's Microscaling formats define them.
import type { Exact } from "../formats/binary-float.js";
import type { WordFormat } from "../formats/format-words.js";
import { SCALE } from "../formats/scales.js";
import { bitLength } from "../math/bits.js";
import { wordRange } from "../math/range.js";
import { decodeWord, encodeWord } from "./binary-float.js";

export function decodeScale(code: bigint): Exact {
  return {
    kind: code === SCALE.nan ? "nan" : "finite",
    negative: false,
    significand: 1n,
    exponent: Number(code) - SCALE.bias,
  };
}

const leadingExponent = ({ significand, exponent }: Exact): number => bitLength(significand) - 1 + exponent;

/** floor(log2) of the format's largest number. */
export function topExponent(format: WordFormat): number {
  return leadingExponent(decodeWord(format, format.kind === "float" ? format.infinity - 1n : wordRange(format).max));
}

export function quantisedBlock(values: readonly Exact[], to: WordFormat): { scale: bigint; elements: bigint[] } {
  if (values.some(({ kind }) => kind !== "finite")) return { scale: SCALE.nan, elements: values.map(() => 0n) };
  const leading = Math.max(...values.filter(({ significand }) => significand > 0n).map(leadingExponent));
  const power = Math.min(Math.max(leading - topExponent(to), -SCALE.bias), SCALE.bias);
  return {
    scale: BigInt(power + SCALE.bias),
    elements: values.map(
      (value) => encodeWord(to, { ...value, exponent: value.exponent - power }, "ties-to-even", true).bits,
    ),
  };
}
