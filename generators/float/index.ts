import { fpAddsubUnit, fpAddUnit, fpDot2Unit, fpFmaUnit, fpMulUnit } from "./arithmetic-units.js";

export const floatUnits = [fpAddUnit, fpMulUnit, fpFmaUnit, fpAddsubUnit, fpDot2Unit] as const;
