import { fpAddsubUnit, fpAddUnit, fpDot2Unit, fpFmaUnit, fpMulUnit } from "./arithmetic-units.js";
import { fpCompareUnit } from "./compare.js";
import { convertUnit } from "./convert.js";
import { fpDotUnit } from "./dot.js";
import { fftUnit } from "./fft/unit.js";
import { fpuUnit } from "./fpu/unit.js";
import { mxQuantizeUnit } from "./mx-quantize.js";
import { fpCbrtUnit, fpDivUnit, fpRsqrtUnit, fpSqrtUnit } from "./recurrence-units.js";

export { withRounding } from "./contract.js";
export { dotCircuit } from "./dot-circuit.js";
export {
  factorFormatOptions,
  factorFormatsOf,
  factorsText,
  resolvedFactorFormats,
  saturateOption,
} from "./word-formats.js";
export { fpAddUnit, fpDivUnit, fpDotUnit, fpFmaUnit, fpMulUnit, fpSqrtUnit };

export const floatUnits = [
  fpAddUnit,
  fpMulUnit,
  fpFmaUnit,
  fpAddsubUnit,
  fpDot2Unit,
  fpDivUnit,
  fpSqrtUnit,
  fpRsqrtUnit,
  fpCbrtUnit,
  fpCompareUnit,
  convertUnit,
  fpDotUnit,
  mxQuantizeUnit,
  fpuUnit,
  fftUnit,
] as const;
