// The units as the page needs them, to offer them and to make their forms.

import { flagFor } from "../../flow/describe.js";
import { architecturesOf, families } from "../../generators/catalog.js";
import { mapValues } from "../../math/lists.js";
import { commandLine } from "../../unit/identity.js";
import {
  commonOptionsOf,
  describeOptions,
  isLongText,
  type OptionInfo,
  type OptionValues,
} from "../../unit/options.js";
import type { AnyUnit } from "../../unit/unit.js";
import type { PageRequest } from "../address.js";

export interface Field extends OptionInfo {
  /** Without its dashes. */
  flag: string;
  /** It gets an editor, and not a line. */
  isFormula: boolean;
}

export interface UnitEntry {
  name: string;
  summary: string;
  architectures: readonly string[];
  own: Field[];
  common: Field[];
  /** The first is where the unit starts. */
  examples: { title: string; options: PageRequest["options"] }[];
}

export interface FamilyEntry {
  title: string;
  units: UnitEntry[];
}

function fieldsOf(shape: AnyUnit["options"]): Field[] {
  return describeOptions(shape).map((info) => ({
    ...info,
    flag: flagFor(info).slice(2),
    help: info.help.replace(/; or @FILE$/, ""),
    isFormula: isLongText(shape[info.key]) || info.key === "function",
  }));
}

function entryOf(unit: AnyUnit): UnitEntry {
  const bare = commandLine("generate", unit, {});
  return {
    name: unit.name,
    summary: unit.summary,
    architectures: architecturesOf(unit),
    own: fieldsOf(unit.options),
    common: fieldsOf(commonOptionsOf(unit.options)),
    examples: (unit.sweep as OptionValues[]).map((options) => ({
      title: commandLine("generate", unit, options).slice(bare.length).trim(),
      options: mapValues(
        Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)),
        String,
      ),
    })),
  };
}

export function catalogue(): FamilyEntry[] {
  return families.map(({ title, units }) => ({ title, units: units.map(entryOf) }));
}
