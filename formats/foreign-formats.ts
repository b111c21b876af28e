// Other tools' names for number formats. Some have two readings, so each gets our word in a message, and none is taken.

const FLOATS = new Map(
  Object.entries({ half: "f16", single: "f32", float: "f32", double: "f64", bfloat16: "bf16", bfloat: "bf16" }),
);

function fixedWord(signed: boolean, width: number, fractionBits = 0): string | undefined {
  return fractionBits < 0 ? undefined : `${signed ? "s" : "u"}${width}${fractionBits ? `.${fractionBits}` : ""}`;
}

function qFormat([unsigned, whole, fraction]: string[]): string | undefined {
  const [m, n] = [Number(whole), Number(fraction)];
  if (unsigned) return fixedWord(false, m + n, n);
  if (m === 0) return fixedWord(true, n + 1, n);
  return `${fixedWord(true, m + n, n)} if the sign is among its ${m} whole bits, or else ${fixedWord(true, m + n + 1, n)}`;
}

const SPELLINGS: readonly (readonly [RegExp, (parts: string[]) => string | undefined])[] = [
  [/^(u?)q(?:(\d+)\.)?(\d+)$/, ([u, m = "0", n]) => qFormat([u, m, n])],
  [/^ap_(u?)fixed<(\d+),(-?\d+)[,>]/, ([u, width, whole]) => fixedWord(!u, +width, +width - +whole)],
  [/^(?:ap_|sc_)?(u?)i(?:nt)?<?(\d+)(?:>|_t)?$/, ([u, width]) => fixedWord(!u, +width)],
  [/^([su]?)fix_?(\d+)(?:_(?:en)?(\d+))?$/, ([u, width, point = "0"]) => fixedWord(u !== "u", +width, +point)],
  [/^(?:fixdt|numerictype)\(([01]),(\d+),(\d+)\)$/, ([s, width, point]) => fixedWord(s === "1", +width, +point)],
  [/^(?:float|fp|binary)(16|32|64|128)$/, ([width]) => `f${width}`],
];

/** Our word for a format that is spelt, in lower case, as in C, HLS, MATLAB or the Q notation. */
export function ownSpelling(word: string): string | undefined {
  const tight = word.replaceAll(" ", "");
  for (const [pattern, translate] of SPELLINGS) {
    const found = pattern.exec(tight);
    if (found) return translate(found.slice(1));
  }
  return FLOATS.get(tight);
}
