// The parts from which directed cases of binary floats are put together.

import type { FloatFormat } from "../../formats/binary-float.js";
import type { RoundingMode } from "../../formats/ieee-ports.js";
import { mask } from "../../math/bits.js";
import type { Cases, Random } from "../../math/random.js";
import type { Operands } from "./binary-float.js";

export const bit = (place: number): bigint => (place < 0 ? 0n : 1n << BigInt(place));

export const above = (word: bigint, place: number): bigint => word & ~mask(place + 1);

export const DECIDING_MODES = ["ties-to-even", "ties-away", "up", "down"] as const;

export const rounding = (mode: RoundingMode, operands: bigint[]): Operands =>
  Object.assign(operands, { rounding: mode });

export class Numbers {
  constructor(
    readonly format: FloatFormat,
    readonly random: Random,
  ) {}

  get infinity(): bigint {
    return mask(this.format.exponentBits) << BigInt(this.format.fractionBits);
  }

  /** A magnitude. The field is kept within the finite ones. */
  of(field: number, fraction = this.random.bits(this.format.fractionBits)): bigint {
    const { fractionBits, bias } = this.format;
    return (BigInt(Math.max(0, Math.min(field, 2 * bias))) << BigInt(fractionBits)) | (fraction & mask(fractionBits));
  }

  /** A field from which `room` steps down stay normal, if the format has one. */
  high(room = this.format.precision + 2): number {
    const most = 2 * this.format.bias;
    return this.random.between(Math.min(room + 1, most), most);
  }

  signed(magnitude: bigint, negative = this.random.chance(0.5)): bigint {
    const { signBit } = this.format;
    return (magnitude & (signBit - 1n)) | (negative ? signBit : 0n);
  }

  pair(x: bigint, y: bigint, opposed = this.random.chance(0.5), swapped = this.random.chance(0.5)): bigint[] {
    const negative = this.random.chance(0.5);
    const operands = [this.signed(x, negative), this.signed(y, negative !== opposed)];
    return swapped ? operands.reverse() : operands;
  }

  /** Each operand in turn is a NaN by one bit alone. */
  loneNans(operands: number): Cases<bigint[]> {
    return [
      [operands, this.format.fractionBits],
      (which, place) =>
        Array.from({ length: operands }, (_, at) =>
          this.signed(at === which ? this.infinity | bit(place) : this.of(this.high(0))),
        ),
    ];
  }
}
