import { expect, test } from "vitest";
import { configureRequest } from "../flow/request.js";
import { describeOptions } from "../unit/options.js";
import { flagOf } from "../unit/usage-error.js";
import { architecturesOf, catalog, findUnit } from "./catalog.js";
import { vocabularyOf } from "./neighbours.js";

test.each(
  Object.entries({
    "Did you mean add?": ["ad", "adder", "sub", "ADD32"],
    "Did you mean mul?": ["mlu", "multiplier", "multipler", "mulhu", "DW02_mult", "16-bit fixed-point multiplier"],
    "Did you mean div?": ["divide", "divu", "remainder"],
    "Did you mean fp-add?": [
      "fadd",
      "fsub.s",
      "FP_ADD",
      "float-adder",
      "DW_fp_add",
      "binary32 adder",
      "adder for fp16",
    ],
    "Did you mean fp-mul?": ["fmul", "fp32_mul", "DW_fp_mult", "floating point 32-bit multiplier"],
    "Did you mean dfp-mul?": ["decimal_multiplier", "decimal floating-point multiplier"],
    "Did you mean convert?": ["fcvt.w.s"],
    "Did you mean gf-inv?": ["gf256_inv"],
    "Did you mean sincos?": ["sin", "nco", "fp-cos"],
    "Did you mean fir?": ["my_fir_filter"],
    "Did you mean function, with --function 'tanh(x)' --in-format": ["tanh"],
    "Did you mean mul, with --arch booth4?": ["booth", "booth-multiplier"],
    "The nearest is gf-mul-prog, which does a part of that job.": ["crc", "crc-32"],
    "`digitloom list` shows them all.": ["uart", "fifo", "sha256", "constructor", "", "x".repeat(999)],
  }),
)("an unknown unit: %s", (advice, words) => {
  for (const word of words) expect(() => findUnit(word), word).toThrow(`. ${advice}`);
});

test("all advice names a unit, flags that it has, and functions that it reads", () => {
  const units = catalog.map((unit) => ({ name: unit.name, architectures: architecturesOf(unit) }));
  for (const { unit, flags = "" } of new Set(vocabularyOf(units).values())) {
    const known = describeOptions(findUnit(unit).options).map(({ key }) => flagOf(key));
    expect(known, unit).toEqual(expect.arrayContaining(flags.match(/--\S+/g) ?? []));
    const [, formula] = /'(.*)'/.exec(flags) ?? [];
    if (formula)
      configureRequest({ unit, function: formula, inFormat: "u4.4", outFormat: "s8.4", domain: "0.25,0.75" });
  }
});
