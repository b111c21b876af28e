import * as z from "zod";
import { AUTOMATON_KINDS, type AutomatonKind, automatonCode, isServed } from "../../math/automaton-codes.js";
import { widthFor } from "../../math/bits.js";
import { isPrime, neighbours } from "../../math/residues.js";
import type { NamedPort } from "../../unit/define.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { integerOption } from "../../unit/options.js";
import { refuseOption } from "../../unit/usage-error.js";
import { automatonResidueMultiplier } from "./automaton-residue-multiplier.js";
import { residueProduct } from "./specifications.js";

/** The encoder and decoder are tables with an entry for each residue. */
const LARGEST_MODULUS = 1021;

function kindFor(modulus: number, asked: AutomatonKind | undefined): AutomatonKind {
  const kinds = asked ? [asked] : AUTOMATON_KINDS;
  const serving = (candidate: number): AutomatonKind | undefined => kinds.find((kind) => isServed(kind, candidate));
  const kind = serving(modulus);
  if (kind) return kind;
  const cause = isPrime(modulus)
    ? `no ${kinds.join(" or ")} has a cycle that fits ${modulus}`
    : `${modulus} is not prime`;
  const nearest = neighbours(modulus, 3, LARGEST_MODULUS, (candidate) => serving(candidate) !== undefined);
  return refuseOption("modulus", `${cause}; try ${nearest.join(" or ")}.`);
}

export const modMulCaUnit = defineUnit({
  name: "mod-mul-ca",
  summary: "multiplier modulo a small prime, from two cellular automata",
  options: {
    modulus: integerOption(3, LARGEST_MODULUS, "the prime").default(127),
    arch: z
      .enum(AUTOMATON_KINDS)
      .describe("15 cells in a triangle, or a row of rule-90 and rule-150 cells; by default the first that fits")
      .optional(),
    encoder: z.boolean().default(true).describe("leave out the encoder, and first step automaton A up to a"),
  },
  resolve: (options) => ({ ...options, arch: kindFor(options.modulus, options.arch) }),
  contract({ modulus }) {
    const prime = BigInt(modulus);
    const residue = <const Name extends string>(name: Name, meaning: string): NamedPort<Name> => ({
      name,
      width: widthFor(modulus - 1),
      meaning,
    });
    return defineContract({
      description: `y = a * b mod ${modulus}.`,
      inputs: [residue("a", `multiplicand, below ${modulus}`), residue("b", `multiplier, below ${modulus}`)],
      outputs: [residue("y", "the product")],
      model: {
        specification: residueProduct(modulus),
        expect: ({ a, b }) => ({ y: (a * b) % prime }),
        refuse: ({ a, b }) => (a < prime && b < prime ? undefined : `a and b must be below ${modulus}`),
        draw: (random) => ({ a: BigInt(random.between(0, modulus - 1)), b: BigInt(random.between(0, modulus - 1)) }),
        corners: () => [{ a: prime - 1n, b: prime - 1n }],
        examples: modulus === 7 ? [{ inputs: { a: 6n, b: 4n }, expected: { y: 3n } }] : [],
      },
    });
  },
  design: ({ modulus, arch, encoder }) =>
    automatonResidueMultiplier(modulus, () => automatonCode(kindFor(modulus, arch), modulus), encoder),
  sweep: [
    { modulus: 127, arch: "triangle" },
    { modulus: 43, arch: "triangle" },
    { modulus: 17, arch: "hybrid" },
    { modulus: 7, arch: "hybrid" },
    { modulus: 19, arch: "triangle", encoder: false },
  ],
});
