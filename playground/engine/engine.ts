// What the page can ask of its workers. Each job is the command's own flow.

import type { Manifest } from "../../emit/manifest.js";
import { timingText } from "../../emit/manifest.js";
import type { TextFile } from "../../emit/rtl-files.js";
import { timingDiagram } from "../../emit/timing-diagram.js";
import type { Figures } from "../../flow/explore/exploration.js";
import { failureLines } from "../../flow/failure-text.js";
import { generateCore } from "../../flow/generate.js";
import { figureRows, figuresOf } from "../../flow/report/figures.js";
import type { FpgaFamily } from "../../flow/report/fpga.js";
import { type Report, reporter } from "../../flow/report/index.js";
import { type RunResult, runCore } from "../../flow/run.js";
import { type Verdict, verifyCore } from "../../flow/verify.js";
import { listenToProgress, noteProgress } from "../../math/progress.js";
import { commandLine } from "../../unit/identity.js";
import { numberFrom } from "../../unit/options.js";
import type { PageRequest } from "../address.js";
import { type Fault, faultOf } from "../fault.js";
import { holdFiles } from "../stand-ins/files.js";
import { catalogue } from "./catalogue.js";
import { diagramAt, type Level } from "./diagram/level.js";
import { type OperandField, operandFields } from "./operands.js";
import { throttled } from "./progress.js";
import { coreOf, faultsOfFields } from "./request.js";

export interface Progress {
  doing: string;
  /** From 0 to 1, where it is known. */
  share?: number;
}

export interface BuiltCore {
  request: PageRequest;
  manifest: Manifest;
  files: TextFile[];
  timing: string;
  timingDiagram: ReturnType<typeof timingDiagram>;
  /** Whether `run` takes the ports, for which values can be drawn, and not operands of the unit's own. */
  runsPorts: boolean;
}

export interface Simulated extends RunResult {
  /** The operands, as the command takes them. */
  given: string;
}

export interface Verification extends Verdict {
  failureLines: string[];
}

export interface Technology {
  fpga?: FpgaFamily;
  liberty?: TextFile;
}

export interface Measurement {
  report: Report;
  rows: [title: string, value: string][];
  figures: Figures;
  areaUnit: string;
  timeUnit: string;
  command: string;
}

const PROGRESS_EVERY_MS = 50;
let tell = (_: Progress): void => {};

function build(request: PageRequest): { core?: BuiltCore; faults: Fault[] } {
  try {
    const faults = faultsOfFields(request);
    if (faults.length > 0) return { faults };
    const core = coreOf(request);
    noteProgress("writing the files");
    const { manifest, files } = generateCore(core);
    const views = { timing: timingText(manifest), timingDiagram: timingDiagram(core) };
    return { core: { request, manifest, files, ...views, runsPorts: !core.contract.runOperands }, faults };
  } catch (error) {
    return { faults: [faultOf(error)] };
  }
}

async function run(request: PageRequest, typed: Record<string, string>): Promise<Simulated> {
  const core = coreOf(request);
  const files = (core.contract.runOperands ?? []).filter(({ isFile }) => isFile).map(({ name }) => name);
  holdFiles(Object.fromEntries(files.map((name) => [`${name}.csv`, typed[name]])));
  const given = Object.entries(typed).filter(([, text]) => text.trim() !== "");
  const operands = given.map(([name, text]) => [name, files.includes(name) ? `${name}.csv` : text.trim()]);
  const result = await runCore(core, Object.fromEntries(operands), { sim: "builtin" });
  return { ...result, given: operands.map((pair) => pair.join("=")).join(" ") };
}

async function verify(
  request: PageRequest,
  { vectors = "", seed = "", exhaustive }: { vectors?: string; seed?: string; exhaustive?: boolean },
): Promise<Verification> {
  // Text that is no number is passed on, to be refused with the command's words.
  const numberIn = (text: string): number | undefined =>
    text.trim() ? (numberFrom(text.trim()) as number) : undefined;
  const verdict = await verifyCore(coreOf(request), {
    sim: "builtin",
    seed: numberIn(seed),
    ...(exhaustive ? { exhaustive } : { vectors: numberIn(vectors) }),
    onProgress: (done, total) => tell({ doing: `${done} of ${total} vectors`, share: done / total }),
  });
  return { ...verdict, failureLines: failureLines(verdict) };
}

async function measure(request: PageRequest, { fpga, liberty }: Technology): Promise<Measurement> {
  const core = coreOf(request);
  holdFiles(liberty ? { [liberty.name]: liberty.text } : {});
  const settings = core.circuit.module.target.options.device ? {} : { fpga, liberty: liberty?.name };
  const report = await reporter({ ...settings, place: false }).measure(core);
  const isFpga = report.kind === "fpga";
  const flags = { ...settings, bundled: true, place: report.library === "ice40" ? false : undefined };
  return {
    report,
    rows: figureRows(report),
    figures: figuresOf(report),
    areaUnit: isFpga ? "LUTs" : "NAND2",
    timeUnit: isFpga || liberty ? "ps" : "FO4",
    command: commandLine("report", core.unit, { ...core.essential, ...flags }),
  };
}

export const engine = {
  listen(listener: (progress: Progress) => void): void {
    tell = listener;
    listenToProgress(throttled((doing) => listener({ doing }), PROGRESS_EVERY_MS));
  },
  catalogue,
  build,
  diagram: (request: PageRequest, path: readonly string[]): Level => diagramAt(coreOf(request), path),
  operands: (request: PageRequest, seed?: number): readonly OperandField[] =>
    operandFields(coreOf(request).contract, seed),
  run,
  verify,
  measure,
};

export type Engine = typeof engine;
