// The public library. Everything exported here keeps working in later releases.

import type * as z from "zod";
import type { Coverage } from "./flow/coverage.js";
import {
  type CoveredCore,
  type GeneratedCore,
  type GenerateSettings,
  generateCore,
  generateCoveredCore,
} from "./flow/generate.js";
import type { ProveSettings } from "./flow/prove.js";
import { proveCore } from "./flow/prove.js";
import type { Report, ReportSettings } from "./flow/report/index.js";
import { reporter } from "./flow/report/index.js";
import { type CoreRequest, coreFor, type LooseRequest } from "./flow/request.js";
import { type RunResult, type RunSettings, runCore } from "./flow/run.js";
import type { Operands } from "./flow/vectors/operands.js";
import { type Verdict, type VerifySettings, verifyCore } from "./flow/verify.js";
import type { Proof } from "./proof/claims.js";
import { refuseOption } from "./unit/usage-error.js";

/** Builds a core, and returns its Verilog, manifest and test bench. Nothing is written; see `writeCore`. */
export function generate<Shape extends z.ZodRawShape = never>(
  request: CoreRequest<Shape>,
  settings?: GenerateSettings,
): GeneratedCore {
  if (settings && "coverage" in settings && settings.coverage)
    refuseOption("coverage", "`generate` does not wait for tools; await `generateWithCoverage` instead.");
  return generateCore(coreFor(request as LooseRequest), settings);
}

/** As `generate`, with a test bench whose vectors are chosen to expose every stuck-at fault of the gates. */
export async function generateWithCoverage<Shape extends z.ZodRawShape = never>(
  request: CoreRequest<Shape>,
  settings?: GenerateSettings,
): Promise<CoveredCore> {
  return generateCoveredCore(coreFor(request as LooseRequest), settings);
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

/** Measures a core's area and delay with Yosys. */
export async function report<Shape extends z.ZodRawShape = never>(
  request: CoreRequest<Shape>,
  settings: ReportSettings = {},
): Promise<Report> {
  return reporter(settings).measure(coreFor(request as LooseRequest));
}

/** Proves a core's Verilog for all inputs. A wrong core is a verdict, not an exception. */
export async function prove<Shape extends z.ZodRawShape = never>(
  request: CoreRequest<Shape>,
  settings?: ProveSettings,
): Promise<Proof> {
  return proveCore(coreFor(request as LooseRequest), settings);
}

export { type IterationControl, iterationControl } from "./blocks/control/iteration.js";
export { operationControl } from "./blocks/control/operation.js";
export { phases } from "./blocks/control/phases.js";
export { Stream } from "./blocks/stream/stream.js";
export type { Manifest, ManifestPort, Timing } from "./emit/manifest.js";
export { writeCore } from "./flow/core-files.js";
export { E4M3, type FloatFormat, floatFormat } from "./formats/binary-float.js";
export { floatPortFormat } from "./formats/binary-float-text.js";
export { type FixedFormat, type FixedRounding, fixedPortFormat } from "./formats/fixed-point.js";
export { type NumberFormat, type Row, twosComplement, unsigned } from "./formats/number-format.js";
export { catalog } from "./generators/catalog.js";
export { modelOf, place, portsOf, timingOf } from "./generators/compose.js";
export * from "./netlist/index.js";
export { MissingToolError } from "./tools/find.js";
export { defineContract, defineOwnUnit as defineUnit } from "./unit/define.js";
export { historyModel, streamModel } from "./unit/model.js";
export { choiceOption, flagOption, integerOption, textOption } from "./unit/options.js";
export { streamDesign } from "./unit/streams.js";
export type { Contract, Design, Port, Trial, Unit } from "./unit/unit.js";
export { refuseOption, UsageError } from "./unit/usage-error.js";
export type {
  CoreRequest,
  Coverage,
  CoveredCore,
  GeneratedCore,
  GenerateSettings,
  Proof,
  ProveSettings,
  Report,
  ReportSettings,
  RunResult,
  RunSettings,
  Verdict,
  VerifySettings,
};
