// The rounding modes and exception flags that the floating-point units share.
import { hex } from "../math/bits.js";
import { range } from "../math/lists.js";
import { FormatError, type NumberFormat, parseInteger } from "./number-format.js";

/** A mode's code is its position. Binary units have the first five. */
export const ROUNDING_MODES = [
  "ties-to-even",
  "toward-zero",
  "down",
  "up",
  "ties-away",
  "ties-toward-zero",
  "away-from-zero",
] as const;
export type RoundingMode = (typeof ROUNDING_MODES)[number];
export const ROUNDING_MODE_WIDTH = 3;

/** The format of a port `rm` that takes the first `count` modes, by name or by number. */
export function roundingModeFormat(count: number): NumberFormat {
  const modes: readonly string[] = ROUNDING_MODES.slice(0, count);
  return {
    name: "rounding-mode",
    details: { modes },
    parse(text) {
      const code = /^\s*\d/.test(text) ? Number(parseInteger(text).value) : modes.indexOf(text.trim().toLowerCase());
      if (code >= 0 && code < count) return BigInt(code);
      throw new FormatError(
        `${JSON.stringify(text)} is no rounding mode; use 0 to ${count - 1}, or ${modes.join(", ")}`,
      );
    },
    show: (bits) => `${bits} (${modes[Number(bits)] ?? "no mode"})`,
    holds: (bits) => bits < count,
    draw: (random) => BigInt(random.between(0, count - 1)),
    extremes: () => range(count).map(BigInt),
  };
}

export const FLAGS = { invalid: 16n, "divide-by-zero": 8n, overflow: 4n, underflow: 2n, inexact: 1n } as const;
export const FLAGS_WIDTH = 5;

/** Written as a number, as `none`, or as names joined by commas. */
export const exceptionFlags: NumberFormat = {
  name: "exception-flags",
  details: { flags: Object.fromEntries(Object.entries(FLAGS).map(([name, bit]) => [name, Number(bit)])) },
  parse(text) {
    const refuse = (): never => {
      throw new FormatError(`${JSON.stringify(text)} is no set of flags; use 0 to 31, none, or ${Object.keys(FLAGS)}`);
    };
    if (/^\s*\d/.test(text)) return parseInteger(text).value < 32n ? parseInteger(text).value : refuse();
    const names = text.trim() === "none" ? [] : text.split(",").map((name) => name.trim());
    return names.reduce(
      (bits, name) => bits | (Object.hasOwn(FLAGS, name) ? FLAGS[name as keyof typeof FLAGS] : refuse()),
      0n,
    );
  },
  show(bits) {
    const raised = Object.entries(FLAGS).flatMap(([name, bit]) => (bits & bit ? [name] : []));
    return `${hex(bits)} (${raised.join(", ") || "none"})`;
  },
};
