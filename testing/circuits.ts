// Trying a block alone, without a unit around it.
import { expect } from "vitest";
import { STEP } from "../emit/bench-script.js";
import { verilogModules } from "../emit/verilog.js";
import { Random } from "../math/random.js";
import { Evaluator } from "../netlist/evaluate.js";
import { defineModule } from "../netlist/index.js";
import { resetStyle } from "../unit/reset.js";

/** Compares a combinational circuit with a model: on every input up to 12 bits, else on random ones. */
export function expectCircuit(widths, circuit, model) {
  const evaluator = new Evaluator(defineModule("tried", widths, circuit));
  const bits = Object.values(widths).reduce((sum, width) => sum + width);
  const random = new Random(bits);
  for (let count = 0; count < (bits <= 12 ? 2 ** bits : 150); count++) {
    let rest = BigInt(count);
    const row = {};
    for (const [name, width] of Object.entries(widths)) {
      row[name] = bits <= 12 ? BigInt.asUintN(width, rest) : random.word(width);
      rest >>= BigInt(width);
    }
    const [actual, wanted] = [evaluator.step(row), model(row)];
    if (Object.keys(wanted).some((name) => actual[name] !== BigInt(wanted[name])))
      expect({ row, ...actual }).toEqual({ row, ...wanted });
  }
}

export function verilogOf(module, reset = "sync") {
  return verilogModules(module, { name: "top", reset: resetStyle(reset) })
    .map(({ text }) => text)
    .join("\n");
}

/** The outputs of the emitted text in each clock, after one clock of reset. */
export async function simulateRows(simulator, module, rows, reset = "sync", verilog = verilogOf(module, reset)) {
  const [inputs, outputs] = [module.inputs, module.outputs].map((ports) =>
    ports.map(({ name, signal }) => ({ name, width: signal.width })),
  );
  const shape = {
    device: "top",
    handshake: "none",
    clocked: module.clocked,
    reset: module.resettable ? resetStyle(reset) : undefined,
    inputs,
    outputs,
    patience: 1,
    stall: 1,
  };
  const simulation = await simulator.compile({ sources: [verilog], shape });
  try {
    const steps = [
      // An asynchronous reset lasts to the clock's edge only in an odd step.
      ...[0, 1].map(() => ({ flags: STEP.RESET, clocks: 1, data: rows[0] })),
      ...rows.map((data) => ({ flags: STEP.SAMPLE, clocks: 1, data })),
    ];
    const [{ events }] = await simulation.play([steps]);
    return events.map((event) => event.outputs);
  } finally {
    simulation.close();
  }
}

export function evaluateRows(module, rows) {
  const evaluator = new Evaluator(module);
  return rows.map((row) => evaluator.step(row));
}
