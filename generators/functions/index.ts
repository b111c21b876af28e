import { functionUnit } from "./function.js";

export const functionUnits = [functionUnit] as const;
