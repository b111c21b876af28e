import { fpAddsubUnit, fpAddUnit, fpDot2Unit, fpFmaUnit, fpMulUnit } from "./arithmetic-units.js";
import { fftUnit } from "./fft/unit.js";

export const floatUnits = [fpAddUnit, fpMulUnit, fpFmaUnit, fpAddsubUnit, fpDot2Unit, fftUnit] as const;
