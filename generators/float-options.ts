// The options that choose a binary floating-point format.

import type { FloatFormat } from "../formats/binary-float.js";
import { floatFormat, STANDARD_EXPONENT_BITS } from "../formats/binary-float.js";
import type { RoundingMode } from "../formats/ieee-ports.js";
import { integerOption } from "../unit/options.js";
import { refuseOption } from "../unit/usage-error.js";

export const formatOptions = {
  width: integerOption(4, 256, "bits of each number"),
  exponentBits: integerOption(2, 19, "bits of the exponent; by default IEEE 754's for the width").optional(),
};

export interface FormatOptions {
  width: number;
  exponentBits?: number;
  dual?: boolean;
  subnormals?: boolean;
  rounding?: RoundingMode;
}

export function formatOf({
  width,
  exponentBits = STANDARD_EXPONENT_BITS[width],
  subnormals = true,
}: FormatOptions): FloatFormat {
  return { ...floatFormat(width, exponentBits), flushes: !subnormals };
}

export function resolveFormat<Options extends FormatOptions>(options: Options): Options {
  const { width, exponentBits = STANDARD_EXPONENT_BITS[width], dual } = options;
  if (exponentBits === undefined) {
    const widths = Object.keys(STANDARD_EXPONENT_BITS).join(", ");
    refuseOption("width", `IEEE 754 has no ${width}-bit format; use one of ${widths}, or add --exponent-bits.`);
  }
  if (exponentBits > width - 2) {
    refuseOption("exponentBits", `${width} bits must hold a sign and a fraction too; use at most ${width - 2}.`);
  }
  if (dual && (width !== 32 || exponentBits !== 8)) {
    refuseOption("dual", "only binary32 splits into two binary16 lanes; use --width 32 with 8 exponent bits.");
  }
  return { ...options, exponentBits };
}
