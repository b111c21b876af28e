// The cores whose proofs are timed by the bench, each as its unit and options.

const within = (seconds: number | undefined, cores: readonly string[]): { core: string; seconds?: number }[] =>
  cores.map((core) => ({ core, seconds }));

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
  ...within(undefined, [
    "convert --in-format f64 --out-format s32",
    "dot --in-format s8 --terms 8",
    "mul --width 32 --device ice40-hx",
    "mul --width 32 --device xilinx7",
    "div --width 32",
  ]),
];

/** By unit, the options of its largest cores whose function the full tests prove. */
export const LARGEST_PROVED: Record<string, readonly string[]> = {};
