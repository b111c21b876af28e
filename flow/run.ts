// Simulates a core's RTL on the user's own operands.

import type { Row } from "../formats/number-format.js";
import { take } from "../math/lists.js";
import { Random } from "../math/random.js";
import { checkExpected } from "../sim/comparisons.js";
import { faultIn } from "../sim/judge.js";
import { chooseSimulator } from "../sim/simulators/choose.js";
import type { Simulation } from "../sim/simulators/simulator.js";
import { answered, withResults } from "../testbench/episodes.js";
import { type Harness, harnessFor } from "../testbench/harness.js";
import { showRow } from "../testbench/rows.js";
import { withModelResults } from "../testbench/trials.js";
import { ToolError } from "../tools/process.js";
import type { Core } from "../unit/core.js";
import type { RunAnswer, RunSession } from "../unit/unit.js";
import { UsageError } from "../unit/usage-error.js";
import { rtlSources } from "./rtl-sources.js";
import { readUserFile } from "./user-files.js";
import type { Operands } from "./vectors/operands.js";
import { cellsOf, parseOperands } from "./vectors/operands.js";
import type { TableSettings } from "./vectors/suite-reader.js";
import { readVectorFile, sourcesText } from "./vectors/vector-file.js";
import { checkSettings, type SimulationSettings } from "./verify.js";

/** The flags of `digitloom run`. */
export interface RunSettings extends SimulationSettings {
  /** Verilog files to run instead of the generated RTL. */
  rtl?: readonly string[];
}

/** The results of one simulated operation. */
export interface RunResult extends RunAnswer {
  simulator: string;
  /** The bits on each output, for a unit that answers with one beat. */
  bits?: Row;
}

function exchangeOn(harness: Harness, simulation: () => Promise<Simulation>): RunSession["exchange"] {
  return async (rows) => {
    const trials = rows.map((inputs) => ({ inputs: { in_tag: 0n, ...inputs }, expected: {} }));
    const episode = withResults(harness.core, { trials });
    const plan = harness.plan([{ ...episode, pace: "calm", independent: false }], new Random(1));
    const [trace] = await (await simulation()).play([plan.steps]);
    const { answers, breach } = plan.read(trace);
    if (breach) throw new ToolError(`the core broke its protocol: ${breach.message}`);
    if (answers[0].length < (episode.deliveries ?? trials).length)
      throw new ToolError("the simulation ended before every input was answered");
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
  const { model, rate } = harness.core.contract;
  if (rate && rate[0] !== 1) throw new UsageError("this core changes the rate; give it a file of inputs with --from.");
  const remarks = new Set<string>();
  const inputs = parseOperands(harness.ports.inputs, values, (text) => remarks.add(text));
  const missing = harness.ports.inputs.find(({ name }) => !(name in inputs));
  if (missing)
    throw new UsageError(`${missing.name}: this input (${missing.meaning}) has no value; add ${missing.name}=VALUE.`);
  const refusal = "sequence" in model ? undefined : model.refuse?.(inputs);
  if (refusal !== undefined) throw new UsageError(`${refusal}.`);
  const [{ outputs, acceptedAt, deliveredAt }] = await exchange([inputs]);
  const [expected = {}] = ("sequence" in model && model.answer?.([inputs])) || [];
  const trial = withModelResults(model, { inputs, expected });
  checkExpected(harness, trial);
  return {
    outputs: showRow(harness.ports.outputs, outputs),
    bits: outputs,
    clocks: deliveredAt - acceptedAt,
    fault: faultIn(harness, trial, outputs),
    note: [...remarks].join("; "),
  };
}

/** Gives `work` a session on the core's RTL, which is compiled on first use, so that wrong operands are refused at once. */
async function withSession<T extends object>(
  core: Core,
  settings: RunSettings,
  work: (harness: Harness, session: RunSession) => Promise<T>,
): Promise<T & { simulator: string; note?: string }> {
  checkSettings(settings);
  const simulator = chooseSimulator(settings.sim, core.common.language);
  const harness = harnessFor(core);
  let simulation: Simulation | undefined;
  const compiled = async (): Promise<Simulation> => {
    const { fixture, shape } = harness;
    simulation ??= await simulator.compile({
      sources: rtlSources(core, settings.rtl, simulator.language),
      fixture,
      shape,
      seconds: settings.timeout,
    });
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

export interface TableBatch {
  /** The inputs and outputs of each row, as text that `--from` reads back. */
  rows: Record<string, string>[];
  /** The rows whose results are not the file's or the model's. */
  faults: string[];
}

const ROWS_PER_BATCH = 8192;

/** Runs a table of any length, and hands over its rows a batch at a time. */
export function runTable(
  core: Core,
  settings: RunSettings & TableSettings & { from: string },
  onBatch: (batch: TableBatch) => void,
): Promise<{ simulator: string; note?: string }> {
  return withSession(core, settings, async (harness, { exchange }) => {
    const file = readVectorFile(settings.from, harness, settings);
    const { model, rate } = core.contract;
    // Where the rate changes, a result has no row of inputs that is its own.
    const ports = [...(rate ? [] : harness.ports.inputs), ...harness.ports.outputs];
    // Each batch starts from reset, which would cut a sequence.
    const size = "sequence" in model ? file.count : ROWS_PER_BATCH;
    const waiting = file.trials();
    for (let trials = take(waiting, size); trials.length > 0; trials = take(waiting, size)) {
      for (const trial of trials) checkExpected(harness, trial);
      const answers = await exchange(trials.map((trial) => trial.inputs));
      const whole = withResults(core, "sequence" in model ? answered(model, trials) : { trials });
      const results = whole.deliveries ?? whole.trials;
      onBatch({
        rows: results.map(({ inputs }, index) => cellsOf(ports, { ...inputs, ...answers[index].outputs })),
        faults: results.flatMap((trial, index) => {
          const fault = faultIn(harness, trial, answers[index].outputs);
          return fault === undefined ? [] : [`${trial.origin}: ${fault}`];
        }),
      });
    }
    return { note: [...file.remarks, ...(file.results.fromFile > 0 ? [sourcesText(file.results)] : [])].join("; ") };
  });
}
