import { polynomial, type Row } from "../../formats/number-format.js";
import { mask } from "../../math/bits.js";
import { degreeOf } from "../../math/gf2.js";
import { range } from "../../math/lists.js";
import { fieldMultiply } from "../../models/binary-field.js";
import { drawModulusAndFactors } from "../../models/stimuli/binary-field.js";
import type { NamedPort } from "../../unit/define.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { choiceOption, flagOption, integerOption, LINEAR_WIDTH_LIMIT } from "../../unit/options.js";
import { programmableMultiplier } from "./programmable-multiplier.js";
import { programmableProduct } from "./specifications.js";

function refuse({ a, b, f }: Row): string | undefined {
  if (f < 4n || f % 2n === 0n) return "f must have a degree of 2 or more, and the constant term 1";
  return degreeOf(a | b) < degreeOf(f) ? undefined : "a and b must be of lower degree than f";
}

export const gfMulProgUnit = defineUnit({
  name: "gf-mul-prog",
  summary: "multiplier in GF(2^m) whose degree and polynomial are set at run time",
  options: {
    width: integerOption(2, LINEAR_WIDTH_LIMIT, "the largest degree"),
    arch: choiceOption(["msb-first", "lsb-first"], "the order in which the bits of b are taken"),
    lookahead: flagOption("pipeline the selector, so that the logic is as deep at any width, for 2 to 4 clocks more"),
  },
  contract({ width }) {
    const port = <const Name extends string>(name: Name, meaning: string, bits = width): NamedPort<Name> => ({
      name,
      width: bits,
      format: polynomial,
      meaning,
    });
    return defineContract({
      description: `y = a * b mod f, for polynomials over GF(2) and any f of degree 2 to ${width}.`,
      inputs: [
        port("a", "multiplicand, of lower degree than f"),
        port("b", "multiplier, of lower degree than f"),
        port("f", "the modulus, with its leading term and the constant term 1", width + 1),
      ],
      outputs: [port("y", "the product")],
      model: {
        specification: programmableProduct,
        refuse,
        draw: (random) => drawModulusAndFactors(random, width),
        expect: ({ a, b, f }) => ({ y: fieldMultiply(a, b, f) }),
        // The highest degree, the lowest, and both sides of each border between the four blocks.
        corners: () =>
          [width, 2, ...range(3).flatMap((border) => [0, 1].map((side) => (border + 1) * Math.ceil(width / 4) + side))]
            .filter((degree) => degree <= width)
            .map((degree) => ({ a: mask(degree), b: mask(degree), f: (1n << BigInt(degree)) | 1n })),
        examples: width >= 5 ? [{ inputs: { a: 0x0dn, b: 0x05n, f: 0x29n }, expected: { y: 0x10n } }] : [],
      },
    });
  },
  design: ({ width, arch, lookahead }) => programmableMultiplier({ width, order: arch, lookahead }),
  sweep: [
    { width: 10 },
    { width: 37, arch: "lsb-first" },
    { width: 9, lookahead: true },
    { width: 70, arch: "lsb-first", lookahead: true },
  ],
});
