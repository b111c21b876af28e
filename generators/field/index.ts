import { gfDivUnit } from "./gf-div.js";
import { gfInvUnit } from "./gf-inv.js";
import { gfMulUnit } from "./gf-mul.js";
import { gfMulProgUnit } from "./gf-mul-prog.js";
import { gfMuldivUnit } from "./gf-muldiv.js";
import { gfPowUnit } from "./gf-pow.js";
import { modMulCaUnit } from "./mod-mul-ca.js";

export const fieldUnits = [
  gfMulUnit,
  gfMulProgUnit,
  gfDivUnit,
  gfInvUnit,
  gfMuldivUnit,
  gfPowUnit,
  modMulCaUnit,
] as const;

export { gfDivUnit, gfMulUnit };
