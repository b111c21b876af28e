// The operations of RISC-V's F and D extensions, and the registers that they work on.

import { hex, mask } from "../math/bits.js";
import { range } from "../math/lists.js";
import type { FloatFormat } from "./binary-float.js";
import { extremeFloats, floatText, formatName, isBitPattern } from "./binary-float-text.js";
import type { WordFormat } from "./format-words.js";
import { parseFormatWord, portOfFormat } from "./format-words.js";
import type { NumberFormat, Row } from "./number-format.js";
import { FormatError, parseInteger, unsigned } from "./number-format.js";

/** An operation's code is its position. In a conversion's name, f stands for the format that `fmt` selects. */
export const FPU_OPERATIONS = [
  ...(["fadd", "fsub", "fmul", "fdiv", "fsqrt", "fmadd", "fmsub", "fnmsub", "fnmadd"] as const),
  ...(["fsgnj", "fsgnjn", "fsgnjx", "fmin", "fmax", "feq", "flt", "fle", "fclass"] as const),
  ...(["fcvt.w.f", "fcvt.wu.f", "fcvt.f.w", "fcvt.f.wu"] as const),
  ...(["fcvt.l.f", "fcvt.lu.f", "fcvt.f.l", "fcvt.f.lu", "fcvt.f.other"] as const),
] as const;
export type FpuOperation = (typeof FPU_OPERATIONS)[number];
export const FPU_OPERATION_WIDTH = 5;

export function fpuOperations(width: number): readonly FpuOperation[] {
  return width === 64 ? FPU_OPERATIONS : FPU_OPERATIONS.slice(0, FPU_OPERATIONS.indexOf("fcvt.l.f"));
}

const INTEGER_WORDS: Record<string, string> = { w: "s32", wu: "u32", l: "s64", lu: "u64" };

/** The formats of the operand `a` and of the result. Comparisons and classes give an unsigned integer. */
export function fpuFormats(operation: FpuOperation, double: boolean): Record<"from" | "to", WordFormat> {
  const gives = ["feq", "flt", "fle", "fclass"].includes(operation) ? "wu" : "f";
  const [, to = gives, from = "f"] = operation.split(".");
  const formatOf = (part: string): WordFormat =>
    parseFormatWord(INTEGER_WORDS[part] ?? (double === (part === "f") ? "f64" : "f32"));
  return { from: formatOf(from), to: formatOf(to) };
}

/** A value in a register: a narrower float has ones above it, and a narrower integer copies of its top bit. */
export function inRegister(format: WordFormat, width: number, bits: bigint): bigint {
  return BigInt.asUintN(
    width,
    format.kind === "float" ? bits | ~mask(format.width) : BigInt.asIntN(format.width, bits),
  );
}

/** A float without its ones above it counts as the canonical NaN. */
export function fromRegister(format: WordFormat, width: number, word: bigint): bigint {
  const bits = BigInt.asUintN(format.width, word);
  return format.kind === "float" && inRegister(format, width, bits) !== word ? format.nan : bits;
}

/** As an assembler writes it, such as fadd.s or fcvt.d.w. */
function mnemonicOf(operation: FpuOperation, double: boolean): string {
  const [own, other] = double ? "ds" : "sd";
  return operation.includes(".")
    ? operation.replace(".f", `.${own}`).replace(".other", `.${other}`)
    : `${operation}.${own}`;
}

/** By number, by name, or by the assembler's mnemonic, which must agree with `fmt`. */
export function fpuOperationFormat(width: number): NumberFormat {
  const operations = fpuOperations(width);
  return {
    name: "risc-v-operation",
    details: { operations },
    implies(text): Row {
      const isOf = (double: boolean): boolean =>
        operations.some((each) => mnemonicOf(each, double) === text.trim().toLowerCase());
      return width === 64 && isOf(true) && !isOf(false) ? { fmt: 1n } : {};
    },
    parse(text, _, context) {
      const name = text.trim().toLowerCase();
      const double = context?.modes?.fmt === 1n;
      const codeIf = (isDouble: boolean): number =>
        operations.findIndex((each) => each === name || mnemonicOf(each, isDouble) === name);
      const code = /^\d/.test(name) ? Number(parseInteger(text).value) : codeIf(double);
      if (code >= 0 && code < operations.length) return BigInt(code);
      if (codeIf(!double) >= 0)
        throw new FormatError(`${name} needs ${width === 64 ? `fmt=${Number(!double)}` : "--width 64"}`);
      throw new FormatError(
        `${JSON.stringify(text)} is no operation; use 0 to ${operations.length - 1}, or ${operations.join(", ")}`,
      );
    },
    show: (bits) => `${bits} (${operations[Number(bits)] ?? "no operation"})`,
    holds: (bits) => bits < operations.length,
    draw: (random) => BigInt(random.between(0, operations.length - 1)),
    extremes: () => range(operations.length).map(BigInt),
  };
}

/** A register's text is a number in the format that `op` and `fmt` give it, or all of its bits. */
export function fpuRegisterFormat(width: number, role: "from" | "to" | "float"): NumberFormat {
  const floats = (width === 64 ? ["f32", "f64"] : ["f32"]).map(
    (word) => parseFormatWord(word) as WordFormat & FloatFormat,
  );
  return {
    name: width === 64 ? "binary64, NaN-boxed binary32 or integer" : "binary32 or integer",
    parse(text, _, context) {
      if (isBitPattern(text)) return unsigned.parse(text, width);
      const { op = 0n, fmt } = context?.modes ?? {};
      const formats = fpuFormats(role === "float" ? "fadd" : FPU_OPERATIONS[Number(op)], fmt === 1n);
      const format = formats[role === "float" ? "from" : role];
      return inRegister(format, width, portOfFormat(format).format.parse(text, format.width, context));
    },
    show(word) {
      const format = floats.find((each) => inRegister(each, width, word) === word) as FloatFormat;
      return `${hex(word)} (${formatName(format)} ${floatText(format, BigInt.asUintN(format.width, word))}, integer ${BigInt.asIntN(width, word)})`;
    },
    extremes: () => floats.flatMap((format) => extremeFloats(format).map((bits) => inRegister(format, width, bits))),
  };
}
