// The choice of a multiplier, which `gf-mul` and `gf-pow` share.

import { karatsubaProduct, schoolbookProduct } from "../../blocks/field/polynomial-logic.js";
import { hex, mask } from "../../math/bits.js";
import { isAllOneIrreducible } from "../../math/field-polynomials.js";
import { neighbours } from "../../math/residues.js";
import { choiceOption, integerOption, LINEAR_WIDTH_LIMIT } from "../../unit/options.js";
import type { FeedForwardDesign, IterativeDesign, OptionsOf, SerialDesign } from "../../unit/unit.js";
import { refuseOption } from "../../unit/usage-error.js";
import { automatonMultiplier, ringMultiplier } from "./automaton-multipliers.js";
import { digitSerialMultiplier } from "./digit-serial-multiplier.js";
import { Field, fieldOptions, withResolvedPoly } from "./field.js";
import { parallelMultiplier } from "./parallel-multiplier.js";
import { systolicMultiplier } from "./systolic-multiplier.js";

const PARALLEL_WIDTH_LIMIT = 1024;
const DEFAULT_DIGIT = 8;

export const multiplierOptions = {
  width: fieldOptions.width,
  arch: choiceOption(
    ["parallel", "karatsuba", "digit-serial", "systolic", "ca", "ca-aop"],
    "all at once, by rows or by Karatsuba's halving; a digit a clock; a bit-serial systolic array; a cellular automaton; or a ring automaton for the all-one polynomial",
  ),
  digit: integerOption(
    1,
    PARALLEL_WIDTH_LIMIT,
    `bits of b a clock, for digit-serial; by default ${DEFAULT_DIGIT}, or m if that is less`,
  ).optional(),
  poly: fieldOptions.poly,
};

export type MultiplierOptions = OptionsOf<typeof multiplierOptions>;

function withAllOnePoly<Options extends MultiplierOptions>(options: Options): Options {
  const { width } = options;
  if (!isAllOneIrreducible(width)) {
    const nearest = neighbours(width, 2, LINEAR_WIDTH_LIMIT, isAllOneIrreducible).join(" or ");
    refuseOption(
      "width",
      `ca-aop needs an irreducible all-one polynomial, and degree ${width} has none; try ${nearest}.`,
    );
  }
  const poly = hex(mask(width + 1));
  if (options.poly !== undefined && withResolvedPoly(options).poly !== poly) {
    refuseOption("poly", "the polynomial of ca-aop is all ones; leave the option out, or use --arch ca.");
  }
  return { ...options, poly };
}

export function resolveMultiplier<Options extends MultiplierOptions>(options: Options): Options {
  const { arch, width } = options;
  if (arch === "digit-serial") {
    const digit = options.digit ?? Math.min(DEFAULT_DIGIT, width);
    if (digit > width) refuseOption("digit", `a digit has at most the ${width} bits of --width; got ${digit}.`);
    return withResolvedPoly({ ...options, digit });
  }
  if (options.digit !== undefined) refuseOption("digit", "needs --arch digit-serial.");
  if ((arch === "parallel" || arch === "karatsuba") && width > PARALLEL_WIDTH_LIMIT) {
    refuseOption(
      "width",
      `a bit-parallel multiplier grows too fast to go past ${PARALLEL_WIDTH_LIMIT} bits; use --arch digit-serial.`,
    );
  }
  return arch === "ca-aop" ? withAllOnePoly(options) : withResolvedPoly(options);
}

export type MultiplierDesign = FeedForwardDesign | IterativeDesign | SerialDesign;

export function multiplierDesign(options: MultiplierOptions): MultiplierDesign {
  const field = new Field(options);
  switch (options.arch) {
    case "parallel":
      return parallelMultiplier(field, schoolbookProduct);
    case "karatsuba":
      return parallelMultiplier(field, karatsubaProduct);
    case "digit-serial":
      return digitSerialMultiplier(field, options.digit ?? DEFAULT_DIGIT);
    case "systolic":
      return systolicMultiplier(field);
    case "ca":
      return automatonMultiplier(field);
    case "ca-aop":
      return ringMultiplier(field);
  }
}
