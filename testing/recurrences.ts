// Runs dividers and roots on their netlists, which is quick enough to sweep many options.
import { expect } from "vitest";
import { coreFor } from "../flow/request.js";
import { range } from "../math/lists.js";
import { Random } from "../math/random.js";
import { Evaluator } from "../netlist/evaluate.js";
import { runIterative } from "./clocking.js";

/** Every x if there are at most `vectors`; else the model's corners, and that many of its random operands. */
export function expectNetlistRight(request, vectors) {
  const { contract, design, circuit } = coreFor({ target: "fpga", ...request });
  const [core, random, { model }] = [new Evaluator(circuit.module), new Random(7), contract];
  const rows =
    contract.inputs.length === 1 && 2 ** request.width <= vectors
      ? range(2 ** request.width).map((x) => ({ x: BigInt(x) }))
      : [...(model.corners?.() ?? []), ...range(vectors).map(() => model.draw(random))];
  const legal = rows.filter((row) => !model.refuse?.(row));
  const wrong = legal.find((row) => {
    const outputs = design.kind === "iterative" ? runIterative(core, row) : core.step(row);
    const isLate = design.kind === "iterative" && outputs.clock !== circuit.latency.max;
    return isLate || Object.entries(model.expect(row)).some(([name, value]) => outputs[name] !== value);
  });
  expect(wrong, JSON.stringify(request)).toBeUndefined();
  expect(legal.length).toBeGreaterThan(0);
}
