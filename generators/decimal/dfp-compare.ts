import { Fixed } from "../../blocks/fixed/fixed.js";
import { orderOf } from "../../blocks/integer/comparator.js";
import { barrelLeft } from "../../blocks/integer/shifters.js";
import type { Decimal, DecimalFormat } from "../../formats/decimal-encoding.js";
import { decodeDecimal } from "../../formats/decimal-encoding.js";
import { decTestSuite } from "../../formats/dectest.js";
import { exceptionFlags, FLAGS_WIDTH } from "../../formats/ieee-ports.js";
import type { Row } from "../../formats/number-format.js";
import { widthFor } from "../../math/bits.js";
import { mapValues } from "../../math/lists.js";
import { compareDecimals } from "../../models/decimal-float.js";
import { drawDecimalComparison } from "../../models/stimuli/decimal-operations.js";
import type { Signals } from "../../netlist/index.js";
import { and, block, concat, gated, isZero, not, or, resize, type Signal, xor, zeros } from "../../netlist/index.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { flagPort } from "../../unit/unit.js";
import { leadingZeroDigits } from "./alignment.js";
import { decimalFormatOf, decimalOptions, decimalPort, drawDecimalOperands, formatInWords } from "./dfp-contract.js";
import type { Unpacked } from "./packing.js";
import { unpack } from "./packing.js";

/** A word whose binary order is that of the magnitudes: the class, the leading digit's exponent, and the digits from it on. */
function sortKey({ digits }: DecimalFormat, { exponent, coefficient, special }: Unpacked, name: string): Signal {
  return block(
    `normalise_${name}`,
    "Moves the leading digit to the top, so that all members of a cohort become one word.",
    () => {
      const room = leadingZeroDigits(coefficient);
      const shift = resize(room.count, widthFor(digits - 1));
      const leading = Fixed.of(exponent)
        .minus(Fixed.of(room.count).within(0n, BigInt(digits)))
        .plus(digits)
        .word();
      const scale = gated(not(or(room.isZero, special)), leading).named(`${name}_scale`);
      return concat(special, scale, barrelLeft(gated(not(special), coefficient), shift, 4).named(`${name}_digits`));
    },
  );
}

function comparator(format: DecimalFormat, inputs: Signals): Signals {
  const [a, b] = ["a", "b"].map((name) => unpack(format, inputs[name], name));
  const [keyOfA, keyOfB] = [sortKey(format, a, "a"), sortKey(format, b, "b")];
  const size = block("compare", "Compares the two magnitudes.", () => orderOf(keyOfA, keyOfB));
  const unordered = or(a.nan, b.nan).named("unordered");
  const opposed = xor(a.sign, b.sign).named("opposed");
  const same = and(size.equal, or(not(opposed), isZero(a.coefficient))).named("same");
  const below = xor(a.sign, and(not(opposed), size.less)).named("below");
  const differs = not(or(unordered, same)).named("differs");
  const invalid = or(a.signaling, b.signaling, and(inputs.signaling, unordered)).named("invalid");
  return {
    lt: and(differs, below),
    eq: and(not(unordered), same),
    gt: and(differs, not(below)),
    flags: concat(invalid, zeros(FLAGS_WIDTH - 1)),
  };
}

/** For the sign of a - b, which a NaN leaves undefined. */
function orderRow(order?: number): Record<"lt" | "eq" | "gt", bigint> {
  return { lt: BigInt(order === -1), eq: BigInt(order === 0), gt: BigInt(order === 1) };
}

export const dfpCompareUnit = defineUnit({
  name: "dfp-compare",
  summary: "IEEE 754 decimal comparator",
  options: decimalOptions,
  contract(options) {
    const format = decimalFormatOf(options);
    const outputs = ({ kind, negative, coefficient }: Decimal): Row =>
      orderRow(kind === "finite" ? (negative ? -1 : 1) * Number(coefficient) : undefined);
    const operations = mapValues({ compare: 0n, comparesig: 1n }, (signaling) => ({
      operands: ["a", "b"],
      modes: { signaling },
      outputs,
    }));
    return defineContract({
      description: `Whether a is less than, equal to or greater than b, in ${formatInWords(format)}.`,
      rules: [
        "Numbers are compared by value, so 1.0 equals 1.00, and -0 equals +0.",
        "Beside a NaN, lt, eq and gt are all 0. A signalling NaN raises invalid, and while signaling is 1, so does a quiet one.",
      ],
      inputs: [
        decimalPort(format, "a", "first operand"),
        decimalPort(format, "b", "second operand"),
        { ...flagPort("signaling", "1: any NaN raises invalid"), default: 0n },
      ],
      outputs: [
        flagPort("lt", "a < b"),
        flagPort("eq", "a = b"),
        flagPort("gt", "a > b"),
        { name: "flags", width: FLAGS_WIDTH, format: exceptionFlags, meaning: "16 invalid" },
      ],
      suite: decTestSuite(format, operations, false),
      model: {
        expect({ a, b, signaling }) {
          const { order, flags } = compareDecimals(
            [a, b].map((bits) => decodeDecimal(format, bits)),
            signaling === 1n,
          );
          return { ...orderRow(order), flags };
        },
        draw: drawDecimalOperands(format, drawDecimalComparison),
      },
    });
  },
  design: (options) => ({ kind: "feed-forward", circuit: (inputs) => comparator(decimalFormatOf(options), inputs) }),
  sweep: [{ width: 32 }, { width: 32, encoding: "bid", stages: 1, target: "fpga" }],
});
