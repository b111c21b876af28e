// Runs a stream's netlist against its model, which is far quicker than a simulator.
import { expect } from "vitest";
import { coreFor } from "../flow/request.js";
import { take } from "../math/lists.js";
import { Evaluator } from "../netlist/evaluate.js";
import { withResults } from "../testbench/episodes.js";
import { mixedTrials } from "../testbench/trials.js";
import { resultsOwed } from "../unit/rate.js";

/** Twice: at full rate, to the declared timing; and after a reset in the middle of work, with gaps and stalls. */
export function expectStreamMatches(request, random, beats = 40) {
  const core = coreFor(request);
  const { contract, circuit } = core;
  const evaluator = new Evaluator(circuit.module);
  const { model } = contract;
  const garbage = () => Object.fromEntries(contract.inputs.map(({ name, width }) => [name, random.bits(width)]));
  const fail = (fault) => expect({ request, fault }).toEqual({ request });

  for (const isCalm of [true, false]) {
    const sequence = model.sequence?.(random, beats) ?? { trials: take(mixedTrials(contract, model, random), beats) };
    const { trials, deliveries = trials } = withResults(core, sequence);
    const owedSince = [];
    let [taken, given, lastTaken, stall] = [0, 0, 0, 0];
    for (let clock = 0; given < deliveries.length; clock++) {
      if (clock > 20 * (trials.length + 4) * (circuit.interval.max + circuit.latency.max + 2)) fail("it is stuck");
      const offers = taken < trials.length && (isCalm || random.chance(taken % 16 < 8 ? 0.9 : 0.15));
      stall = isCalm ? 0 : stall > 0 ? stall - 1 : random.pick([0, 0, 0, 0, 1, 2, circuit.interval.max + 1]);
      const sides = { in_valid: BigInt(offers), out_ready: BigInt(stall === 0) };
      const outputs = evaluator.step({ ...(offers ? trials[taken].inputs : garbage()), ...sides });
      if (offers && outputs.in_ready) {
        if (isCalm && clock - lastTaken > circuit.interval.max) fail(`input ${taken} is late`);
        owedSince.push(...new Array(resultsOwed(contract, taken, trials[taken++].inputs)).fill(clock));
        lastTaken = clock;
      }
      if (outputs.out_valid) {
        const [{ expected }, took] = [deliveries[given], clock - owedSince[given]];
        if (!(took >= circuit.latency.min && (took <= circuit.latency.max || !isCalm)))
          fail(`result ${given} took ${took}`);
        if (Object.keys(expected).some((name) => outputs[name] !== expected[name])) fail(`result ${given} is wrong`);
        if (stall === 0) given++;
      }
      if (owedSince.length - given > circuit.protocol.capacity) fail("it owes too much");
    }
    for (let left = random.between(0, 12); left > 0; left--) evaluator.step({ ...garbage(), in_valid: 1n });
    evaluator.reset();
  }
  return core;
}
