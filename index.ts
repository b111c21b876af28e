// The public library. Everything exported here keeps working in later releases.
import type * as z from "zod";
import { type GeneratedCore, type GenerateSettings, generateCore } from "./flow/generate.js";
import { type CoreRequest, coreFor, type LooseRequest } from "./flow/request.js";
import { type RunResult, type RunSettings, runCore } from "./flow/run.js";
import type { Operands } from "./flow/vectors/operands.js";
import { type Verdict, type VerifySettings, verifyCore } from "./flow/verify.js";

/** Builds a core, and returns its Verilog, manifest and test bench. Nothing is written; see `writeCore`. */
export function generate<Shape extends z.ZodRawShape = never>(
  request: CoreRequest<Shape>,
  settings?: GenerateSettings,
): GeneratedCore {
  return generateCore(coreFor(request as LooseRequest), settings);
}

/** Simulates a core's Verilog against its golden model. A wrong core is a verdict, not an exception. */
export async function verify<Shape extends z.ZodRawShape = never>(
  request: CoreRequest<Shape>,
  settings?: VerifySettings,
): Promise<Verdict> {
  return verifyCore(coreFor(request as LooseRequest), settings);
}

/** Simulates a core's Verilog on your own operands. */
export async function run<Shape extends z.ZodRawShape = never>(
  request: CoreRequest<Shape>,
  operands: Operands,
  settings?: RunSettings,
): Promise<RunResult> {
  return runCore(coreFor(request as LooseRequest), operands, settings);
}

export { type IterationControl, iterationControl } from "./blocks/control/iteration.js";
export type { Manifest, ManifestPort, Timing } from "./emit/manifest.js";
export { writeCore } from "./flow/core-files.js";
export { type NumberFormat, type Row, twosComplement, unsigned } from "./formats/number-format.js";
export { catalog } from "./generators/catalog.js";
export * from "./netlist/index.js";
export { MissingToolError } from "./sim/tools/find.js";
export { coreModule } from "./unit/native-core.js";
export { choiceOption, flagOption, integerOption, textOption } from "./unit/options.js";
export { type Contract, type Design, defineUnit, type Port, type Trial, type Unit } from "./unit/unit.js";
export { refuseOption, UsageError } from "./unit/usage-error.js";
export type { CoreRequest, GeneratedCore, GenerateSettings, RunResult, RunSettings, Verdict, VerifySettings };
