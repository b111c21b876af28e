import { divUnit } from "./div.js";
import { cbrtUnit, powerUnit, rsqrtUnit, sqrtUnit } from "./roots.js";

export const recurrenceUnits = [divUnit, sqrtUnit, rsqrtUnit, cbrtUnit, powerUnit] as const;
