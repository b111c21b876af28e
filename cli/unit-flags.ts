// A unit's options are read here and not by Commander, since they depend on `--unit`.

import type { Command } from "commander";
import { flagFor, optionRow } from "../flow/describe.js";
import { textOrFile } from "../flow/option-files.js";
import { isModulePath } from "../flow/request.js";
import { findUnit } from "../generators/catalog.js";
import { mapValues } from "../math/lists.js";
import { refuseUnknownOption } from "../unit/configure.js";
import {
  commonOptions,
  commonOptionsOf,
  describeOptions,
  numberFrom,
  type OptionInfo,
  type OptionValue,
  type OptionValues,
} from "../unit/options.js";
import type { AnyUnit } from "../unit/unit.js";
import { quoted, UsageError } from "../unit/usage-error.js";
import { columns } from "./output.js";
import { loadUnit } from "./own-unit.js";

function readValues(
  info: OptionInfo,
  flag: string,
  attached: string | undefined,
  rest: string[],
  asList: boolean,
): OptionValue[] {
  if (info.type === "boolean") {
    if (attached !== undefined) throw new UsageError(`${flag}: takes no value; give the flag alone, or leave it out.`);
    return [info.default !== true];
  }
  const text = attached ?? (rest[0]?.startsWith("--") ? undefined : rest.shift());
  if (text === undefined) throw new UsageError(`${flag}: needs a value (${optionRow(info)[1]}).`);
  // Free text, such as a polynomial, may have commas of its own.
  const items =
    asList && (info.type !== "string" || info.choices) ? text.split(",").map((item) => item.trim()) : [text];
  return info.type === "string" ? items : items.map(numberFrom);
}

export interface UnitFlags {
  /** The last value of each option. */
  options: OptionValues;
  /** All values of each: from repeated flags and, with `asLists`, between commas. */
  lists: Record<string, OptionValue[]>;
  /** The words that are no flags. */
  others: string[];
}

/** Reads the words that Commander did not know. */
export function readUnitFlags(
  unit: AnyUnit,
  command: Command,
  { words = command.args, asLists = false } = {},
): UnitFlags {
  const known = describeOptions({ ...unit.options, ...commonOptionsOf(unit.options) });
  const lists: UnitFlags["lists"] = {};
  const others: string[] = [];
  const rest = [...words];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (!word.startsWith("-")) {
      others.push(word);
      continue;
    }
    const [, flag, attached] = /^([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
    const info =
      known.find((option) => flagFor(option) === flag) ??
      refuseUnknownOption(
        unit,
        flag,
        command.options.flatMap((option) => option.long ?? []),
      );
    const values = readValues(info, flag, attached, rest, asLists).map((value) =>
      typeof value === "string" ? textOrFile(unit, info.key, value) : value,
    );
    lists[info.key] = [...(lists[info.key] ?? []), ...values];
  }
  return { options: mapValues(lists, (values) => values.at(-1)), lists, others };
}

export function refuseStrayWords(words: readonly string[]): void {
  if (words.length > 0)
    throw new UsageError(`unexpected word ${quoted(words[0])}; options are written like --width 32.`);
}

const ownUnits = new Map<string, AnyUnit>();

/** Loads the module that the call names as its unit. That comes first, as even `--help` depends on the unit. */
export async function loadNamedUnit(words: readonly string[]): Promise<void> {
  for (const [index, word] of words.entries()) {
    const follows = words[index - 1] === "--unit" || (index === 1 && words[0] === "describe" && !word.startsWith("-"));
    const text = follows ? word : /^--unit=(.*)$/s.exec(word)?.[1];
    if (text !== undefined && isModulePath(text)) ownUnits.set(text, await loadUnit(text));
  }
}

export function unitNamed(text: string): AnyUnit {
  return ownUnits.get(text) ?? findUnit(text);
}

export function unitOf(command: Command): AnyUnit {
  const { unit } = command.opts<{ unit?: string }>();
  if (unit === undefined)
    throw new UsageError("--unit: say which unit, like --unit add; `digitloom list` shows them all.");
  return unitNamed(unit);
}

/** The unit and options of a command that takes nothing else. */
export function requestOf(command: Command): { unit: AnyUnit } {
  const unit = unitOf(command);
  const { options, others } = readUnitFlags(unit, command);
  refuseStrayWords(others);
  return { ...options, unit };
}

export function optionLines(infos: readonly OptionInfo[]): string[] {
  return columns(
    infos.map(optionRow).map(([flag, values, meaning]) => [`${flag} ${values}`, meaning]),
    "  ",
  );
}

/** Gives a command `--unit` with every unit's options, and help on them. */
export function takesUnit(command: Command): Command {
  return command
    .option("--unit <name>", "the unit, as `digitloom list` shows it; or a module of your own, such as ./mine.js")
    .allowUnknownOption()
    .allowExcessArguments()
    .addHelpText("after", () => {
      const { unit } = command.opts<{ unit?: string }>();
      const own =
        unit === undefined
          ? ["A unit's own options, such as --width and --arch: add --unit NAME to this call."]
          : [`Options of ${unit}:`, ...optionLines(describeOptions(unitNamed(unit).options))];
      return ["", ...own, "", "Options of every unit:", ...optionLines(describeOptions(commonOptions))].join("\n");
    });
}

/** The words such as `a=5` among a command's flags. */
export function operandsFrom(words: readonly string[]): Record<string, string> {
  const operands = new Map<string, string>();
  for (const word of words) {
    const [, name, value] = /^(\w+)=(.*)$/s.exec(word) ?? [];
    if (name === undefined) throw new UsageError(`${quoted(word)} is no operand; write each like a=5.`);
    if (operands.has(name)) throw new UsageError(`${name}: this input is given twice.`);
    operands.set(name, value);
  }
  return Object.fromEntries(operands);
}
