// What `run` takes for a core, with values that make sense.

import { cellsOf } from "../../flow/vectors/operands.js";
import { Random } from "../../math/random.js";
import { drawRow } from "../../testbench/trials.js";
import type { Contract, RunOperand } from "../../unit/unit.js";

export interface OperandField extends RunOperand {
  /** Such as "16 bits, signed". */
  format?: string;
}

/** Without a seed, the unit's worked example if it has one, and every mode at its default. */
export function operandFields({ inputs, model, runOperands }: Contract, seed?: number): readonly OperandField[] {
  if (runOperands) return runOperands;
  const random = new Random(seed ?? 1);
  const row =
    "sequence" in model
      ? model.sequence(random, 1).trials[0].inputs
      : (seed === undefined && model.examples?.[0]?.inputs) || drawRow(inputs, model, random);
  const modes = inputs.flatMap((port) => (port.default === undefined ? [] : [[port.name, port.default]]));
  const cells = cellsOf(inputs, seed === undefined ? { ...row, ...Object.fromEntries(modes) } : row);
  return inputs.map(({ name, meaning, width, format }) => ({
    name,
    meaning,
    example: cells[name],
    format: width === 1 ? "1 bit" : `${width} bits, ${format?.name ?? "unsigned"}`,
  }));
}
