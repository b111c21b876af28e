// What Yosys makes of a circuit for an FPGA.
import { expect } from "vitest";
import { mappingCommands, NETLIST, withModels } from "../flow/report/mapped-simulation.js";
import { synthesise } from "../flow/report/synthesis.js";
import { Random } from "../math/random.js";
import { icarus } from "../sim/simulators/icarus.js";
import { evaluateRows, simulateRows, verilogOf } from "./circuits.js";

export function randomRowsFor({ inputs }, count) {
  const random = new Random(count);
  return Array.from({ length: count }, () =>
    Object.fromEntries(inputs.map(({ name, signal }) => [name, random.bits(signal.width)])),
  );
}

/** The mapped netlist does what the module means, once `warmUp` rows have filled its registers. Returns its cells. */
export async function expectMappedRight(
  module,
  device,
  { rows = randomRowsFor(module, 120), warmUp = 30, ...settings } = {},
) {
  const job = { script: mappingCommands("top", device).join("\n"), files: {}, outputs: [NETLIST] };
  const { files, cells } = await synthesise(verilogOf(module), job, settings);
  const netlist = await withModels("top", files[NETLIST], device, settings);
  const outputs = await simulateRows(icarus(), module, rows, "sync", netlist);
  const wanted = evaluateRows(module, rows);
  const isWrong = (name) => wanted.some((row, clock) => clock >= warmUp && row[name] !== outputs[clock][name]);
  expect(
    module.outputs
      .map(({ name }) => name)
      .filter(isWrong)
      .join("\n"),
  ).toBe("");
  return cells;
}
