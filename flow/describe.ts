// What there is to know about a unit before any core of it is built.

import { configure } from "../unit/configure.js";
import { commandLine } from "../unit/identity.js";
import { describeOptions, type OptionInfo, type OptionValues } from "../unit/options.js";
import type { AnyUnit, Paper, Port } from "../unit/unit.js";
import { flagOf } from "../unit/usage-error.js";

export interface UnitDescription {
  name: string;
  summary: string;
  options: (OptionInfo & { flag: string })[];
  /** The core whose function and ports follow. */
  example: string;
  function: string;
  rules: readonly string[];
  ports: { name: string; direction: "input" | "output"; width: number; format: string; meaning: string }[];
  papers: Paper[];
  departures: string[];
}

export function flagFor({ key, type, default: fallback }: OptionInfo): string {
  return type === "boolean" && fallback === true ? `--no-${flagOf(key).slice(2)}` : flagOf(key);
}

/** An option's flag, its values, and its meaning with its default. */
export function optionRow(info: OptionInfo): [flag: string, values: string, meaning: string] {
  const values =
    info.type === "boolean"
      ? ""
      : (info.choices?.join("|") ??
        (info.type === "integer" ? `${info.least}..${info.most}` : info.type === "number" ? "NUMBER" : "TEXT"));
  const usual = info.required
    ? " (required)"
    : info.type !== "boolean" && info.default !== undefined
      ? ` (default ${info.default})`
      : "";
  return [flagFor(info), values, info.help + usual];
}

/** The ports are those of the unit's example, changed by any options that are given. */
export function describeUnit(unit: AnyUnit, given: OptionValues = {}): UnitDescription {
  const options = describeOptions(unit.options).map((info) => ({ ...info, flag: flagFor(info) }));
  const sample = (unit.sweep[0] ?? {}) as OptionValues;
  const required = options.filter((info) => info.required).map(({ key }) => [key, sample[key]]);
  const example = Object.keys(given).length === 0 ? sample : { ...Object.fromEntries(required), ...given };
  const { contract } = configure(unit, example);
  const designs = unit.sweep.map((entry) => configure(unit, entry as OptionValues).design);
  const papers = new Map(designs.flatMap((design) => design.papers ?? []).map((paper) => [paper.title, paper]));
  const port = (
    direction: "input" | "output",
    { name, width, format, meaning }: Port,
  ): UnitDescription["ports"][number] => ({
    name,
    direction,
    width,
    format: format?.name ?? "unsigned",
    meaning,
  });
  return {
    name: unit.name,
    summary: unit.summary,
    options,
    example: commandLine("generate", unit, example),
    function: contract.description,
    rules: contract.rules ?? [],
    ports: [
      ...contract.inputs.map((each) => port("input", each)),
      ...contract.outputs.map((each) => port("output", each)),
    ],
    papers: [...papers.values()],
    departures: [...new Set(designs.flatMap((design) => design.departures ?? []))],
  };
}
