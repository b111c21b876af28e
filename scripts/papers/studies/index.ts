// Every paper, in the order of the page, by the name of its file.

import type { Study } from "../study.js";
import { bignumStudies } from "./bignum.js";
import { cascadeStudies } from "./cascade.js";
import { cubeRootStudies } from "./cube-root.js";
import { decimalStudies } from "./decimal.js";
import { digitsStudies } from "./digits.js";
import { fieldDividersStudies } from "./field-dividers.js";
import { fieldMultipliersStudies } from "./field-multipliers.js";
import { floatStudies } from "./float.js";
import { iterativeDividersStudies } from "./iterative-dividers.js";
import { modularStudies } from "./modular.js";
import { programmableMultiplierStudies } from "./programmable-multiplier.js";
import { recurrenceStudies } from "./recurrence.js";

export const STUDIES: Record<string, readonly Study[]> = {
  decimal: decimalStudies,
  float: floatStudies,
  digits: digitsStudies,
  "cube-root": cubeRootStudies,
  recurrence: recurrenceStudies,
  cascade: cascadeStudies,
  bignum: bignumStudies,
  modular: modularStudies,
  "field-dividers": fieldDividersStudies,
  "iterative-dividers": iterativeDividersStudies,
  "field-multipliers": fieldMultipliersStudies,
  "programmable-multiplier": programmableMultiplierStudies,
};
