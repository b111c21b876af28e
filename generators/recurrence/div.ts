import { negatedIf } from "../../blocks/integer/negate.js";
import { SRT_SCHEMES } from "../../blocks/recurrence/srt-step.js";
import { divideUnsigned } from "../../blocks/redundant/divider-array.js";
import { eitherSign, integerFormat, integerOf } from "../../formats/integers.js";
import { mask } from "../../math/bits.js";
import { drawDivision, type MagnitudeSource } from "../../models/stimuli/integers.js";
import { mux } from "../../netlist/index.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { choiceOption, flagOption, integerOption, LINEAR_WIDTH_LIMIT } from "../../unit/options.js";
import type { Design, OperationModel } from "../../unit/unit.js";
import { checkedUnroll, unrollOption } from "../../unit/unroll.js";
import { refuseOption } from "../../unit/usage-error.js";
import { BINARY_CODED, KAWAHITO, KUMAZAWA, NISHIMOTO } from "../papers.js";
import type { DividerOptions } from "./div-signs.js";
import { magnitudes, signedness, signedQuotient } from "./div-signs.js";
import { restoringDivider } from "./restoring-divider.js";
import { divisionSpecification } from "./specification.js";
import { divisionSteps } from "./srt-datapath.js";
import { srtDivider } from "./srt-divider.js";
import { rareTableEntries } from "./srt-stimuli.js";

const WIDEST_ARRAY = 256;

function divisionModel({ width, signed, runtimeSign }: DividerOptions, aimed?: MagnitudeSource): OperationModel {
  const cut = (value: bigint): bigint => BigInt.asUintN(width, value);
  return {
    expect(row) {
      const [a, b] = [row.a, row.b].map((bits) => integerOf(bits, width, signed || row.is_signed === 1n));
      return b === 0n ? { q: mask(width), r: row.a } : { q: cut(a / b), r: cut(a % b) };
    },
    specification: divisionSpecification(signed),
    draw(random) {
      if (!runtimeSign) return drawDivision(random, width, signed, aimed);
      const isSigned = random.chance(0.5);
      return { ...drawDivision(random, width, isSigned, aimed), is_signed: BigInt(isSigned) };
    },
  };
}

function arrayDivider(signed: boolean): Design {
  return {
    kind: "feed-forward",
    papers: [KAWAHITO],
    departures: [BINARY_CODED],
    circuit(inputs) {
      const { a, b } = inputs;
      const { dividend, divisor, signs } = magnitudes(a, b, signedness(inputs, signed));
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
      ["srt4-max", "srt4-tripler", "srt4", "srt2", "sd4", "restoring"],
      "radix 4 with digits -3..3 (in two rows, or one with 3d in a register) or -2..2, radix 2, the signed-digit array, or long division, which is the smallest",
    ),
    signed: flagOption("operands and results are two's complement"),
    unroll: unrollOption,
    runtimeSign: flagOption("add the input is_signed, which says how to read the operands"),
    earlyExit: flagOption("take clocks only for the quotient's significant digits"),
  },
  resolve(options) {
    const { arch, width, unroll } = options;
    if (options.signed && options.runtimeSign) refuseOption("runtimeSign", "give either it or --signed.");
    if (options.earlyExit && (arch === "sd4" || unroll === "full"))
      refuseOption("earlyExit", "a fully unrolled divider has no clocks to save; leave the option out.");
    if (arch !== "sd4") {
      const steps = arch === "restoring" ? width : divisionSteps(SRT_SCHEMES[arch], width);
      return { ...options, unroll: checkedUnroll(unroll, steps, width) };
    }
    if ((unroll ?? "full") !== "full")
      refuseOption("unroll", "sd4 is an array, and always full; leave the option out.");
    if (width > WIDEST_ARRAY) refuseOption("width", `sd4 takes at most ${WIDEST_ARRAY} bits; choose another --arch.`);
    return { ...options, unroll: "full" };
  },
  contract(options) {
    const { arch, width, signed, runtimeSign } = options;
    const format = runtimeSign ? eitherSign : integerFormat(signed);
    const maySign = signed || runtimeSign;
    return defineContract({
      description: `q = a / b, rounded toward zero, and r = a - q * b, on ${format.name} ${width}-bit integers.`,
      rules: [
        "For b = 0, q is all ones and r = a.",
        ...(maySign ? ["The most negative number divided by -1 wraps: q = a and r = 0."] : []),
      ],
      inputs: [
        { name: "a", width, format, meaning: "dividend" },
        { name: "b", width, format, meaning: "divisor" },
        ...(runtimeSign
          ? [{ name: "is_signed" as const, width: 1, meaning: "1: all four words are two's complement", default: 0n }]
          : []),
      ],
      outputs: [
        { name: "q", width, format, meaning: "quotient; all ones for b = 0" },
        { name: "r", width, format, meaning: maySign ? "remainder, with the sign of a" : "remainder" },
      ],
      model: divisionModel(
        options,
        arch === "sd4" || arch === "restoring" ? undefined : rareTableEntries(SRT_SCHEMES[arch]),
      ),
    });
  },
  design(options) {
    const { arch, signed } = options;
    if (arch === "sd4") return arrayDivider(signed);
    if (arch === "restoring") return restoringDivider(options);
    const design = srtDivider(SRT_SCHEMES[arch], options);
    if (arch === "srt4" || arch === "srt2") return { ...design, papers: [KUMAZAWA] };
    return {
      ...design,
      papers: [NISHIMOTO, KUMAZAWA],
      departures: [
        "The selection table is derived and proved at generation, on the paper's inputs; it need not be the printed one.",
        "Normalisation, signs and the final correction, which the paper leaves out, are added.",
        ...(arch === "srt4-tripler"
          ? [
              "The tripler is the divider's own, not a multiplier's, and a complement's +1 enters by the row's free carry, not by a second row.",
            ]
          : []),
        ...(design.departures ?? []),
      ],
    };
  },
  sweep: [
    { width: 16 },
    { width: 7, signed: true, unroll: 2, target: "fpga" },
    { width: 9, arch: "srt4", unroll: "full", stages: 2 },
    { width: 6, arch: "sd4", signed: true },
    { width: 1, arch: "srt4" },
    { width: 12, runtimeSign: true, earlyExit: true, interface: "stream", flush: true },
    { width: 8, arch: "restoring", runtimeSign: true },
    { width: 10, arch: "restoring", earlyExit: true, unroll: 3 },
    { width: 5, arch: "srt2", signed: true },
    { width: 11, arch: "srt4-tripler" },
    { width: 8, arch: "srt4-tripler", signed: true, unroll: 2 },
  ],
});
