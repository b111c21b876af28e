import { ecMulUnit } from "./ec-mul.js";
import { modDivUnit } from "./mod-div.js";
import { modMuldivUnit } from "./mod-muldiv.js";

export const modularUnits = [modDivUnit, modMuldivUnit, ecMulUnit] as const;
