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

/** What RISC-V, Berkeley TestFloat, the decTest files and Python's `decimal` call the modes. */
const OTHER_NAMES: Record<RoundingMode, readonly string[]> = {
  "ties-to-even": ["rne", "near-even", "half-even", "round-half-even"],
  "toward-zero": ["rtz", "minmag", "round-down"],
  down: ["rdn", "min", "floor", "round-floor"],
  up: ["rup", "max", "ceiling", "round-ceiling"],
  "ties-away": ["rmm", "near-maxmag", "half-up", "round-half-up"],
  "ties-toward-zero": ["half-down", "round-half-down"],
  "away-from-zero": ["round-up"],
};

/** The mode of that name, ours or another's, in any letter case and with `-` or `_`. */
export function roundingModeNamed(text: string): RoundingMode | undefined {
  const name = text
    .trim()
    .toLowerCase()
    .replace(/^decimal\./, "")
    .replaceAll("_", "-");
  return ROUNDING_MODES.find((mode) => mode === name || OTHER_NAMES[mode].includes(name));
}

const DECTEST_REMARKS: Record<string, string | undefined> = {
  down: "rm=down rounds toward minus infinity; decTest's down is toward-zero here",
  up: "rm=up rounds toward plus infinity; decTest's up is away-from-zero here",
};

/** The format of a port `rm` that takes the first `count` modes, by name or by number. */
export function roundingModeFormat(count: number): NumberFormat {
  const modes: readonly string[] = ROUNDING_MODES.slice(0, count);
  return {
    name: "rounding-mode",
    details: { modes },
    parse(text, _, context) {
      const mode = roundingModeNamed(text);
      const code = /^\s*\d/.test(text) ? Number(parseInteger(text).value) : modes.indexOf(mode ?? "");
      const remark = count === ROUNDING_MODES.length && DECTEST_REMARKS[text.trim().toLowerCase()];
      if (remark) context?.remark?.(remark);
      if (code >= 0 && code < count) return BigInt(code);
      const cause = mode ? `is ${mode}, which only decimal units have` : "is no rounding mode";
      throw new FormatError(`${JSON.stringify(text)} ${cause}; use 0 to ${count - 1}, or ${modes.join(", ")}`);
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
