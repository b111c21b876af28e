// Densely packed decimal: three digits in ten bits.

// The standard's table. Letters stand for the bits that are copied; x is ignored on reading and written as 0.
const LAYOUTS = [
  ["abcdef0ghi", "0abc0def0ghi"],
  ["abcdef100i", "0abc0def100i"],
  ["abcghf101i", "0abc100f0ghi"],
  ["ghcdef110i", "100c0def0ghi"],
  ["ghc00f111i", "100c100f0ghi"],
  ["dec01f111i", "100c0def100i"],
  ["abc10f111i", "0abc100f100i"],
  ["xxc11f111i", "100c100f100i"],
] as const;

function translate(value: number, from: 0 | 1): number {
  const bits = value.toString(2).padStart(LAYOUTS[0][from].length, "0");
  const layout = LAYOUTS.find((row) => [...row[from]].every((mark, index) => mark > "1" || mark === bits[index]));
  if (!layout) throw new RangeError(`0x${value.toString(16)} is not three BCD digits`);
  const copied = layout[1 - from].replace(/[a-x]/g, (letter) => bits[layout[from].indexOf(letter)] ?? "0");
  return Number.parseInt(copied, 2);
}

/** Three BCD digits, from any of the 1024 declets. */
export function decletToBcd(declet: number): number {
  return translate(declet, 0);
}

/** The canonical declet of three BCD digits. */
export function bcdToDeclet(digits: number): number {
  return translate(digits, 1);
}
