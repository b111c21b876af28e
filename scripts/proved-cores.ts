// The cores whose proofs the bench times, and those that the manual lists.

import { readFileSync } from "node:fs";

export const PROOF_RECORD = "scripts/proof-record.json";

/** By unit and options, the verdict when `npm run proofs` last ran. */
export function recordedProofs(): Record<string, Record<string, string>> {
  return JSON.parse(readFileSync(PROOF_RECORD, "utf8"));
}

const within = (seconds: number | undefined, cores: readonly string[]): { core: string; seconds?: number }[] =>
  cores.map((core) => ({ core, seconds }));

const DENSE_MODULUS = "0xd5a7c3e91b4f6827";
const SINE = "--function sin(x) --in-format u24.24 --out-format u24.24";
const FLOATS = ["fp-add", "fp-mul", "fp-fma"];

/** Each with its goal, if it has one. */
export const TIMED_PROOFS = [
  ...within(30, [
    ...["auto", "array", "wallace", "dadda", "booth4", "redundant-binary"].map(
      (arch) => `mul --width 64 --arch ${arch}`,
    ),
    ...["auto", "wallace", "dadda", "redundant-binary"].map((arch) => `sum --width 64 --operands 16 --arch ${arch}`),
    ...["parallel", "karatsuba"].map((arch) => `gf-mul --width 233 --arch ${arch}`),
    ...["digit-serial", "systolic"].map((arch) => `gf-mul --width 163 --arch ${arch}`),
  ]),
  ...within(
    60,
    FLOATS.map((unit) => `${unit} --width 32`),
  ),
  ...within(
    180,
    FLOATS.map((unit) => `${unit} --width 64`),
  ),
  ...within(600, [
    "dfp-add --width 64",
    ...["iterative2", "iterative", "systolic"].map((arch) => `gf-div --width 163 --arch ${arch}`),
    "fp-div --width 32",
    "fp-sqrt --width 32",
    ...["auto", "montgomery"].map((arch) => `mod-mul --modulus ${DENSE_MODULUS} --arch ${arch}`),
    "cbrt --width 24",
    `function ${SINE}`,
  ]),
  ...within(undefined, [
    "convert --in-format f64 --out-format s32",
    "dot --in-format s8 --terms 8",
    "mul --width 32 --device ice40-hx",
    "mul --width 32 --device xilinx7",
    "div --width 32",
    "sqrt --width 32",
    "bcd-mul --width 64",
    "sd4-mul --width 64",
  ]),
];

const atWidth = (width: number, ...units: string[]): Record<string, string[]> =>
  Object.fromEntries(units.map((unit) => [unit, [`--width ${width}`]]));

/** By unit, the options of its largest cores whose function is proved. */
export const LARGEST_PROVED: Record<string, readonly string[]> = {
  ...atWidth(1024, "add"),
  ...atWidth(128, "fp-compare", "bcd-add"),
  ...atWidth(64, "mul", "bcd-mul", "rb-add", "sd4-add", "sd4-mul", "fp-add", "fp-addsub", "fp-mul", "fp-fma"),
  sum: ["--width 64 --operands 16"],
  expr: ["--inputs a:s32,b:s32,c:s32,d:s32 --expr y=a*b+c*d"],
  dot: ["--in-format s16 --terms 8"],
  convert: ["--in-format f64 --out-format s32"],
  "fp-dot": ["--in-format e3m2 --out-format f16"],
  div: ["--width 32"],
  sqrt: ["--width 32", "--width 14 --radix 4 --normalized"],
  "gf-mul": ["--width 233"],
  "sd4-dot": ["--width 32"],
  "sd4-matmul": ["--width 16 --size 2"],
  ...atWidth(64, "dfp-add"),
  ...atWidth(32, "fp-div", "fp-sqrt"),
  "gf-div": ["--width 163", "--width 163 --arch systolic"],
  "mod-mul": ["--modulus goldilocks", `--modulus ${DENSE_MODULUS}`],
  "ntt-butterfly": ["--modulus goldilocks"],
  function: [SINE],
  ...atWidth(24, "bin-to-bcd", "bcd-to-bin", "cbrt"),
  power: ["--width 20 --exponent 1/4"],
  ...atWidth(16, "rsqrt"),
  ...atWidth(8, "gf-mul-prog", "gf-inv", "online-square", "online-sqrt"),
  ...atWidth(6, "gf-pow"),
  ...atWidth(4, "gf-muldiv", "sd4-div", "mod-div", "xgcd", "hypot"),
  "mod-muldiv": ["--width 3 --word 3"],
  "mod-mul-ca": ["--modulus 31"],
};
