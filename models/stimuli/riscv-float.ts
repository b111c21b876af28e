// For each RISC-V operation, the operands that are hard for it.

import type { Row } from "../../formats/number-format.js";
import type { FpuOperation } from "../../formats/riscv-float.js";
import { FPU_OPERATIONS, fpuFormats, fpuOperations, inRegister } from "../../formats/riscv-float.js";
import { mask } from "../../math/bits.js";
import type { Random } from "../../math/random.js";
import { SQUARE_ROOT } from "../../math/roots.js";
import type { OperandDraw } from "./binary-float.js";
import { drawDivision, drawFactors, drawForConversion, drawRadicand } from "./binary-float.js";
import { drawMultiplyAdd } from "./float-multiply-add.js";
import { drawAddends } from "./float-sums.js";

function drawFor(operation: FpuOperation): OperandDraw {
  if (/^fn?m(add|sub)$/.test(operation)) return drawMultiplyAdd;
  const own: Partial<Record<FpuOperation, OperandDraw>> = {
    fmul: drawFactors,
    fdiv: drawDivision,
    fsqrt: drawRadicand(SQUARE_ROOT),
  };
  return own[operation] ?? drawAddends;
}

/** Now and then a narrow operand has other bits above it than it should. */
export function drawInstruction(width: number, random: Random): Row {
  const operation = random.pick(fpuOperations(width));
  const double = width === 64 && random.chance(0.5);
  const { from, to } = fpuFormats(operation, double);
  const operands =
    from.kind === "fixed" || operation.startsWith("fcvt")
      ? [drawForConversion(from, to, random)]
      : drawFor(operation)(from, random);
  const words = operands.map(
    (bits) => inRegister(from, width, bits) ^ (random.chance(0.03) ? random.word(width) & ~mask(from.width) : 0n),
  );
  return {
    op: BigInt(FPU_OPERATIONS.indexOf(operation)),
    fmt: BigInt(double),
    ...Object.fromEntries(words.map((word, index) => ["abc"[index], word])),
  };
}
