import { type NumberFormat, twosComplement, unsigned } from "./number-format.js";

export function integerFormat(signed: boolean): NumberFormat {
  return signed ? twosComplement : unsigned;
}

/** The number that a port's bits stand for. */
export function integerOf(bits: bigint, width: number, signed: boolean): bigint {
  return signed ? BigInt.asIntN(width, bits) : bits;
}
