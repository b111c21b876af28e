import type { AnyUnit } from "../unit/unit.js";
import { didYouMean, quoted, refuseOption } from "../unit/usage-error.js";
import { bignumUnits } from "./bignum/index.js";
import { binaryUnits } from "./binary/index.js";
import { cascadeUnits } from "./cascade/index.js";
import { datapathUnits } from "./datapath/index.js";
import { decimalUnits } from "./decimal/index.js";
import { digitUnits } from "./digits/index.js";
import { fieldUnits } from "./field/index.js";
import { floatUnits } from "./float/index.js";
import { functionUnits } from "./functions/index.js";
import { modularUnits } from "./modular/index.js";
import { recurrenceUnits } from "./recurrence/index.js";

const units = [
  ...binaryUnits,
  ...datapathUnits,
  ...functionUnits,
  ...recurrenceUnits,
  ...digitUnits,
  ...decimalUnits,
  ...floatUnits,
  ...fieldUnits,
  ...modularUnits,
  ...bignumUnits,
  ...cascadeUnits,
];

export type CatalogUnit = (typeof units)[number];

export const catalog: readonly AnyUnit[] = units;

export function findUnit(name: string): AnyUnit {
  const names = catalog.map((unit) => unit.name);
  return (
    catalog[names.indexOf(name)] ??
    refuseOption(
      "unit",
      `there is no unit ${quoted(name)}.${didYouMean(String(name), names) || " `digitloom list` shows them all."}`,
    )
  );
}
