// From a word that is no unit's name to the unit that was meant: by meaning first, and then by spelling.

import { distance } from "fastest-levenshtein";
import { leastBy, range } from "../math/lists.js";

export interface Neighbour {
  unit: string;
  /** What makes it the thing that was asked for. */
  flags?: string;
  /** No unit does that job, but this one is a part of it. */
  isOnlyNear?: boolean;
}

export interface NamedUnit {
  name: string;
  architectures: readonly string[];
}

/** Words for kinds of number, by the prefix that their units have. */
const KINDS = {
  "": "int integer binary signed unsigned u s i fixed fixedpoint",
  "fp-": "fp f float floating floatingpoint ieee half single double bf bfloat",
  "dfp-": "dfp decimal dec decimalfloat decimalfloating decimalfloatingpoint",
  "bcd-": "bcd",
  "gf-": "gf gfm galois field finitefield poly polynomial cl carryless",
  "mod-": "mod modular modulo prime montgomery barrett",
  "ec-": "ec ecc point scalar curve",
  "sd4-": "sd signeddigit",
  "rb-": "rb redundant",
  "online-": "online",
};

/** Words for operations, by the rest of their units' names. */
const OPERATIONS = {
  add: "add adder addition plus sub subtract subtracter subtractor subtraction addsub",
  mul: "mul mult multiply multiplier multiplication times product mulh",
  div: "div divide divider division divmod quotient rem remainder",
  sqrt: "sqrt squareroot root",
  rsqrt: "rsqrt invsqrt inversesqrt",
  cbrt: "cbrt cuberoot",
  square: "square squarer sqr",
  fma: "fma mac madd msub muladd multiplyadd multiplyaccumulate",
  dot: "dot dotproduct innerproduct",
  compare: "compare cmp comparator comparison eq lt le",
  convert: "convert cvt conv converter cast",
  inv: "inv invert inverter inverse inversion recip reciprocal",
  pow: "pow power exponentiation",
  exp: "exp exponential",
  log: "log ln logarithm",
};

/** Formulas by the words for them, with formats that hold their arguments and values. */
const FUNCTIONS = {
  "'exp(x)' --in-format s12.10 --out-format u12.9": "exp",
  "'exp2(x)' --in-format u10.10 --out-format u11.10": "exp2",
  "'log(x)' --in-format u11.10 --out-format u10.10 --domain 1,2": "log",
  "'log2(x)' --in-format u11.10 --out-format u10.10 --domain 1,2": "log2",
  "'tan(x)' --in-format s10.9 --out-format s11.9": "tan",
  "'atan(x)' --in-format s10.7 --out-format s10.8": "atan",
  "'tanh(x)' --in-format s10.7 --out-format s10.9": "tanh",
  "'erf(x)' --in-format s10.7 --out-format s10.9": "erf",
  "'1/(1+exp(-x))' --in-format s10.6 --out-format u10.10": "sigmoid logistic",
};

/** Other words, and the kinds and operations that have no unit in common, by the unit with its flags. */
const MEANINGS: Record<string, string> = {
  add: "cla carry-lookahead prefix-adder",
  sum: "csa carry-save compressor adder-tree popcount",
  "mul --signed": "smul signed-mul signed-multiplier",
  "div --signed": "sdiv signed-div signed-divider",
  expr: "expression formula datapath polynomial compare min max abs square constant-multiplier relu",
  "dot --addend": "mac multiply-accumulate",
  fir: "filter low-pass high-pass convolution moving-average",
  cic: "integrator comb decimator interpolator hogenauer",
  iir: "biquad second-order-sections recursive-filter",
  function: "lut lookup activation gelu",
  ...Object.fromEntries(Object.entries(FUNCTIONS).map(([flags, words]) => [`function --function ${flags}`, words])),
  sincos: "sin cos sine cosine trig nco dds oscillator cordic",
  polar: "atan2 arctan magnitude angle phase",
  power: "pow",
  "power --exponent -1": "inv",
  matmul: "matrix gemm systolic tensor tpu",
  "mx-quantize": "mx microscaling mxfp4 mxfp8 quantize quantise",
  "bcd-add": "bcd",
  "dfp-add": "dfp decimal",
  "dfp-div": "bcd-div",
  "dfp-quantize": "quantize dfp-round",
  "bin-to-bcd": "bin2bcd binary-to-bcd double-dabble bcd-convert",
  "bcd-to-bin": "bcd2bin bcd-to-binary",
  "fp-fma": "fma",
  "fp-div": "fp-inv",
  "fp-compare": "fmin fmax",
  convert: "fp-convert itof ftoi int-to-float float-to-int int2float float2int round",
  fpu: "fp float floating-point ieee754 risc-v",
  fft: "dft ifft fourier",
  "gf-mul --width 128 --reflected --addend": "ghash gcm",
  "gf-pow": "gf-exp",
  "mod-mul": "mod modular",
  "mod-div": "mod-inv",
  "ntt-butterfly": "ntt butterfly kyber dilithium ml-kem ml-dsa",
  "ec-mul": "ecc ecdh elliptic-curve",
  xgcd: "egcd extended-gcd bezout",
  gcd: "euclid hcf",
  cascade: "bignum bigint",
};

/** Jobs that no unit does, by the unit to build them from. */
const PARTS: Record<string, string> = {
  add: "alu counter accumulator",
  expr: "iir biquad",
  "fp-exp": "softmax fp-pow",
  "gf-mul": "gf-add reed-solomon bch",
  "gf-mul-prog": "crc lfsr",
  "gf-inv": "aes sbox",
  "mod-muldiv": "rsa mod-exp mod-pow",
  "ntt-butterfly": "mod-add",
  "ec-mul": "ecdsa",
};

const plain = (text: string): string => text.toLowerCase().replace(/[^a-z0-9]/g, "");
const withoutDigits = (word: string): string => word.replace(/\d/g, "");

function byWord(table: Record<string, string>): [word: string, key: string][] {
  return Object.entries(table).flatMap(([key, words]) => words.split(" ").map((word): [string, string] => [word, key]));
}

/** Where a word could mean two things, it keeps the first. */
export function vocabularyOf(units: readonly NamedUnit[]): Map<string, Neighbour> {
  const known = new Map<string, Neighbour>();
  const learn = (word: string, neighbour: Neighbour | undefined): void => {
    if (neighbour && !known.has(plain(word))) known.set(plain(word), neighbour);
  };
  for (const { name } of units) learn(name, { unit: name });
  for (const [word, meaning] of byWord(MEANINGS)) {
    const [unit, flags] = meaning.split(/ (.*)/);
    learn(word, { unit, flags });
  }
  for (const [word, unit] of byWord(PARTS)) learn(word, { unit, isOnlyNear: true });

  const operations = byWord(OPERATIONS);
  for (const [kindWord, prefix] of [["", ""], ...byWord(KINDS)]) {
    for (const [word, operation] of operations) {
      const neighbour = known.get(plain(prefix + operation));
      learn(kindWord + word, neighbour);
      learn(word + kindWord, neighbour);
    }
  }
  for (const { name, architectures } of units) {
    const nouns = operations.filter(([, operation]) => name.endsWith(operation)).map(([word]) => word);
    for (const arch of architectures.filter((each) => each !== "auto")) {
      for (const word of [arch, ...["", ...nouns].map((noun) => withoutDigits(arch) + noun)])
        learn(word, { unit: name, flags: `--arch ${arch}` });
    }
  }
  return known;
}

/** Stricter than for an option's name, as there are so many more words to hit by chance. */
function misspelt(typed: string, words: readonly string[]): string | undefined {
  const letters = (word: string): string => [...word].sort().join("");
  const slips = (word: string): number => {
    const edits = distance(typed, word);
    return edits === 2 && letters(word) === letters(typed) ? 1 : edits;
  };
  const best = leastBy(words, slips);
  return slips(best) <= Math.max(1, Math.floor(typed.length / 4)) ? best : undefined;
}

/** A longer phrase is read from its end. */
const MOST_WORDS = 12;

/** Each kind of number that the words may name, joined to each operation; the most specific first. */
function kindsWithOperations(words: readonly string[]): string[] {
  const bare = words.slice(-MOST_WORDS).map((word) => withoutDigits(word.replace(/^binary(16|32|64|128)$/, "float")));
  const runs = bare.flatMap((_, start) =>
    range(bare.length - start).map((more) => bare.slice(start, start + more + 1)),
  );
  const prefixes = new Map(byWord(KINDS));
  const kinds = runs
    .map((run) => run.join(""))
    .filter((word) => prefixes.get(word))
    .sort((a, b) => b.length - a.length);
  // The "point" of "fixed point" is no point of a curve.
  return kinds
    .filter((kind) => kind !== "point" || !bare.includes("fixed"))
    .flatMap((kind) => bare.toReversed().flatMap((word) => (word === "" || kind.includes(word) ? [] : kind + word)));
}

export function neighbourOf(typed: string, known: ReadonlyMap<string, Neighbour>): Neighbour | undefined {
  const whole = plain(typed);
  if (whole.length < 2) return undefined;
  const names = [...new Set([...known.values()].map(({ unit }) => unit))].map(plain);
  const words = typed.split(/[^a-z0-9]+/i).map(plain);
  const guesses = [
    whole,
    ...kindsWithOperations(words),
    withoutDigits(whole),
    // An instruction's formats, as in fadd.s.
    plain(typed.split(".")[0]),
    // With letters as few as these, a slip is as likely to be another word.
    misspelt(whole, whole.length <= 4 ? names : [...known.keys()]),
    names.find((name) => name.startsWith(whole)),
    // The last word says what a thing is, and those before it only which kind.
    ...words.toReversed().flatMap((word) => [word, withoutDigits(word)]),
  ];
  return guesses.map((word) => known.get(word ?? "")).find(Boolean);
}

export function adviceOn({ unit, flags, isOnlyNear }: Neighbour): string {
  if (isOnlyNear) return `The nearest is ${unit}, which does a part of that job.`;
  return `Did you mean ${unit}${flags ? `, with ${flags}` : ""}?`;
}
