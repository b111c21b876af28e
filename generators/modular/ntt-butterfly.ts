import { modularSum } from "../../blocks/modular/residues.js";
import { widthFor } from "../../math/bits.js";
import { residueOf } from "../../math/residues.js";
import { drawModularFactors, drawResidue } from "../../models/stimuli/residues.js";
import { amount, multiplied } from "../../netlist/balance.js";
import type { Amount } from "../../netlist/graph.js";
import {
  add,
  and,
  concat,
  constant,
  HIGH,
  LOW,
  multiply,
  type Signal,
  subtract,
  zeroExtend,
} from "../../netlist/index.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { flagOption } from "../../unit/options.js";
import { placeUnit } from "../../unit/place.js";
import { refuseOption } from "../../unit/usage-error.js";
import {
  modulusInWords,
  modulusOf,
  modulusOption,
  modulusText,
  RESIDUE_RULE,
  residueConstraints,
  residuePort,
  WIDEST_PARALLEL,
} from "./fixed-modulus.js";
import { modMulUnit } from "./mod-mul.js";
import { isResidueOf, residueBalance } from "./specifications.js";

export const nttButterflyUnit = defineUnit({
  name: "ntt-butterfly",
  summary: "butterfly of a number-theoretic transform",
  options: {
    modulus: modulusOption,
    inverse: flagOption("Gentleman and Sande's butterfly, which multiplies last, in place of Cooley and Tukey's"),
  },
  resolve(options) {
    const modulus = modulusOf(options.modulus);
    if (widthFor(modulus - 1n) > WIDEST_PARALLEL)
      refuseOption("modulus", `a butterfly takes at most ${WIDEST_PARALLEL} bits.`);
    return { ...options, modulus: modulusText(modulus) };
  },
  contract({ inverse, ...options }) {
    const modulus = modulusOf(options.modulus);
    const { assume, ...constraints } = residueConstraints(["a", "b", "w"], modulus);
    const formulas = inverse ? ["a + b", "(a - b) * w"] : ["a + w * b", "a - w * b"];
    return defineContract({
      description: `sum = ${formulas[0]} and diff = ${formulas[1]}, mod ${modulusInWords(modulus)}.`,
      rules: [
        RESIDUE_RULE,
        ...(inverse ? ["Nothing is halved: scale by the inverse of the transform's length at the end."] : []),
      ],
      inputs: [
        residuePort("a", "first operand", modulus),
        residuePort("b", "second operand", modulus),
        residuePort("w", "twiddle factor", modulus),
      ],
      outputs: [residuePort("sum", formulas[0], modulus), residuePort("diff", formulas[1], modulus)],
      model: {
        ...constraints,
        expect({ a, b, w }) {
          const [sum, diff] = inverse ? [a + b, (a - b) * w] : [a + w * b, a - w * b];
          return { sum: residueOf(sum, modulus), diff: residueOf(diff, modulus) };
        },
        draw(random) {
          const [b, w] = drawModularFactors(random, modulus);
          // A sum or a difference that just reaches the modulus, or just misses it.
          const edge = residueOf(
            (inverse ? b : w * b) * random.pick([1n, -1n]) + BigInt(random.between(-1, 1)),
            modulus,
          );
          return { a: random.chance(0.3) ? edge : drawResidue(random, modulus), b, w };
        },
        specification: {
          assume,
          holds({ a, b, w }, { sum, diff }) {
            const wide = (word: Signal): Signal => zeroExtend(word, 2 * a.width + 2);
            const negated = subtract(constant(a.width + 1, modulus), concat(LOW, b));
            const [plus, minus] = inverse
              ? [add(wide(a), wide(b)), multiply(add(wide(a), wide(negated)), w)]
              : [b, negated].map((factor) => add(wide(a), wide(multiply(factor, w))));
            return and(isResidueOf(sum, plus, modulus), isResidueOf(diff, minus, modulus));
          },
          balances({ a, b, w }, { sum, diff }) {
            const twiddled = (amounts: Amount[]): Amount[] => multiplied(amounts, [amount(w)]);
            const [plus, minus] = inverse
              ? [[amount(a), amount(b)], twiddled([amount(a), amount(b, -1)])]
              : [1, -1].map((sign) => [amount(a), ...twiddled([amount(b, sign)])]);
            return [residueBalance(sum, plus, modulus), residueBalance(diff, minus, modulus)];
          },
        },
      },
    });
  },
  design: ({ modulus, inverse }) => ({
    kind: "feed-forward",
    circuit({ a, b, w }) {
      const twiddled = (value: Signal): Signal => placeUnit(modMulUnit, { modulus }, { a: value, b: w }).y;
      const other = inverse ? b : twiddled(b);
      const [sum, difference] = [LOW, HIGH].map((subtracts) => modularSum(a, other, subtracts, modulusOf(modulus)));
      return { sum, diff: inverse ? twiddled(difference) : difference };
    },
  }),
  sweep: [{ modulus: "ml-kem" }, { modulus: "257", inverse: true, stages: 3 }],
});
