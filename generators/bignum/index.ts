import { gcdUnit, xgcdUnit } from "./gcd.js";
import { hypotUnit } from "./hypot.js";
import { onlineSqrtUnit } from "./online-sqrt.js";
import { onlineSquareUnit } from "./online-square.js";

export const bignumUnits = [gcdUnit, xgcdUnit, hypotUnit, onlineSquareUnit, onlineSqrtUnit] as const;
