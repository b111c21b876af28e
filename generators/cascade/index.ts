import { cascadeUnit } from "./cascade.js";

export const cascadeUnits = [cascadeUnit] as const;
