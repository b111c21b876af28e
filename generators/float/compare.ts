// IEEE 754's comparison.

import { unpackFloat } from "../../blocks/float/unpack.js";
import { orderOf } from "../../blocks/integer/comparator.js";
import { floatPortFormat, formatName } from "../../formats/binary-float-text.js";
import { FLAGS_WIDTH } from "../../formats/ieee-ports.js";
import { floatOrder } from "../../models/binary-float.js";
import { drawAddends } from "../../models/stimuli/float-sums.js";
import { and, block, concat, not, or, resize, xor, zeros } from "../../netlist/index.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { resultsAre } from "../../unit/specification.js";
import { flagPort } from "../../unit/unit.js";
import { formatOf, formatOptions, resolveFormat } from "../float-options.js";
import { flagsOutput } from "./contract.js";
import { statedOrder } from "./specification/arithmetic.js";
import { statedFloat } from "./specification/rounding.js";

export const fpCompareUnit = defineUnit({
  name: "fp-compare",
  summary: "IEEE 754 binary comparison, quiet or signalling",
  options: formatOptions,
  resolve: resolveFormat,
  contract(options) {
    const format = formatOf(options);
    const number = { width: format.width, format: floatPortFormat(format) };
    return defineContract({
      description: `Compares a with b, in ${formatName(format)}.`,
      rules: [
        "Beside a NaN, lt, eq and gt are all 0. The two zeros are equal.",
        "Invalid is raised by a signalling NaN, and with signaling by any NaN.",
      ],
      inputs: [
        { name: "a", ...number, meaning: "first operand" },
        { name: "b", ...number, meaning: "second operand" },
        { name: "signaling", width: 1, meaning: "1: a quiet NaN raises invalid too", default: 0n },
      ],
      outputs: [flagPort("lt", "a < b"), flagPort("eq", "a = b"), flagPort("gt", "a > b"), flagsOutput("16 invalid")],
      model: {
        expect: ({ a, b, signaling }) => floatOrder(format, a, b, signaling === 1n),
        specification: resultsAre(({ a, b, signaling }) =>
          statedOrder(statedFloat(format, a), statedFloat(format, b), signaling),
        ),
        draw(random) {
          const [a, b] = drawAddends(format, random);
          return { a, b };
        },
      },
    });
  },
  design: (options) => ({
    kind: "feed-forward",
    circuit(ports) {
      const format = formatOf(options);
      const [a, b] = [unpackFloat(format, ports.a, "a"), unpackFloat(format, ports.b, "b")];
      const sizes = block("magnitudes", "Compares the magnitudes.", () =>
        orderOf(resize(ports.a, format.width - 1), resize(ports.b, format.width - 1)),
      );
      const unordered = or(a.nan, b.nan).named("unordered");
      const opposed = xor(a.negative, b.negative).named("opposed");
      const same = or(and(a.zero, b.zero), and(not(opposed), sizes.equal)).named("same");
      const below = xor(a.negative, and(not(opposed), sizes.less)).named("below");
      const differ = not(or(unordered, same)).named("differ");
      return {
        lt: and(differ, below),
        eq: and(same, not(unordered)),
        gt: and(differ, not(below)),
        flags: concat(or(a.invalid, b.invalid, and(ports.signaling, unordered)), zeros(FLAGS_WIDTH - 1)),
      };
    },
  }),
  sweep: [{ width: 32 }, { width: 5, exponentBits: 2, stages: 1, target: "fpga" }],
});
