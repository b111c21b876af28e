// What a unit promises to take, as gates for SAT and as a test of one row.

import { verilogModules } from "../../emit/verilog.js";
import type { Row } from "../../formats/number-format.js";
import { defineModule } from "../../netlist/index.js";
import type { GateNetlist } from "../../sim/builtin/gates.js";
import { readGates } from "../../sim/builtin/read-gates.js";
import { isPromised } from "../../unit/assumptions.js";
import { widthsOf } from "../../unit/circuit.js";
import type { Core } from "../../unit/core.js";
import type { OperationModel, Port } from "../../unit/unit.js";

/** Its output `legal` is 1 for all legal operands. It may be for others too, since a model's `refuse` is no circuit. */
export function legalOperandGates({ contract, reset }: Core): Promise<GateNetlist> {
  const module = defineModule("assumptions", widthsOf(contract.inputs), (given) => ({
    legal: isPromised(contract, given),
  }));
  const texts = verilogModules(module, { name: "assumptions", reset }).map(({ text }) => text);
  return readGates([texts.join("\n")], "assumptions", {});
}

export function areLegal(ports: readonly Port[], model: OperationModel, row: Row): boolean {
  const areCodes = ports.every(({ name, width, format }) => format?.holds?.(row[name], width) ?? true);
  return areCodes && model.refuse?.(row) === undefined;
}
