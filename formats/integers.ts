import { bitAt, hex } from "../math/bits.js";
import { type NumberFormat, parseInteger, twosComplement, unsigned } from "./number-format.js";

export function integerFormat(signed: boolean): NumberFormat {
  return signed ? twosComplement : unsigned;
}

/** The number that a port's bits stand for. */
export function integerOf(bits: bigint, width: number, signed: boolean): bigint {
  return signed ? BigInt.asIntN(width, bits) : bits;
}

/** For a port whose sign is chosen at run time. */
export const eitherSign: NumberFormat = {
  name: "signed or unsigned",
  meaning: "Two's complement while its mode input is 1, else unsigned.",
  parse: (text, width, context) =>
    (parseInteger(text).value < 0n ? twosComplement : unsigned).parse(text, width, context),
  show: (bits, width) =>
    bitAt(bits, width - 1) ? `${hex(bits)} (${bits}, or ${BigInt.asIntN(width, bits)})` : unsigned.show(bits, width),
};
