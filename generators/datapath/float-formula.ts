// A floating-point formula, as one placed unit for each operation.

import type { FloatFormat } from "../../formats/binary-float.js";
import { nearestFloat } from "../../formats/binary-float.js";
import { lossText } from "../../formats/binary-float-text.js";
import type { Formula } from "../../formats/formula/syntax.js";
import { foldFormula } from "../../formats/formula/syntax.js";
import type { RoundingMode } from "../../formats/ieee-ports.js";
import { keptName } from "../../models/formula.js";
import type { Signal, Signals } from "../../netlist/graph.js";
import { not } from "../../netlist/logic.js";
import { constant, HIGH, LOW } from "../../netlist/signal.js";
import { concat } from "../../netlist/wiring.js";
import { placeUnit } from "../../unit/place.js";
import type { AnyUnit } from "../../unit/unit.js";
import { fpAddUnit, fpDivUnit, fpFmaUnit, fpMulUnit, fpSqrtUnit } from "../float/index.js";
import type { Program } from "./program.js";

/** Of all significands' products together. A binary32 operation counts 576. */
const MOST_SIGNIFICAND_AREA = 300_000;
const MOST_OPERATIONS = 256;

function isRounded(node: Formula): boolean {
  return node.kind === "call" ? node.name !== "abs" : node.kind === "operation" && node.operator !== "negate";
}

/** Refuses a formula that is too large, or has a constant that its format cannot come near. */
export function checkFloatFormula({ text, assignments, float }: Program): void {
  const format = float as FloatFormat;
  const most = Math.min(MOST_OPERATIONS, Math.floor(MOST_SIGNIFICAND_AREA / format.precision ** 2));
  let operations = 0;
  for (const { formula } of assignments) {
    foldFormula(formula, (node) => {
      if (isRounded(node) && ++operations > most)
        text.refuse(node.at, `a formula in this format may have ${most} operations at most`);
      if (node.kind !== "number" || node.value.numerator === 0n) return;
      const bits = nearestFloat(format, node.value);
      if (bits === 0n || bits === format.infinity)
        text.refuse(
          node.at,
          `this constant ${lossText(format, bits === 0n ? "vanishes" : "overflows").replace(/ \(.*/, "")}`,
        );
    });
  }
}

export function floatCircuit({ assignments, float, depths }: Program, rounding: RoundingMode, ports: Signals): Signals {
  const format = float as FloatFormat;
  const { width, exponentBits } = format;
  const placed = new Map<string, Signal>();
  const place = (unit: AnyUnit, operands: Signals, more: object = {}): Signal => {
    const key = `${unit.name} ${Object.values(operands).map(({ id, value }) => `${id}:${value}`)}`;
    const result =
      placed.get(key) ?? placeUnit(unit, { width, exponentBits, rounding, ...more }, operands, { outputs: ["y"] }).y;
    placed.set(key, result);
    return result;
  };
  const withSign = (sign: Signal, word: Signal): Signal => concat(sign, word.slice(width - 2, 0));
  const values = { ...ports };
  const evaluate = (node: Formula, [a, b, c]: Signal[]): Signal => {
    if (node.kind === "number") return constant(width, nearestFloat(format, node.value));
    if (node.kind === "name") return values[node.name];
    switch (node.kind === "call" ? node.name : node.operator) {
      case "negate":
        return withSign(not(a.msb), a);
      case "abs":
        return withSign(LOW, a);
      case "+":
        return place(fpAddUnit, { a, b, sub: LOW });
      case "-":
        return place(fpAddUnit, { a, b, sub: HIGH });
      case "*":
        return place(fpMulUnit, { a, b });
      case "/":
        return place(fpDivUnit, { a, b }, { unroll: "full" });
      case "sqrt":
        return place(fpSqrtUnit, { a }, { unroll: "full" });
      default:
        return place(fpFmaUnit, { a, b, c });
    }
  };
  for (const { name, formula } of assignments) values[name] = foldFormula(formula, evaluate);
  const outputs = assignments.filter(({ isOutput }) => isOutput).map(({ name }) => [name, values[name]]);
  return Object.fromEntries([...outputs, ...[...depths.keys()].map((name) => [keptName(name), values[name]])]);
}
