// Simulates a core's RTL on the user's own operands.

import { FormatError, type Row, unsigned } from "../formats/number-format.js";
import { Random } from "../math/random.js";
import { type Harness, harnessFor } from "../sim/harness.js";
import { faultIn } from "../sim/judge.js";
import { rowOf, showRow } from "../sim/rows.js";
import { chooseSimulator } from "../sim/simulators/choose.js";
import type { Simulation } from "../sim/simulators/simulator.js";
import { ToolError } from "../sim/tools/process.js";
import { trialFor } from "../sim/trials.js";
import type { Core } from "../unit/core.js";
import type { Port, RunAnswer, RunSession } from "../unit/unit.js";
import { refuseStrayInputs, UsageError } from "../unit/usage-error.js";
import { readUserFile } from "./files.js";
import { cellsOf, readVectorFile } from "./vector-file.js";
import { checkSettings, rtlSources, type SimulationSettings } from "./verify.js";

export interface RunSettings extends SimulationSettings {
  /** Verilog files to run instead of the generated RTL. */
  rtl?: readonly string[];
}

export interface RunResult extends RunAnswer {
  simulator: string;
  note?: string;
  /** The bits on each output, for a unit that answers with one beat. */
  bits?: Row;
  /** Set if the RTL's answer is not the model's. */
  fault?: string;
}

export type Operands = Readonly<Record<string, string | number | bigint>>;

function parseOperands(ports: readonly Port[], values: Record<string, string>): Row {
  refuseStrayInputs(
    values,
    ports.map((port) => port.name),
  );
  return rowOf(ports, ({ name, width, meaning, format = unsigned, default: fallback }) => {
    if (values[name] === undefined && fallback !== undefined) return fallback;
    if (values[name] === undefined)
      throw new UsageError(`${name}: this input (${meaning}) has no value; add ${name}=VALUE.`);
    try {
      return format.parse(values[name], width);
    } catch (error) {
      throw error instanceof FormatError ? new UsageError(`${name}: ${error.message}.`) : error;
    }
  });
}

function exchangeOn(harness: Harness, simulation: () => Promise<Simulation>): RunSession["exchange"] {
  return async (rows) => {
    const trials = rows.map((inputs) => ({ inputs: { in_tag: 0n, ...inputs }, expected: {} }));
    const plan = harness.plan([{ trials, pace: "calm", independent: false }], new Random(1));
    const [trace] = await (await simulation()).play([plan.steps]);
    const { answers, breach } = plan.read(trace);
    if (breach) throw new ToolError(`the core broke its protocol: ${breach.message}`);
    if (answers[0].some(({ outputs }) => Object.values(outputs).includes(undefined)))
      throw new ToolError("a result has unknown (X) bits");
    return answers[0].map((answer) => ({ ...answer, outputs: answer.outputs as Row }));
  };
}

async function runOneBeat(
  harness: Harness,
  values: Record<string, string>,
  { exchange }: RunSession,
): Promise<Omit<RunResult, "simulator">> {
  const { model } = harness.core.contract;
  const inputs = parseOperands(harness.ports.inputs, values);
  const refusal = "sequence" in model ? undefined : model.refuse?.(inputs);
  if (refusal !== undefined) throw new UsageError(`${refusal}.`);
  const [{ outputs, acceptedAt, deliveredAt }] = await exchange([inputs]);
  const fault = "sequence" in model ? undefined : faultIn(harness, trialFor(model, inputs), outputs);
  return { outputs: showRow(harness.ports.outputs, outputs), bits: outputs, clocks: deliveredAt - acceptedAt, fault };
}

/** Gives `work` a session on the core's RTL, which is compiled on first use, so that wrong operands are refused at once. */
async function withSession<T extends object>(
  core: Core,
  settings: RunSettings,
  work: (harness: Harness, session: RunSession) => Promise<T>,
): Promise<T & { simulator: string; note?: string }> {
  checkSettings(settings);
  const simulator = chooseSimulator(settings.sim);
  const harness = harnessFor(core);
  let simulation: Simulation | undefined;
  const compiled = async (): Promise<Simulation> => {
    const sources = (): string[] => [...rtlSources(core, settings.rtl), ...harness.fixture];
    simulation ??= await simulator.compile({ sources: sources(), shape: harness.shape, seconds: settings.timeout });
    return simulation;
  };
  try {
    const answer = await work(harness, {
      exchange: exchangeOn(harness, compiled),
      readText: (path) => readUserFile("run", path),
    });
    const notes = [simulator.note, "note" in answer && answer.note].filter(Boolean);
    return { ...answer, simulator: simulator.name, note: notes.join("; ") || undefined };
  } finally {
    simulation?.close();
  }
}

export function runCore(core: Core, operands: Operands, settings: RunSettings = {}): Promise<RunResult> {
  const values = Object.fromEntries(Object.entries(operands).map(([name, value]) => [name, String(value)]));
  return withSession(
    core,
    settings,
    (harness, session) => core.contract.run?.(values, session) ?? runOneBeat(harness, values, session),
  );
}

export interface TableResult {
  /** The inputs and outputs of each row, as text that `--from` reads back. */
  rows: Record<string, string>[];
  /** The rows whose results are not the file's or the model's. */
  faults: string[];
  simulator: string;
  note?: string;
}

export function runTable(core: Core, path: string, settings: RunSettings = {}): Promise<TableResult> {
  return withSession(core, settings, async (harness, { exchange }) => {
    const { trials, note } = readVectorFile(path, harness);
    const answers = await exchange(trials.map((trial) => trial.inputs));
    const ports = [...harness.ports.inputs, ...harness.ports.outputs];
    const faults = trials.flatMap((trial, index) => {
      const fault = faultIn(harness, trial, answers[index].outputs);
      return fault === undefined ? [] : [`${trial.origin}: ${fault}`];
    });
    return {
      rows: trials.map(({ inputs }, index) => cellsOf(ports, { ...inputs, ...answers[index].outputs })),
      faults,
      note,
    };
  });
}
