// Plays a script on the sound gates, and notes for each clock what went in and which outputs the bench checked.

import { STEP } from "../../emit/bench-script.js";
import { range } from "../../math/lists.js";
import type { Harness } from "../../testbench/harness.js";
import { deliveriesOf, type Script } from "../../testbench/plan.js";
import type { Trial } from "../../unit/unit.js";
import { relationOf } from "../../unit/unit.js";
import type { GateNetlist } from "../builtin/gates.js";
import { playOnGates } from "../simulators/builtin.js";
import type { RecordedClock } from "./clocked-faults.js";

export interface Recording {
  clocks: RecordedClock[];
  /** The trials in order, each with the last clock in which its result is checked. */
  results: { trial: Trial; lastClock: number }[];
}

export function isCompared({ core }: Harness, { expected }: Trial, output: string): boolean {
  return expected[output] !== undefined || relationOf(core.contract) !== undefined;
}

/** The script is played on `netlist`, and the watched nets are those of `outputs`. */
export async function recorded(
  harness: Harness,
  netlist: GateNetlist,
  outputs: GateNetlist["outputs"],
  { episodes, plan }: Script,
): Promise<Recording> {
  const { shape, ports, core } = harness;
  const inputNets = Object.values(netlist.inputs).flat();
  const { traces, probed } = await playOnGates(netlist, shape, [plan.steps], { probes: inputNets });
  // With a handshake, each step logs its first clock. Without one, each step is one clock.
  const logged = new Map(traces[0].events.map(({ clock, step }) => [clock, step]));
  let step = 0;
  const flags = probed.map((_, clock) => {
    step = shape.handshake === "none" ? clock : (logged.get(clock) ?? step);
    return plan.steps[step].flags;
  });

  const isResult = (name: string): boolean => ports.outputs.some((port) => port.name === name);
  const status = Object.entries(outputs).flatMap(([name, nets]) => (isResult(name) ? [] : nets));
  const clocks = probed.map((inputs, clock): RecordedClock => {
    if (!(flags[clock] & STEP.RESET)) return { inputs, watched: status };
    if (!shape.reset || flags[clock] & STEP.FLUSH) return { inputs, watched: [] };
    // An asynchronous reset that was only a pulse is held for its clock.
    const at = inputNets.indexOf(netlist.inputs[shape.reset.port][0]);
    return { inputs: `${inputs.slice(0, at)}${Number(!shape.reset.activeLow)}${inputs.slice(at + 1)}`, watched: [] };
  });

  const { protocol } = core.circuit;
  /** Whether the result of this clock must still stand in the next. */
  const stays = (clock: number): boolean =>
    clock + 1 < flags.length &&
    !(flags[clock] & STEP.STROBE || flags[clock + 1] & STEP.RESET) &&
    (shape.handshake === "iterative" || (shape.handshake === "none" && shape.strobe !== undefined));
  const results = plan.read(traces[0]).answers.flatMap((answers, index) =>
    answers.map(({ deliveredAt }, position) => {
      const [{ verdict }, trial] = [episodes[index], deliveriesOf(episodes[index])[position]];
      const compared = ports.outputs.filter(({ name }) => verdict || isCompared(harness, trial, name));
      const watched = [...status, ...compared.flatMap(({ name }) => outputs[name])];
      let lastClock = deliveredAt;
      if (protocol.kind === "serial") lastClock += protocol.slots - 1;
      else while (stays(lastClock)) lastClock++;
      for (const offset of range(lastClock + 1 - deliveredAt)) clocks[deliveredAt + offset].watched = watched;
      return { trial, lastClock };
    }),
  );
  return { clocks, results };
}
