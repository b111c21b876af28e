// The arithmetic of RISC-V's F and D extensions: a pipeline, and beside it a divider whose results rejoin it.

import * as z from "zod";
import { delayLine } from "../../../blocks/control/iteration.js";
import { skidBuffer } from "../../../blocks/stream/skid-buffer.js";
import { lower } from "../../../compile/lower/lower.js";
import { pipelined, pipelinedForPeriod } from "../../../compile/pipeline/plans.js";
import { longestDelay } from "../../../compile/timing/paths.js";
import {
  FPU_OPERATION_WIDTH,
  fpuOperationFormat,
  fpuOperations,
  fpuRegisterFormat,
} from "../../../formats/riscv-float.js";
import { fpuResult } from "../../../models/riscv-float.js";
import { drawInstruction } from "../../../models/stimuli/riscv-float.js";
import { withTarget } from "../../../netlist/draft.js";
import type { Module, Signals } from "../../../netlist/index.js";
import { and, controlRegister, instantiate, not, or, wire } from "../../../netlist/index.js";
import { targetFor } from "../../../targets/index.js";
import { clockOf } from "../../../unit/clock.js";
import type { NamedContract } from "../../../unit/define.js";
import { defineUnit } from "../../../unit/define.js";
import { widthsOf } from "../../../unit/native-core.js";
import { MOST_STAGES } from "../../../unit/options.js";
import type { OptionsOf, Port, StreamDesign } from "../../../unit/unit.js";
import { refuseOption } from "../../../unit/usage-error.js";
import { formatOf } from "../../float-options.js";
import { flagsOutput, roundingPorts, roundingRules, SUM_RULES } from "../contract.js";
import { resultRow } from "../word-formats.js";
import { datapathModule } from "./datapath.js";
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

interface Parts {
  divider: Module;
  pipeline: Module;
  stages: number;
}

function partsFor(options: FpuOptions): Parts {
  return withTarget(targetFor(options), () => {
    const precisions = new Precisions(options.width);
    const divider = dividerModule(precisions);
    const {
      busy: _,
      done,
      ...quotient
    } = Object.fromEntries(divider.outputs.map(({ name, signal }) => [name, signal.width]));
    const datapath = datapathModule(precisions, { ...widthsOf(inputsFor(options.width)), divided: done, ...quotient });
    const { stages, registerInputs } = options;
    const settings = { registerInputs, enable: true };
    const clock = clockOf(options);
    if (!clock) return { divider, pipeline: pipelined(datapath, { ...settings, stages }), stages };
    const dividerPeriod = longestDelay(lower(divider));
    if (dividerPeriod > clock.period) clock.refuse(dividerPeriod, "A step of the divider sets that limit.");
    const timed = pipelinedForPeriod(datapath, { ...settings, period: clock.period, mostStages: MOST_STAGES });
    return "module" in timed
      ? { divider, pipeline: timed.module, stages: timed.stages }
      : clock.refuse(timed.leastPeriod);
  });
}

/** The ranks move unless a stalled result has filled the skid buffer. */
function fpuCircuit(width: number, { divider, pipeline }: Parts, ranks: number, stream: Signals): Signals {
  const { in_valid, out_ready, ...operands } = stream;
  const { op, c: _, ...dividerOperands } = operands;
  const is = decoderOf(width, op);
  const skid = skidBuffer();
  const enable = skid.ready;
  const start = wire("start", 1);
  const { busy, done, ...quotient } = instantiate(
    divider,
    { start, divides: is("fdiv"), ...dividerOperands },
    "divider",
  );
  const waiting = controlRegister("quotient_waiting");
  const divided = or(done, waiting).named("quotient_ready");
  waiting.set(and(divided, not(enable)));
  const isFree = not(or(busy, divided)).named("divider_free");
  const [offered, isSlow] = [and(in_valid, isFree).named("offered"), is("fdiv", "fsqrt").named("needs_divider")];
  start.drive(and(offered, enable, isSlow));
  const results = instantiate(
    pipeline,
    { ...(ranks > 0 && { en: enable }), ...operands, divided, ...quotient },
    "datapath",
  );
  const valid = delayLine("occupied", or(divided, and(offered, not(isSlow))), ranks, { enable, reset: 0 });
  return { in_ready: and(enable, isFree), ...skid.offer(valid, results, out_ready) };
}

function fpuDesign(options: FpuOptions): StreamDesign {
  // Only a clock makes the number of ranks depend on what building finds.
  const timed = options.frequency === undefined ? undefined : partsFor(options);
  const ranks = (timed ?? options).stages + Number(options.registerInputs);
  const slowest = dividerLatency(formatOf(options));
  return {
    kind: "stream",
    usesStages: true,
    latency: { min: ranks, max: slowest + ranks },
    interval: { min: 1, max: slowest + 1 },
    capacity: ranks + 2,
    circuit: (ports) => fpuCircuit(options.width, timed ?? partsFor(options), ranks, ports),
  };
}

export const fpuUnit = defineUnit({
  name: "fpu",
  summary: "RISC-V floating-point unit, for RV32F or RV64FD",
  options: fpuOptions,
  presets: ({ stages, frequency, targetDelay, flush, tagWidth }) => ({
    ...(stages === undefined && frequency === undefined && targetDelay === undefined && { stages: DEFAULT_STAGES }),
    ...((flush || Boolean(tagWidth)) && { interface: "stream" }),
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
