import { describeOptions } from "../unit/options.js";
import type { AnyUnit } from "../unit/unit.js";
import { quoted, refuseOption } from "../unit/usage-error.js";
import { bignumUnits } from "./bignum/index.js";
import { binaryUnits } from "./binary/index.js";
import { cascadeUnits } from "./cascade/index.js";
import { datapathUnits } from "./datapath/index.js";
import { decimalUnits } from "./decimal/index.js";
import { digitUnits } from "./digits/index.js";
import { fieldUnits } from "./field/index.js";
import { floatUnits } from "./float/index.js";
import { functionUnits } from "./functions/index.js";
import { matrixUnits } from "./matrix/index.js";
import { modularUnits } from "./modular/index.js";
import { adviceOn, neighbourOf, vocabularyOf } from "./neighbours.js";
import { recurrenceUnits } from "./recurrence/index.js";

const FAMILIES = [
  { name: "binary", title: "Binary adders and multipliers", units: binaryUnits },
  { name: "datapath", title: "Formulas and filters", units: datapathUnits },
  { name: "functions", title: "Elementary functions", units: functionUnits },
  { name: "recurrence", title: "Division and roots", units: recurrenceUnits },
  { name: "digits", title: "Signed digits", units: digitUnits },
  { name: "decimal", title: "Decimal", units: decimalUnits },
  { name: "float", title: "Binary floating point", units: floatUnits },
  { name: "matrix", title: "Matrices", units: matrixUnits },
  { name: "field", title: "Finite fields", units: fieldUnits },
  { name: "modular", title: "Modular arithmetic and curves", units: modularUnits },
  { name: "bignum", title: "Large integers and on-line arithmetic", units: bignumUnits },
  { name: "cascade", title: "Integers of any length", units: cascadeUnits },
] as const;

export type CatalogUnit = (typeof FAMILIES)[number]["units"][number];

export interface Family {
  /** Its folder in `generators/`. */
  name: string;
  title: string;
  units: readonly AnyUnit[];
}

export const families: readonly Family[] = FAMILIES;

/** Every unit that comes with digitloom. */
export const catalog: readonly AnyUnit[] = families.flatMap(({ units }) => units);

export function architecturesOf({ options }: AnyUnit): readonly string[] {
  return (
    describeOptions(options)
      .find(({ key }) => key === "arch")
      ?.choices?.map(String) ?? []
  );
}

export function findUnit(name: string): AnyUnit {
  const found = catalog.find((unit) => unit.name === name);
  if (found) return found;
  const units = catalog.map((unit) => ({ name: unit.name, architectures: architecturesOf(unit) }));
  const neighbour = neighbourOf(String(name), vocabularyOf(units));
  const advice = neighbour ? adviceOn(neighbour) : "`digitloom list` shows them all.";
  return refuseOption("unit", `there is no unit ${quoted(name)}. ${advice}`);
}
