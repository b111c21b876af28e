import { divideUnsigned } from "../../blocks/redundant/divider-array.js";
import { integerFormat, integerOf } from "../../formats/integers.js";
import { mask } from "../../math/bits.js";
import { drawDivision } from "../../models/stimuli/integers.js";
import {
  add,
  allSet,
  and,
  equal,
  isZero,
  LOW,
  less,
  multiply,
  mux,
  or,
  resize,
  type Signal,
  type Signals,
  xnor,
} from "../../netlist/index.js";
import { choiceOption, flagOption, integerOption, LINEAR_WIDTH_LIMIT } from "../../unit/options.js";
import { type Design, defineUnit, type OperationModel } from "../../unit/unit.js";
import { refuseOption } from "../../unit/usage-error.js";
import { BINARY_CODED, KAWAHITO, KUMAZAWA, NISHIMOTO } from "../papers.js";
import { magnitudes, negatedIf, signedQuotient } from "./div-signs.js";
import { checkedUnroll, unrollOption } from "./iteration.js";
import { divisionSteps, srtDivider } from "./srt-divider.js";
import { SRT_SCHEMES } from "./srt-step.js";

const WIDEST_ARRAY = 256;

function isDivision(signed: boolean, { a, b }: Signals, { q, r }: Signals): Signal {
  const wide = (word: Signal): Signal => resize(word, 2 * a.width + 1, signed);
  const size = (word: Signal): Signal => negatedIf(signed ? word.msb : LOW, word);
  const recomposes = equal(add(wide(multiply(q, b, signed)), wide(r)), wide(a));
  const truncates = and(less(size(r), size(b)), ...(signed ? [or(isZero(r), xnor(r.msb, a.msb))] : []));
  const overflows = signed ? and(equal(a, 1n << BigInt(a.width - 1)), allSet(b)) : LOW;
  const ordinary = mux(overflows, and(equal(q, a), isZero(r)), and(recomposes, truncates));
  return mux(isZero(b), and(allSet(q), equal(r, a)), ordinary);
}

function divisionModel(width: number, signed: boolean): OperationModel {
  const cut = (value: bigint): bigint => BigInt.asUintN(width, value);
  return {
    expect(row) {
      const [a, b] = [row.a, row.b].map((bits) => integerOf(bits, width, signed));
      return b === 0n ? { q: mask(width), r: row.a } : { q: cut(a / b), r: cut(a % b) };
    },
    specification: { holds: (inputs, outputs) => isDivision(signed, inputs, outputs) },
    draw: (random) => drawDivision(random, width, signed),
  };
}

function arrayDivider(signed: boolean): Design {
  return {
    kind: "feed-forward",
    papers: [KAWAHITO],
    departures: [BINARY_CODED],
    circuit({ a, b }) {
      const { dividend, divisor, signs } = magnitudes(a, b, signed);
      const { q, r } = divideUnsigned(dividend, divisor);
      return { q: signedQuotient(signs, q), r: mux(signs.byZero, a, negatedIf(signs.negativeRemainder, r)) };
    },
  };
}

export const divUnit = defineUnit({
  name: "div",
  summary: "integer divider, by digit recurrence",
  options: {
    width: integerOption(1, LINEAR_WIDTH_LIMIT, "bits of each operand and result"),
    arch: choiceOption(
      ["srt4-max", "srt4", "srt2", "sd4"],
      "radix 4 with digits -3..3 or -2..2, radix 2, or the signed-digit array",
    ),
    signed: flagOption("operands and results are two's complement"),
    unroll: unrollOption,
  },
  resolve(options) {
    const { arch, width, unroll } = options;
    if (arch !== "sd4")
      return { ...options, unroll: checkedUnroll(unroll, divisionSteps(SRT_SCHEMES[arch], width), width) };
    if ((unroll ?? "full") !== "full")
      refuseOption("unroll", "sd4 is an array, and always full; leave the option out.");
    if (width > WIDEST_ARRAY) refuseOption("width", `sd4 takes at most ${WIDEST_ARRAY} bits; choose another --arch.`);
    return { ...options, unroll: "full" };
  },
  contract({ width, signed }) {
    const format = integerFormat(signed);
    return {
      description: `q = a / b, rounded toward zero, and r = a - q * b, on ${signed ? "signed" : "unsigned"} ${width}-bit integers.`,
      inputs: [
        { name: "a", width, format, meaning: "dividend" },
        { name: "b", width, format, meaning: "divisor" },
      ],
      outputs: [
        { name: "q", width, format, meaning: "quotient; all ones for b = 0" },
        { name: "r", width, format, meaning: signed ? "remainder, with the sign of a" : "remainder" },
      ],
      model: divisionModel(width, signed),
    };
  },
  design(options) {
    const { arch, signed } = options;
    if (arch === "sd4") return arrayDivider(signed);
    const design = srtDivider(SRT_SCHEMES[arch], options);
    if (arch !== "srt4-max") return { ...design, papers: [KUMAZAWA] };
    return {
      ...design,
      papers: [NISHIMOTO, KUMAZAWA],
      departures: [
        "The selection table is derived and proved at generation, on the paper's inputs; it need not be the printed one.",
        "Normalisation, signs and the final correction, which the paper leaves out, are added.",
      ],
    };
  },
  sweep: [
    { width: 16 },
    { width: 7, signed: true, unroll: 2, target: "fpga" },
    { width: 9, arch: "srt4", unroll: "full", stages: 2 },
    { width: 6, arch: "sd4", signed: true },
    { width: 1, arch: "srt4" },
    { width: 5, arch: "srt2", signed: true },
  ],
});
