// The arithmetic of RISC-V's F and D extensions: a pipeline, and beside it a divider whose results rejoin it.

import * as z from "zod";
import { pipelineOf } from "../../../blocks/stream/pipeline.js";
import { skidBuffer } from "../../../blocks/stream/skid-buffer.js";
import type { Row } from "../../../formats/number-format.js";
import {
  FPU_OPERATION_WIDTH,
  FPU_OPERATIONS,
  fpuOperationFormat,
  fpuOperations,
  fpuRegisterFormat,
} from "../../../formats/riscv-float.js";
import { mask } from "../../../math/bits.js";
import { mapValues } from "../../../math/lists.js";
import { fpuResult } from "../../../models/riscv-float.js";
import { drawInstruction } from "../../../models/stimuli/riscv-float.js";
import type { Signals } from "../../../netlist/index.js";
import {
  and,
  controlRegister,
  gated,
  HIGH,
  instantiate,
  LOW,
  mux,
  not,
  or,
  registered,
  type Signal,
  wire,
} from "../../../netlist/index.js";
import type { NamedContract } from "../../../unit/define.js";
import { defineUnit } from "../../../unit/define.js";
import { flagOption } from "../../../unit/options.js";
import type { OptionsOf, Port, StreamDesign } from "../../../unit/unit.js";
import { refuseOption } from "../../../unit/usage-error.js";
import { formatOf } from "../../float-options.js";
import { flagsOutput, roundingPorts, roundingRules, SUM_RULES } from "../contract.js";
import { resultRow } from "../word-formats.js";
import { datapathCircuit } from "./datapath.js";
import { absentQuotient, type DividerRadix, dividerLatency, dividerModule } from "./divider.js";
import { decoderOf, Precisions } from "./operands.js";

const DEFAULT_STAGES = 3;

const fpuOptions = {
  width: z.literal([32, 64]).describe("32 for RV32F; 64 for RV64F and D, with the input fmt"),
  divide: z.boolean().default(true).describe("leave out the divider; fdiv and fsqrt then give a NaN, as invalid"),
  outOfOrder: flagOption("let other operations pass a division or a square root; their tags tell the results apart"),
};
type FpuOptions = OptionsOf<typeof fpuOptions>;

function inputsFor(width: number): Port[] {
  const [operand, float] = (["from", "float"] as const).map((role) => ({
    width,
    format: fpuRegisterFormat(width, role),
  }));
  return [
    { name: "op", width: FPU_OPERATION_WIDTH, format: fpuOperationFormat(width), meaning: "the operation" },
    ...(width === 64 ? [{ name: "fmt", width: 1, meaning: "0: single, NaN-boxed; 1: double", default: 0n }] : []),
    { name: "a", ...operand, meaning: "rs1, a float or an integer" },
    { name: "b", ...float, meaning: "rs2", default: 0n },
    { name: "c", ...float, meaning: "rs3", default: 0n },
    ...roundingPorts(),
  ];
}

const needsDivider = ({ op }: Row): boolean => ["fdiv", "fsqrt"].includes(FPU_OPERATIONS[Number(op)]);

function dividerRule({ divide, outOfOrder }: FpuOptions): string {
  if (!divide) return "There is no divider: fdiv and fsqrt give the canonical NaN and raise invalid.";
  return outOfOrder
    ? "While a division or a square root is under way, other operations are taken and pass it; out_tag tells the results apart. A second one waits, so in_ready depends on in_valid and op."
    : "While a division or a square root is under way, no other operation is taken.";
}

function fpuContract(options: FpuOptions): NamedContract<"op" | "fmt" | "a" | "b" | "c" | "rm", "y" | "flags"> {
  const { width, divide, outOfOrder } = options;
  const zero = (fmt?: bigint): bigint => (width === 64 && !fmt ? mask(32) << 32n : 0n);
  // Without a divider, the result is that of 0 / 0.
  const performed = (inputs: Row): Row =>
    divide || !needsDivider(inputs)
      ? inputs
      : { ...inputs, op: BigInt(FPU_OPERATIONS.indexOf("fdiv")), a: zero(inputs.fmt), b: zero(inputs.fmt) };
  const codes = fpuOperations(width).map((name, code) => `${code} ${name}`);
  const boxing =
    "A single result has 32 ones above it, and a single operand without them is the canonical NaN. A 32-bit integer result is sign-extended.";
  return {
    description: `The arithmetic of RISC-V's ${width === 64 ? "F and D extensions on RV64" : "F extension on RV32"}; ${outOfOrder ? "results carry their tags" : "results keep their order"}.`,
    rules: [
      `The operations are ${codes.join(", ")}. In a conversion's name the result comes first, and f is the float.`,
      "rm must be 0 to 4: the processor resolves the dynamic mode, and accumulates the flags.",
      dividerRule(options),
      ...(width === 64 ? [boxing] : []),
      ...roundingRules({}),
      ...SUM_RULES,
    ],
    inputs: inputsFor(width),
    outputs: [
      { name: "y", width, format: fpuRegisterFormat(width, "to"), meaning: "rd, a float or an integer" },
      flagsOutput("16 invalid, 8 divide by zero, 4 overflow, 2 underflow, 1 inexact, as in fflags"),
    ],
    isOvertaken: outOfOrder ? needsDivider : undefined,
    model: {
      expect: (inputs) => resultRow(fpuResult(width, performed(inputs))),
      draw: (random) => drawInstruction(width, random),
    },
  };
}

interface Division {
  /** Whether the operation on offer can be taken, if the pipeline moves. */
  takes: Signal;
  /** Whether something enters the pipeline. */
  issues: Signal;
  /** What the datapath reads beside the operands, or in place of their tag. */
  words: Signals;
}

/** The divider works beside the pipeline. Its result takes an operation's turn to be rounded there. */
function division(
  options: FpuOptions,
  radix: DividerRadix,
  en: Signal,
  { in_valid, in_tag, op, c: _, ...operands }: Signals,
): Division {
  const is = decoderOf(options.width, op);
  const isSlow = is("fdiv", "fsqrt").named("needs_divider");
  const start = wire("start", 1);
  const { busy, done, ...quotient } = instantiate(
    dividerModule(new Precisions(options.width), radix),
    { start, divides: is("fdiv"), ...mapValues(operands, (word, name) => gated(isSlow, word).named(`slow_${name}`)) },
    "divider",
  );
  const waiting = controlRegister("quotient_waiting");
  const divided = or(done, waiting).named("quotient_ready");
  waiting.set(and(divided, not(en)));

  const isInTheWay = options.outOfOrder ? and(busy, in_valid, isSlow) : busy;
  const takes = not(or(isInTheWay, divided)).named("divider_free");
  const offered = and(in_valid, takes).named("offered");
  start.drive(and(offered, en, isSlow));
  const tag = in_tag && { tag: mux(divided, registered("quotient_tag", in_tag, { enable: start }), in_tag) };
  return {
    takes,
    issues: or(divided, and(offered, not(isSlow))).named("issues"),
    words: { divided, ...quotient, ...tag },
  };
}

/** The pipeline moves unless a stalled result has filled the skid buffer. */
function fpuCircuit(options: FpuOptions, radix: DividerRadix, { out_ready, ...given }: Signals): Signals {
  const precisions = new Precisions(options.width);
  const skid = skidBuffer();
  const en = skid.ready;
  const { in_valid, in_tag: _, ...operands } = given;
  const { takes, issues, words } = options.divide
    ? division(options, radix, en, given)
    : { takes: HIGH, issues: in_valid, words: {} };

  const { out_valid, ...results } = pipelineOf(
    ["datapath", `Carries out one operation in each clock${options.divide ? ", or rounds the divider's result" : ""}.`],
    { en, in_valid: issues, ...operands, ...words },
    {},
    ({ tag, ...ports }) => {
      const absent = { ...absentQuotient(precisions.wide), divided: LOW, mode: ports.rm, format: ports.fmt };
      return { ...datapathCircuit(precisions, { ...absent, ...ports }), ...(tag && { out_tag: tag }) };
    },
  );
  return { in_ready: and(en, takes), ...skid.offer(out_valid, results, out_ready) };
}

function fpuDesign(options: FpuOptions, radix: DividerRadix = 4): StreamDesign {
  const slowest = options.divide ? dividerLatency(formatOf(options), radix) : 0;
  return {
    kind: "stream",
    addsPipeline: true,
    latency: { min: 0, max: slowest },
    interval: { min: 1, max: slowest + 1 },
    capacity: options.divide ? 2 : 1,
    circuit: (ports) => fpuCircuit(options, radix, ports),
    withShorterPaths: options.divide && radix === 4 ? () => fpuDesign(options, 2) : undefined,
  };
}

export const fpuUnit = defineUnit({
  name: "fpu",
  summary: "RISC-V floating-point unit, for RV32F or RV64FD",
  options: fpuOptions,
  presets: ({ stages, frequency, targetDelay, flush, tagWidth, interface: asked }) => ({
    ...(stages === undefined && frequency === undefined && targetDelay === undefined && { stages: DEFAULT_STAGES }),
    ...((flush || Boolean(tagWidth)) && asked !== "axis" && { interface: "stream" }),
  }),
  resolve(options) {
    if (!options.enable)
      refuseOption("noEnable", "the unit is a stream, which stalls its pipeline through the enable.");
    if (options.outOfOrder && !options.divide)
      refuseOption("outOfOrder", "only a division is passed, and --no-divide has none.");
    if (options.outOfOrder && options.tagWidth === 0)
      refuseOption("outOfOrder", "tags tell its results apart; give --tag-width.");
    return options;
  },
  contract: fpuContract,
  design: (options) => fpuDesign(options),
  sweep: [
    { width: 32, target: "fpga" },
    { width: 64, target: "fpga", stages: 0, flush: true },
    { width: 32, target: "fpga", stages: 1, outOfOrder: true, tagWidth: 3, interface: "stream" },
    { width: 32, target: "fpga", stages: 1, divide: false, interface: "stream" },
  ],
});
