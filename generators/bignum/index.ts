import { gcdUnit, xgcdUnit } from "./gcd.js";
import { hypotUnit } from "./hypot.js";
import { onlineSquareUnit } from "./online-square.js";

export const bignumUnits = [gcdUnit, xgcdUnit, hypotUnit, onlineSquareUnit] as const;
