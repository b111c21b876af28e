import { divUnit } from "./div.js";

export const recurrenceUnits = [divUnit] as const;
