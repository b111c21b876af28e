// A filter's taps, as people and programs write them.

import { bitLength, magnitude, mask } from "../math/bits.js";
import { total } from "../math/lists.js";
import { spanOf, wordRange } from "../math/range.js";
import { type Rational, ratio } from "../math/rational.js";
import type { FixedFormat } from "./fixed-point.js";
import { decimalValue, fixedName, fixedText, fixedValue, rangeText, roundedUnits } from "./fixed-point.js";
import { MOST_FIXED_BITS } from "./format-words.js";
import { FormatError } from "./number-format.js";
import { blank, type TapList, tapListIn } from "./tap-files.js";

export const MOST_TAPS = 4096;
const LONGEST_TAP = 1100;
const LONGEST_TEXT = 1_000_000;

interface Written {
  text: string;
  line: number;
}

function wordsOf(text: string): Written[] {
  return text
    .split("\n")
    .flatMap((line, index) => (line.match(/[^\s,;]+/g) ?? []).map((word) => ({ text: word, line: index + 1 })));
}

function refuse({ text, line }: Written, cause: string): never {
  throw new FormatError(
    `line ${line}: ${JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}...` : text)} ${cause}`,
  );
}

function decimalTap(word: Written): Rational {
  if (word.text === "...") refuse(word, "stands for taps that numpy left out; write them with numpy.savetxt");
  return (
    (word.text.length <= LONGEST_TAP && decimalValue(word.text)) ||
    refuse(word, "is no number; write taps like 3,-0.5,1e-3")
  );
}

/** What a spreadsheet may write, and what would otherwise pass for other taps or for a comment. */
const AMBIGUITIES: readonly [RegExp, string][] = [
  [/#(?:N\/A|[A-Z/0]+[!?])/, "is a spreadsheet's error"],
  [/^[^#%\n]*\d%/m, "ends in a percent sign; write a plain number, or a space before a comment"],
  [/^[^#%\n]*(?<!\w)\([\d.]+\)/m, "has a number in brackets; write a negative tap with a minus"],
  [/^[^#%\n]*(?:""|"[-\d.]+,[\d.,]+")(?=[,;\t]|$)/m, "has a cell that is empty, or has a comma in it"],
  [/^(?=[^#%\n]*\d[;\t] *-?\d)[^#%\n]*\d,\d/m, "has decimal commas; write points"],
  [
    /^(?=[^#%\n]*\d,\d)[[( \t]*-?\d+(?:,\d+(?:e[-+]?\d+)?)?(?:,?[ \t]+-?\d+(?:,\d+(?:e[-+]?\d+)?)?)+[\]) \t]*$/im,
    "has decimal commas; write points",
  ],
];

/** A list, a row or a column, with the comments and brackets of Python and MATLAB. */
function listedWords(source: string, takesTable = false): Written[] {
  for (const [pattern, cause] of AMBIGUITIES) {
    const found = pattern.exec(source);
    if (found) refuse({ text: found[0], line: source.slice(0, found.index).split("\n").length }, cause);
  }
  const text = source.replace(/[#%].*/g, "");
  const isAssigned = /^\s*\w+\s*=/.test(text);
  const bare = text
    .replace(/^\s*\w+\s*=/, blank)
    .replace(
      /\b(?:np\.|numpy\.)?(?:array|(?:float|int)\d+)\(|\bdtype\s*=\s*[\w.]+|\bshape=\(\d+,\)|(?<=\])\.?'/g,
      blank,
    )
    // MATLAB continues an assignment's line with the dots that numpy writes for what it leaves out.
    .replace(/\.\.\.[ \t]*$/gm, (dots) => (isAssigned ? " " : dots));
  const open = bare.replace(/[[\](){}"]/g, " ");
  const words = wordsOf(open);
  for (const word of words.slice(0, MOST_TAPS)) decimalTap(word);
  // Read on, a table or a column with decimal commas would become other taps without a word.
  const rows = bare.split(/[[({]/.test(text) ? /[;\]]/ : /\n/).filter((row) => /\d/.test(row));
  if (
    !takesTable &&
    rows.length > 1 &&
    rows.length < words.length &&
    !rows.slice(0, -1).every((row) => row.trimEnd().endsWith(","))
  )
    throw new FormatError(
      "there are several rows and several columns; give one row or one column, with decimal points",
    );
  const gap = /(?:^\s*|,\s*),(?=[\s,]*[^\s,])/.exec(open);
  if (gap && words.length > 0)
    refuse(
      { text: ",", line: open.slice(0, gap.index + gap[0].length).split("\n").length },
      "has no tap before it; write 0 for none",
    );
  return words;
}

type Tap = readonly [Written, Rational];

/** Words of `width` bits. One may be extended with its sign to whole digits. */
function bitTaps(
  words: readonly Written[],
  radix: number,
  format: FixedFormat | undefined,
  width = format?.width ?? 0,
): Tap[] {
  if (!(width >= 1 && width <= MOST_FIXED_BITS))
    throw new FormatError(`taps in radix ${radix} need a width, to tell their signs; give --tap-format, such as s16`);
  const [prefix, digits] = radix === 16 ? ["0x", /^[\da-f]{1,256}$/i] : ["0b", /^[01]{1,1024}$/];
  const stored = { signed: true, fractionBits: 0, ...format, width };
  return words.map((word) => {
    const bits = digits.test(word.text) ? BigInt(prefix + word.text) : undefined;
    const extended = BigInt.asUintN(word.text.length * Math.log2(radix), BigInt.asIntN(width, bits ?? 0n));
    if (bits === undefined || (bits > mask(width) && !(stored.signed && bits === extended)))
      refuse(word, `is no ${width}-bit word in radix ${radix}`);
    return [word, fixedValue(stored, bits & mask(width))];
  });
}

/** A memory file does not say its radix. Its words are all of one length, and the format's width then tells. */
function radixOfMemory(text: string, format?: FixedFormat): number | undefined {
  const words = wordsOf(text);
  const [padded, size] = [
    words.find((word) => /^0[\da-f]+$/i.test(word.text) && !/^0e\d+$/i.test(word.text)),
    words[0]?.text.length,
  ];
  const isEven = (pattern: RegExp): boolean => words.every(({ text }) => text.length === size && pattern.test(text));
  const isColumnOfBits =
    size >= 4 && isEven(/^[01]+$/) && words.length > 1 && words.every(({ line }, at) => line !== words[at - 1]?.line);
  if (!padded && !isColumnOfBits) return undefined;
  if (format?.width === size && isEven(/^[01]+$/)) return 2;
  if (padded && format && Math.ceil(format.width / 4) === size && isEven(/^[\da-f]+$/i)) return 16;
  return refuse(
    padded ?? words[0],
    "looks like a word of a memory file. If so, give its width with --tap-format, such as s8; a decimal tap has no leading 0, and may end in .0",
  );
}

/** In a file of stored words, whole numbers count the format's last places, unless they would also fit as they are. */
function storedTaps(taps: readonly Tap[], format?: FixedFormat): readonly Tap[] {
  if (!format?.fractionBits || !taps.every(([{ text }]) => /^[-+]?\d+$/.test(text))) return taps;
  const { min, max } = wordRange(format);
  const units = taps.map(([, value]) => value.floor(format.fractionBits));
  if (units.some((unit) => unit !== 0n) && units.every((unit) => unit >= min && unit <= max))
    throw new FormatError(
      `these whole numbers may be values, or count the last places of ${fixedName(format)}; write values like 3.0, or leave out --tap-format and scale the output`,
    );
  return taps.map(([word, value]) => [word, value.times(ratio(1n, 1n << BigInt(format.fractionBits)))]);
}

function writtenTaps(source: string, format?: FixedFormat): readonly Tap[] {
  const { text, holdsWords, width, ...file }: TapList = tapListIn(source) ?? { text: source };
  const bare = text.replace(/(?:[#%]|\/\/).*/g, "");
  const radix = holdsWords ? file.radix : radixOfMemory(bare, format);
  const words = (radix || holdsWords ? wordsOf(radix ? bare : text) : listedWords(text)).slice(0, MOST_TAPS + 1);
  if (radix) return bitTaps(words, radix, format, width);
  const taps = words.map((word): Tap => [word, decimalTap(word)]);
  return holdsWords ? storedTaps(taps, format) : taps;
}

/** Rounding may change the taps by this share of their size, unless the format has no bits to spare for less. */
const MOST_ROUNDING = 1 / 16;
const GUARD_BITS = 16;

function checkRounding(given: readonly Rational[], rounded: readonly Rational[], format: FixedFormat): void {
  const fine = format.fractionBits + GUARD_BITS;
  const sizeOf = (values: readonly Rational[]): number =>
    total(values.map((value) => Number(magnitude(value.floor(fine)))));
  const error = sizeOf(given.map((tap, index) => tap.minus(rounded[index]))) / sizeOf(given);
  const peak = spanOf(given.map((tap) => magnitude(tap.floor(fine)) + 1n)).max;
  const spareBits = format.width - Number(format.signed) - (bitLength(peak) - GUARD_BITS);
  if (error > MOST_ROUNDING && 2 * spareBits > format.width)
    throw new FormatError(
      `rounding to ${fixedName(format)} would change the taps by ${Math.round(100 * error)}% of their size; give --tap-format more fraction bits, such as ${fixedName({ ...format, fractionBits: format.fractionBits + spareBits })}`,
    );
}

function binaryFraction(word: Written, value: Rational, format?: FixedFormat): Rational {
  if (!format) {
    const { denominator } = value.reduced();
    if (denominator & (denominator - 1n))
      refuse(word, "is no binary fraction; say how to round the taps, as with --tap-format s16.15");
    return value.reduced();
  }
  const [units, ends] = [roundedUnits(value, format.fractionBits, "ties-to-even"), wordRange(format)];
  if (units < ends.min || units > ends.max)
    refuse(word, `does not fit ${fixedName(format)} (${rangeText(ends, format.fractionBits)})`);
  return ratio(units, 1n << BigInt(format.fractionBits)).reduced();
}

function checkedText(source: string): string {
  if (source.length > LONGEST_TEXT)
    throw new FormatError(`this text has ${source.length} characters, and the limit is ${LONGEST_TEXT}`);
  return source.replace(/\r\n?/g, "\n");
}

/** Coefficients as they were given, and as they are built: binary fractions, rounded to the nearest of a format. */
export interface Coefficients {
  readonly given: readonly Rational[];
  readonly built: readonly Rational[];
  /** The given ones as a plain list, which reads back the same. */
  readonly text: string;
}

function coefficientsOf(read: readonly Tap[], built: readonly Rational[]): Coefficients {
  const texts = read.map(([word, value], index) =>
    value.minus(built[index]).numerator === 0n ? tapText(built[index]) : word.text,
  );
  return { given: read.map(([, value]) => value), built, text: texts.join(",") };
}

export const MOST_SECTIONS = 32;

/** Second-order sections of six numbers each: b0, b1, b2, 1, a1, a2. They may stand in a list, or each in a row. */
export function readSections(source: string, format?: FixedFormat): Coefficients {
  const words = listedWords(checkedText(source), true);
  if (words.length === 0 || words.length % 6 !== 0)
    throw new FormatError(`each section has the 6 numbers b0,b1,b2,1,a1,a2, and here there are ${words.length} in all`);
  if (words.length > 6 * MOST_SECTIONS)
    throw new FormatError(`there are more than ${MOST_SECTIONS} sections, which is the limit`);
  const read = words.map((word): Tap => [word, decimalTap(word)]);
  const built = read.map(([word, value], index) => {
    if (index % 6 !== 3) return binaryFraction(word, value, format);
    if (value.numerator !== value.denominator)
      refuse(word, `is a0 of section ${(index + 3) / 6}, which must be 1; divide the section by it`);
    return ratio(1);
  });
  return coefficientsOf(read, built);
}

/** The built taps have one denominator. */
export function readTaps(source: string, format?: FixedFormat): Coefficients {
  const read = writtenTaps(checkedText(source), format);
  if (read.length === 0) throw new FormatError("there is no tap; write them like 3,-0.5,1");
  if (read.length > MOST_TAPS) throw new FormatError(`there are more than ${MOST_TAPS} taps, which is the limit`);
  const taps = read.map(([word, value]) => binaryFraction(word, value, format));
  if (taps.every(({ numerator }) => numerator === 0n))
    throw new FormatError(`every tap is 0${format ? ` in ${fixedName(format)}` : ""}`);
  if (format)
    checkRounding(
      read.map(([, value]) => value),
      taps,
      format,
    );
  const denominator = spanOf(taps.map((tap) => tap.denominator)).max;
  return coefficientsOf(
    read,
    taps.map((tap) => ratio(tap.numerator * (denominator / tap.denominator), denominator)),
  );
}

export function tapText({ numerator, denominator }: Rational): string {
  return fixedText(numerator, bitLength(denominator) - 1);
}
