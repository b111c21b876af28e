import { take } from "../math/lists.js";
import { Evaluator } from "../netlist/evaluate.js";
import { flatten } from "../netlist/flatten.js";
import { and, equal, registered, xor, zeroExtend } from "../netlist/index.js";
import { copyNode, redefine, replay } from "../netlist/rebuild.js";
import { mixedTrials } from "../testbench/trials.js";

export const withModule = (core, module) => ({ ...core, circuit: { ...core.circuit, module } });

/** The core with one gate inverted for one row of operands alone, so that only a proof can find it. Its hints stay. */
function withRareFault(core, victim, row) {
  const source = flatten(core.circuit.module);
  const module = redefine(source, (inputs) => {
    const matches = and(...Object.entries(row).map(([name, value]) => equal(inputs[name], value)));
    const isRare = inputs.start ? registered("is_rare", matches, { enable: inputs.start }) : matches;
    const replace = (node, args) =>
      node === victim ? xor(copyNode(node, args), zeroExtend(isRare, node.width)) : undefined;
    return replay(source, inputs, { replace });
  });
  return withModule(core, module);
}

function resultsOf({ circuit: { module, latency, protocol } }, row) {
  const evaluator = new Evaluator(module);
  let outputs = evaluator.step({ ...row, start: 1n });
  for (let clock = 0; protocol.kind === "iterative" && clock < latency.max; clock++) outputs = evaluator.step({});
  return outputs;
}

/** Cores whose fault shows in a result. */
export function* faultyCores(core, random) {
  const { contract } = core;
  const gates = flatten(core.circuit.module).nodes.filter(({ op }) =>
    ["and", "or", "xor", "mux", "add"].includes(op.kind),
  );
  const trials = take(mixedTrials(contract, contract.model, random), 400).slice(300);
  for (;;) {
    const { inputs, expected } = random.pick(trials);
    const faulty = withRareFault(core, random.pick(gates), inputs);
    const results = resultsOf(faulty, inputs);
    const differs = Object.keys(expected).some((name) => results[name] !== expected[name]);
    if (differs || contract.model.relation?.holds(inputs, results) === false) yield faulty;
  }
}
