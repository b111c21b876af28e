import { FormatError } from "../formats/number-format.js";
import { snakeCase } from "../netlist/names.js";
import { closestWord } from "./spelling.js";

/** A wrong call. The message names the option, the cause, and what would be accepted. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

/** `carryIn` is `--carry-in`. */
export function flagOf(key: string): string {
  return `--${snakeCase(key, "-")}`;
}

/** Throws a `UsageError` that names the option's flag. */
export function refuseOption(key: string, reason: string): never {
  throw new UsageError(`${flagOf(key)}: ${reason}`);
}

/** For a setting of a command; a unit's own options are checked by their schemas. */
export function checkChoice(key: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  refuseOption(key, `expected one of ${choices.join(", ")}, got ${quoted(value)}.${didYouMean(value, choices)}`);
}

export function didYouMean(typed: string, known: readonly string[]): string {
  const word = closestWord(typed, known);
  return word ? ` Did you mean ${word}?` : "";
}

/** Users' text for a one-line message. */
export function quoted(value: unknown): string {
  const text = typeof value === "string" ? JSON.stringify(value) : String(value);
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}

/** For the `name=value` words of `run`. */
export function refuseStrayInputs(values: object, names: readonly string[]): void {
  const stray = Object.keys(values).find((name) => !names.includes(name));
  if (stray === undefined) return;
  throw new UsageError(
    `${stray}: there is no such input.${didYouMean(stray, names) || ` The inputs: ${names.join(", ")}.`}`,
  );
}

/** Runs `read`, and makes a fault that it finds in the text a refusal of this option. */
export function readingOption<T>(key: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    return refuseOption(key, /[.^]$/.test(error.message) ? error.message : `${error.message}.`);
  }
}
