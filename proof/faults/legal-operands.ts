// What a unit promises to take, as gates for SAT and as a test of one row.

import { verilogModules } from "../../emit/verilog/index.js";
import type { Row } from "../../formats/number-format.js";
import { range } from "../../math/lists.js";
import { and, defineModule, equal, HIGH, or, type Signal } from "../../netlist/index.js";
import type { GateNetlist } from "../../sim/builtin/gates.js";
import { readGates } from "../../sim/builtin/read-gates.js";
import type { Core } from "../../unit/core.js";
import { widthsOf } from "../../unit/native-core.js";
import type { OperationModel, Port } from "../../unit/unit.js";

const WIDEST_LISTED_PORT = 8;

function isLegalCode({ width, format }: Port, signal: Signal): Signal {
  const isAmong = (codes: readonly number[], part: Signal): Signal => or(...codes.map((code) => equal(part, code)));
  const digit = format?.digit;
  if (digit) return and(...signal.split(digit.bits).map((part) => isAmong(digit.codes, part)));
  if (!format?.holds || width > WIDEST_LISTED_PORT) return HIGH;
  const codes = range(2 ** width).filter((code) => format.holds?.(BigInt(code), width));
  return isAmong(codes, signal);
}

/** Its output `legal` is 1 for all legal operands. It may be for others too, since a model's `refuse` is no circuit. */
export function legalOperandGates({ contract, reset }: Core, model: OperationModel): Promise<GateNetlist> {
  const module = defineModule("assumptions", widthsOf(contract.inputs), (given) => ({
    legal: and(
      ...contract.inputs.map((port) => isLegalCode(port, given[port.name])),
      model.specification?.assume?.(given) ?? HIGH,
    ),
  }));
  const texts = verilogModules(module, { name: "assumptions", reset }).map(({ text }) => text);
  return readGates([texts.join("\n")], "assumptions", {});
}

export function areLegal(ports: readonly Port[], model: OperationModel, row: Row): boolean {
  const areCodes = ports.every(({ name, width, format }) => format?.holds?.(row[name], width) ?? true);
  return areCodes && model.refuse?.(row) === undefined;
}
