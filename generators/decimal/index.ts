import { bcdAddUnit } from "./bcd-add.js";
import { bcdMulUnit } from "./bcd-mul.js";
import { bcdToBinUnit, binToBcdUnit } from "./conversion-units.js";
import { dfpAddUnit } from "./dfp-add.js";
import { dfpCompareUnit } from "./dfp-compare.js";
import { dfpDivUnit } from "./dfp-div.js";
import { dfpFmaUnit } from "./dfp-fma.js";
import { dfpMulUnit } from "./dfp-mul.js";
import { dfpQuantizeUnit } from "./dfp-quantize.js";

export const decimalUnits = [
  bcdAddUnit,
  bcdMulUnit,
  dfpAddUnit,
  dfpMulUnit,
  dfpFmaUnit,
  dfpDivUnit,
  dfpQuantizeUnit,
  dfpCompareUnit,
  binToBcdUnit,
  bcdToBinUnit,
] as const;
