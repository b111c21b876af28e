import { ecMulUnit } from "./ec-mul.js";
import { modDivUnit } from "./mod-div.js";
import { modMulUnit } from "./mod-mul.js";
import { modMuldivUnit } from "./mod-muldiv.js";
import { nttButterflyUnit } from "./ntt-butterfly.js";

export const modularUnits = [modDivUnit, modMuldivUnit, modMulUnit, nttButterflyUnit, ecMulUnit] as const;
