import { bcdAddUnit } from "./bcd-add.js";
import { bcdMulUnit } from "./bcd-mul.js";
import { dfpAddUnit } from "./dfp-add.js";
import { dfpMulUnit } from "./dfp-mul.js";

export const decimalUnits = [bcdAddUnit, bcdMulUnit, dfpAddUnit, dfpMulUnit] as const;
