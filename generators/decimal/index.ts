import { bcdAddUnit } from "./bcd-add.js";

export const decimalUnits = [bcdAddUnit] as const;
