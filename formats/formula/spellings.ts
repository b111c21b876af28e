// What C, numpy, MATLAB and Verilog call things. A name with one meaning is taken; anything else gets our spelling.

const OTHER_NAMES = {
  abs: "fabs absolute",
  min: "fmin minimum",
  max: "fmax maximum",
  clamp: "clip",
  trunc: "fix",
  log: "ln",
  exp2: "pow2",
  asin: "arcsin",
  acos: "arccos",
  atan: "arctan",
  asinh: "arcsinh",
  acosh: "arccosh",
  atanh: "arctanh",
  sigmoid: "expit",
  pow: "power",
};

export const FUNCTION_SYNONYMS: ReadonlyMap<string, string> = new Map(
  Object.entries(OTHER_NAMES).flatMap(([ours, others]) => others.split(" ").map((other) => [other, ours] as const)),
);

export const CONSTANT_NAMES: ReadonlyMap<string, "pi" | "e"> = new Map([
  ...["pi", "PI", "Pi", "M_PI"].map((name) => [name, "pi"] as const),
  ...["e", "E", "M_E"].map((name) => [name, "e"] as const),
]);

const HINTS: readonly (readonly [before: RegExp, from: RegExp, hint: string])[] = [
  [/$/, /^\/\//, "// is a comment in C and a division in Python; write # for a comment, or floor(a/b)"],
  [/$/, /^\/\*/, "a comment starts with #, and ends with its line"],
  [/$/, /^(>>>|<<<)/, "write >> or <<; a shift keeps the value's sign"],
  [/$/, /^(~=|<>|!==)/, "write != for unequal"],
  [/$/, /^===/, "write == for equal"],
  [/$/, /^~/, "~ depends on a word's width; write !a for a logical not, or 255 - a to invert 8 bits"],
  [/$/, /^\.[*/^]/, "write *, / or ** without the dot"],
  [/$/, /^and\b/, "write && for and"],
  [/$/, /^or\b/, "write || for or"],
  [/\bnot\s+$/, /^/, "write ! for not"],
  [/$/, /^if\b/, "write a choice as c ? a : b"],
  [/\b(np|numpy|math|Math|std)$/, /^(\.|::)/, "write the name alone, as in sin(x) or pi"],
  [/$/, /^'s?[bodh]/i, "a constant has no width; write it like 255, 0xff or 0b1010"],
  [/[\d.]$/, /^(f|u?l{0,2})\b(?<=\w)/i, "a constant is exact, and has no suffix"],
  [/$/, /^\{/, "there is no concatenation; write (a << 8) | b"],
  [/\[[^\]]*$/, /^/, "select bits by numbers, as in a[7:4] or a[0]"],
];

/** What to write instead, if the text stops being a formula at a spelling from another language. */
export function spellingHint(text: string, at: number): string | undefined {
  const [before, from] = [text.slice(Math.max(at - 40, 0), at), text.slice(at, at + 40)];
  return HINTS.find(([lead, rest]) => lead.test(before) && rest.test(from))?.[2];
}
