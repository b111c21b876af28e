// Decoding an operation, and bringing both precisions into one format.

import { isNamedCode } from "../../../blocks/control/codes.js";
import { Fixed } from "../../../blocks/fixed/fixed.js";
import type { UnpackedFloat } from "../../../blocks/float/unpack.js";
import type { FloatFormat } from "../../../formats/binary-float.js";
import { BINARY32 } from "../../../formats/binary-float.js";
import type { FpuOperation } from "../../../formats/riscv-float.js";
import { fpuOperations } from "../../../formats/riscv-float.js";
import { widthFor } from "../../../math/bits.js";
import {
  allSet,
  block,
  concat,
  constant,
  gated,
  LOW,
  mux,
  not,
  ones,
  repeat,
  resize,
  type Signal,
  zeros,
} from "../../../netlist/index.js";
import { formatOf } from "../../float-options.js";

/** Whether the operation is one of these. */
export type OperationTest = (...operations: FpuOperation[]) => Signal;

export function decoderOf(width: number, op: Signal): OperationTest {
  return (...operations) => isNamedCode(op, "op", fpuOperations(width), operations);
}

/**
 * A single travels in the wide format with its own exponent field, so that a subnormal number stays one, and a result's
 * field is right for either format. Read as a wide number, it is too small by a power of two: its `lostScale`.
 */
export class Precisions {
  readonly wide: FloatFormat;
  private readonly biasGap: number;

  constructor(readonly width: number) {
    this.wide = formatOf({ width });
    this.biasGap = this.wide.bias - BINARY32.bias;
  }

  /** The unit's `fmt`, or its absence, as whether the operation is on singles in wider registers. */
  static isSingle(fmt: Signal | undefined): Signal {
    return fmt ? not(fmt).named("single") : LOW;
  }

  lostScale(single: Signal): Fixed {
    if (this.biasGap === 0) return Fixed.constant(0);
    return Fixed.of(gated(single, constant(widthFor(this.biasGap), this.biasGap))).within(0n, BigInt(this.biasGap));
  }

  /** With its true exponent. */
  rescaled(x: UnpackedFloat, single: Signal): UnpackedFloat {
    return { ...x, exponent: x.exponent.plus(this.lostScale(single)).within(x.exponent.min, x.exponent.max) };
  }

  /** A single that is not NaN-boxed is the canonical NaN. */
  widened(word: Signal, single: Signal, name: string): Signal {
    if (this.biasGap === 0) return word;
    return block(`widen_${name}`, "Unboxes a single, and lays it out as a double.", () => {
      const [low, box] = word.split(BINARY32.width);
      const bits = mux(allSet(box).named("boxed"), low, constant(low.width, BINARY32.nan));
      const special = repeat(
        allSet(bits.slice(30, BINARY32.fractionBits)),
        this.wide.exponentBits - BINARY32.exponentBits,
      );
      const laidOut = concat(bits.msb, special, resize(bits, 31), zeros(this.wide.precision - BINARY32.precision));
      return mux(single, laidOut, word).named(`wide_${name}`);
    });
  }

  /** The inverse of `widened`. */
  narrowed(word: Signal, single: Signal): Signal {
    if (this.biasGap === 0) return word;
    const low = this.wide.precision - BINARY32.precision;
    return mux(single, boxed(concat(word.msb, word.slice(low + 30, low))), word);
  }
}

export function boxed(single: Signal): Signal {
  return concat(ones(single.width), single);
}
