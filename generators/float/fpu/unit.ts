// The arithmetic of RISC-V's F and D extensions: a pipeline, and beside it a divider whose results rejoin it.

import * as z from "zod";
import { pipelineOf } from "../../../blocks/stream/pipeline.js";
import { skidBuffer } from "../../../blocks/stream/skid-buffer.js";
import {
  FPU_OPERATION_WIDTH,
  fpuOperationFormat,
  fpuOperations,
  fpuRegisterFormat,
} from "../../../formats/riscv-float.js";
import { mapValues } from "../../../math/lists.js";
import { fpuResult } from "../../../models/riscv-float.js";
import { drawInstruction } from "../../../models/stimuli/riscv-float.js";
import type { Signals } from "../../../netlist/index.js";
import { and, controlRegister, gated, instantiate, not, or, wire } from "../../../netlist/index.js";
import type { NamedContract } from "../../../unit/define.js";
import { defineUnit } from "../../../unit/define.js";
import type { OptionsOf, Port, StreamDesign } from "../../../unit/unit.js";
import { refuseOption } from "../../../unit/usage-error.js";
import { formatOf } from "../../float-options.js";
import { flagsOutput, roundingPorts, roundingRules, SUM_RULES } from "../contract.js";
import { resultRow } from "../word-formats.js";
import { datapathCircuit } from "./datapath.js";
import { dividerLatency, dividerModule } from "./divider.js";
import { decoderOf, Precisions } from "./operands.js";

const DEFAULT_STAGES = 3;

const fpuOptions = { width: z.literal([32, 64]).describe("32 for RV32F; 64 for RV64F and D, with the input fmt") };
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

function fpuContract({ width }: FpuOptions): NamedContract<"op" | "fmt" | "a" | "b" | "c" | "rm", "y" | "flags"> {
  const codes = fpuOperations(width).map((name, code) => `${code} ${name}`);
  const boxing =
    "A single result has 32 ones above it, and a single operand without them is the canonical NaN. A 32-bit integer result is sign-extended.";
  return {
    description: `The arithmetic of RISC-V's ${width === 64 ? "F and D extensions on RV64" : "F extension on RV32"}; results keep their order.`,
    rules: [
      `The operations are ${codes.join(", ")}. In a conversion's name the result comes first, and f is the float.`,
      "rm must be 0 to 4: the processor resolves the dynamic mode, and accumulates the flags.",
      "While a division or a square root is under way, no other operation is taken.",
      ...(width === 64 ? [boxing] : []),
      ...roundingRules({}),
      ...SUM_RULES,
    ],
    inputs: inputsFor(width),
    outputs: [
      { name: "y", width, format: fpuRegisterFormat(width, "to"), meaning: "rd, a float or an integer" },
      flagsOutput("16 invalid, 8 divide by zero, 4 overflow, 2 underflow, 1 inexact, as in fflags"),
    ],
    model: {
      expect: (inputs) => resultRow(fpuResult(width, inputs)),
      draw: (random) => drawInstruction(width, random),
    },
  };
}

/** The pipeline moves unless a stalled result has filled the skid buffer. */
function fpuCircuit(width: number, { in_valid, out_ready, ...operands }: Signals): Signals {
  const precisions = new Precisions(width);
  const is = decoderOf(width, operands.op);
  const isSlow = is("fdiv", "fsqrt").named("needs_divider");
  const skid = skidBuffer();
  const en = skid.ready;
  const start = wire("start", 1);
  const { op: _, c: __, ...dividerOperands } = operands;
  const { busy, done, ...quotient } = instantiate(
    dividerModule(precisions),
    {
      start,
      divides: is("fdiv"),
      ...mapValues(dividerOperands, (word, name) => gated(isSlow, word).named(`slow_${name}`)),
    },
    "divider",
  );
  const waiting = controlRegister("quotient_waiting");
  const divided = or(done, waiting).named("quotient_ready");
  waiting.set(and(divided, not(en)));
  const isFree = not(or(busy, divided)).named("divider_free");
  const offered = and(in_valid, isFree).named("offered");
  start.drive(and(offered, en, isSlow));
  const { out_valid, ...results } = pipelineOf(
    ["datapath", "Carries out one operation in each clock, or rounds the divider's result."],
    { en, in_valid: or(divided, and(offered, not(isSlow))).named("issues"), ...operands, divided, ...quotient },
    {},
    (ports) => datapathCircuit(precisions, ports),
  );
  return { in_ready: and(en, isFree), ...skid.offer(out_valid, results, out_ready) };
}

function fpuDesign(options: FpuOptions): StreamDesign {
  const slowest = dividerLatency(formatOf(options));
  return {
    kind: "stream",
    addsPipeline: true,
    latency: { min: 0, max: slowest },
    interval: { min: 1, max: slowest + 1 },
    capacity: 2,
    circuit: (ports) => fpuCircuit(options.width, ports),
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
  resolve: (options) =>
    options.enable
      ? options
      : refuseOption("noEnable", "the unit is a stream, which stalls its pipeline through the enable."),
  contract: fpuContract,
  design: fpuDesign,
  sweep: [
    { width: 32, target: "fpga" },
    { width: 64, target: "fpga", stages: 0, flush: true },
  ],
});
