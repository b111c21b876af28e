// Finds the taps in the files that filter designers write: Xilinx's .coe, MATLAB's .fcf and C header, GNU Radio's CSV.

import { FormatError } from "./number-format.js";

/** Takes text out, and keeps its line ends. */
export const blank = (text: string): string => text.replace(/[^\n]+/g, " ");

/** The part of a file that lists the taps, with all else blanked so that lines keep their numbers. */
export interface TapList {
  text: string;
  /** The file is one of stored words, so its whole numbers may count a format's last places. */
  holdsWords?: boolean;
  /** 2 or 16, if the words are bits in two's complement. */
  radix?: number;
  width?: number;
}

const only = (text: string, start: number, end = text.length): string =>
  blank(text.slice(0, start)) + text.slice(start, end);

const VALUES = /^[ \t,]*(?:[-+]?[\da-f.]+(?:e[-+]?\d+)?(?:[ \t,;]+|$))*$/i;

/** A semicolon ends a statement and starts a comment, but people also put one after each tap. */
function coeList(source: string): TapList | undefined {
  const text = source.replace(/;.*/g, ";");
  const list = /(?:coefdata|memory_initialization_vector)\s*=/i.exec(text);
  if (!list) return undefined;
  const [lines, written] = [only(text, list.index + list[0].length), source].map((each) => each.split("\n"));
  const taps: string[] = [];
  let hasEnded = false;
  for (const [index, line] of lines.entries()) {
    if ((hasEnded && !VALUES.test(line.replace(";", ""))) || line.includes("=")) break;
    const comment = written[index].slice(written[index].indexOf(";") + 1);
    const ends = /[\w.]\s*;/.test(line);
    if (ends && /^\s*[-+]?[\d.]/.test(comment) && VALUES.test(comment))
      throw new FormatError(
        `line ${index + 1}: a semicolon starts a comment in a .coe file; put commas between the taps`,
      );
    hasEnded ||= ends;
    taps.push(line.replace(";", ""));
  }
  if (!hasEnded && /,\s*$/.test(taps.join("")) && !/,\s*;/.test(text))
    throw new FormatError("the taps of this .coe file end with a comma, so it may be cut short");
  const setting = (name: string): string | undefined => new RegExp(`${name}\\s*=\\s*(\\w+)`, "i").exec(text)?.[1];
  const [radix, width] = [setting("radix") ?? "10", setting("coefficient_width")];
  if (!["2", "10", "16"].includes(radix)) throw new FormatError(`the radix is 2, 10 or 16, not ${radix.slice(0, 20)}`);
  return {
    text: taps.join("\n"),
    holdsWords: true,
    radix: radix === "10" ? undefined : Number(radix),
    width: width ? Number(width) : undefined,
  };
}

const RECURSIVE = "this is a recursive (IIR) filter, and not a list of taps";

function matlabList(source: string): TapList | undefined {
  if (/^(?:Denominator|SOS Matrix):\s*$/im.test(source)) throw new FormatError(RECURSIVE);
  const [heading, another] = source.matchAll(/^Numerator:[ \t]*$/gim);
  if (!heading) return undefined;
  if (another) throw new FormatError("this file has several filters; export one");
  const [, notation = "decimal"] = /Coefficient Format: *(\w{1,20})/i.exec(source) ?? [];
  if (notation.toLowerCase() !== "decimal")
    throw new FormatError(`the coefficients are in ${notation} format; export them as Decimal`);
  return { text: only(source, heading.index + heading[0].length) };
}

function cList(source: string): TapList | undefined {
  const text = source.replace(/\/\*[\s\S]*?(?:\*\/|$)|\/\/.*/g, blank);
  const [array, another] = text.matchAll(/\b(\w+)[ \t]*\[\w*\][\w[\] \t]*=\s*\{/g);
  if (!array) return undefined;
  if (another)
    throw new FormatError(
      `there are several arrays (${array[1].slice(0, 40)}, ${another[1].slice(0, 40)}); keep only that of the taps`,
    );
  const [start, end] = [array.index + array[0].length, text.indexOf("}", array.index)];
  if (end < 0) throw new FormatError("the array has no closing brace, so it may be cut short");
  const list = only(text, start, end);
  if (/(?<![\w.+])-?0\d+(?![\w.])/.test(list.replace(/e-/gi, "e+")))
    throw new FormatError("a number with a leading 0 is octal in C; write it in decimal");
  return { text: list.replace(/(?<=[\d.])[flu]+\b/gi, ""), holdsWords: true };
}

function gnuRadioList(source: string): TapList | undefined {
  if (/^restype,iir/im.test(source)) throw new FormatError(RECURSIVE);
  const row = /^(taps,).*/m.exec(source);
  return row ? { text: only(source, row.index + row[1].length, row.index + row[0].length) } : undefined;
}

/** Undefined for text that is no such file. */
export function tapListIn(source: string): TapList | undefined {
  if (/^\s*CONTENT\s+BEGIN\b/im.test(source) && /\bDATA_RADIX\b|\bDEPTH\b/i.test(source))
    throw new FormatError("this is an Intel memory file, with addresses; give only the taps, one on each line");
  return coeList(source) ?? matlabList(source) ?? cList(source) ?? gnuRadioList(source);
}
