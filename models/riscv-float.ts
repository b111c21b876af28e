// RISC-V's floating-point operations, on the binary floats' models.

import type { FloatFormat, Rounded } from "../formats/binary-float.js";
import { BINARY_ROUNDING_MODES, decode, negated } from "../formats/binary-float.js";
import type { RoundingMode } from "../formats/ieee-ports.js";
import type { Row } from "../formats/number-format.js";
import type { FpuOperation } from "../formats/riscv-float.js";
import { FPU_OPERATIONS, fpuFormats, fromRegister, inRegister } from "../formats/riscv-float.js";
import { SQUARE_ROOT } from "../math/roots.js";
import { decodeWord, encodeWord, floatOrder, floatQuotient, floatRoot, sumOfProducts } from "./binary-float.js";

/** The bit that fclass sets. */
function classNumber(format: FloatFormat, bits: bigint): number {
  const { kind, negative, significand } = decode(format, bits);
  if (kind === "invalid" || kind === "nan") return kind === "invalid" ? 8 : 9;
  const size = kind === "infinite" ? 3 : significand >> BigInt(format.fractionBits) ? 2 : Number(significand > 0n);
  return negative ? 3 - size : 4 + size;
}

/** A NaN is passed over, and -0 is less than +0. */
function extremum(format: FloatFormat, a: bigint, b: bigint, least: boolean): Rounded {
  const { lt, eq, flags } = floatOrder(format, a, b, false);
  const ascending = lt || (eq && a > b) ? [a, b] : [b, a];
  const numbers = ascending.filter((bits) => classNumber(format, bits) < 8);
  return { bits: numbers.at(least ? 0 : -1) ?? format.nan, flags };
}

function withinFormat(
  operation: FpuOperation,
  format: FloatFormat,
  [a, b, c]: bigint[],
  rounding: RoundingMode,
): Rounded {
  const minus = (bits: bigint): bigint => negated(format, bits);
  const sum = (...terms: bigint[][]): Rounded => sumOfProducts(format, terms, rounding);
  const signedAs = (bits: bigint): Rounded => ({ bits: (a & ~format.signBit) | (bits & format.signBit), flags: 0n });
  const { lt, eq, flags } = floatOrder(format, a, b, operation !== "feq");
  const results: Partial<Record<FpuOperation, () => Rounded>> = {
    fadd: () => sum([a], [b]),
    fsub: () => sum([a], [minus(b)]),
    fmul: () => sum([a, b]),
    fdiv: () => floatQuotient(format, a, b, rounding),
    fsqrt: () => floatRoot(format, a, SQUARE_ROOT, rounding),
    fmadd: () => sum([a, b], [c]),
    fmsub: () => sum([a, b], [minus(c)]),
    fnmsub: () => sum([minus(a), b], [c]),
    fnmadd: () => sum([minus(a), b], [minus(c)]),
    fsgnj: () => signedAs(b),
    fsgnjn: () => signedAs(minus(b)),
    fsgnjx: () => signedAs(a ^ b),
    fmin: () => extremum(format, a, b, true),
    fmax: () => extremum(format, a, b, false),
    feq: () => ({ bits: eq, flags }),
    flt: () => ({ bits: lt, flags }),
    fle: () => ({ bits: lt | eq, flags }),
  };
  return results[operation]?.() ?? { bits: 1n << BigInt(classNumber(format, a)), flags: 0n };
}

export function fpuResult(width: number, { op, fmt, rm, a, b, c }: Row): Rounded {
  const [operation, rounding] = [FPU_OPERATIONS[Number(op)], BINARY_ROUNDING_MODES[Number(rm)]];
  const { from, to } = fpuFormats(operation, fmt === 1n);
  const operands = [a, b, c].map((word) => fromRegister(from, width, word));
  const { bits, flags } =
    from.kind === "fixed" || operation.startsWith("fcvt")
      ? encodeWord(to, decodeWord(from, operands[0]), rounding)
      : withinFormat(operation, from, operands, rounding);
  return { bits: inRegister(to, width, bits), flags };
}
