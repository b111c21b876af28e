import * as z from "zod";
import { bcd } from "../../formats/bcd.js";
import { bcdAdd } from "../../models/bcd.js";
import { drawBcdAddends } from "../../models/stimuli/bcd.js";
import { LOW } from "../../netlist/index.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { choiceOption, LINEAR_WIDTH_LIMIT } from "../../unit/options.js";
import { bcdWidthOption } from "./bcd-options.js";
import { bcdSum } from "./specifications.js";
import { ADDER_PAPER, speculativeAdder } from "./speculative-adder.js";

const NETWORKS = ["kogge-stone", "sklansky", "brent-kung", "han-carlson"] as const;

export const bcdAddUnit = defineUnit({
  name: "bcd-add",
  summary: "BCD adder and subtracter, conditional speculative",
  options: {
    width: bcdWidthOption(LINEAR_WIDTH_LIMIT),
    arch: choiceOption(NETWORKS, "the carry network over the digits"),
    sub: z.boolean().default(true).describe("leave out the input sub, for an adder only, as in the paper"),
  },
  contract: ({ width, sub: subtracts }) =>
    defineContract({
      description: `{cout, y} = a + ${subtracts ? "(sub ? nines' complement of b : b)" : "b"} + cin, in ${width / 4}-digit BCD.`,
      inputs: [
        { name: "a", width, format: bcd, meaning: "first operand" },
        { name: "b", width, format: bcd, meaning: "second operand" },
        { name: "cin", width: 1, default: 0n, meaning: subtracts ? "carry in; 1 with sub for a - b" : "carry in" },
        ...(subtracts
          ? [{ name: "sub" as const, width: 1, default: 0n, meaning: "add the nines' complement of b" }]
          : []),
      ],
      outputs: [
        { name: "y", width, format: bcd, meaning: "the sum's digits" },
        { name: "cout", width: 1, meaning: subtracts ? "carry out; after a - b, 1 if a >= b" : "carry out" },
      ],
      model: {
        specification: bcdSum,
        expect: ({ a, b, cin, sub }) => bcdAdd(width / 4, a, b, cin, sub === 1n),
        draw: (random) => drawBcdAddends(random, width),
      },
    }),
  design: ({ arch, sub: subtracts }) => ({
    kind: "feed-forward",
    papers: [ADDER_PAPER],
    departures: subtracts
      ? ["The paper only adds; subtraction takes the nines' complement of b before the conditional +6."]
      : [],
    circuit: ({ a, b, cin, sub = LOW }) => speculativeAdder(arch, a, b, cin, sub),
  }),
  sweep: [
    { width: 64 },
    { width: 20, sub: false },
    ...NETWORKS.map((arch, index) => ({ width: 4 + 12 * index, arch, stages: index })),
    { width: 12, device: "ice40-hx", stages: 2 },
  ],
});
