import { gfMulUnit } from "./gf-mul.js";

export const fieldUnits = [gfMulUnit] as const;
