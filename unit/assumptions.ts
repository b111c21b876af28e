// What a unit takes for granted of its operands: proofs assume it, and assertions check it.

import { range } from "../math/lists.js";
import type { Signals } from "../netlist/index.js";
import { and, HIGH, isOneOf, type Signal } from "../netlist/index.js";
import type { Contract, Port, Specification } from "./unit.js";

/** Up to this width, a port's legal codes are listed one by one. */
const WIDEST_LISTED_PORT = 8;

/** The legal codes of each digit of a port, or of all of a narrow one, if some codes are not. */
function legalCodesOf({ width, format }: Port): { bits: number; codes: readonly number[] } | undefined {
  const isListed = format?.holds && width <= WIDEST_LISTED_PORT;
  const listed = isListed
    ? { bits: width, codes: range(2 ** width).filter((code) => format.holds?.(BigInt(code), width)) }
    : undefined;
  const legal = format?.digit ?? listed;
  return legal && legal.codes.length < 2 ** legal.bits ? legal : undefined;
}

export function areLegalCodes(ports: readonly Port[], signals: Signals): Signal {
  const digits = ports.flatMap((port) => {
    const legal = legalCodesOf(port);
    return legal ? signals[port.name].split(legal.bits).map((digit) => isOneOf(digit, legal.codes)) : [];
  });
  return and(...digits);
}

const ownAssumptionOf = ({ model }: Contract): Specification["assume"] =>
  "sequence" in model ? undefined : model.specification?.assume;

/** Whether the operands are within what the unit promises. */
export function isPromised(contract: Contract, operands: Signals): Signal {
  return and(areLegalCodes(contract.inputs, operands), ownAssumptionOf(contract)?.(operands) ?? HIGH);
}

/** The same in words. */
export function assumptionsOf(contract: Contract): string[] {
  const codes = contract.inputs.flatMap((port) => {
    const legal = legalCodesOf(port);
    return legal
      ? `${legal.bits < port.width ? "each digit of " : ""}${port.name} is one of ${legal.codes.join(", ")}`
      : [];
  });
  return ownAssumptionOf(contract) ? [...codes, "the operands keep the datasheet's rules"] : codes;
}
