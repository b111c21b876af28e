import { dotUnit } from "./dot.js";
import { exprUnit } from "./expr.js";
import { cicUnit } from "./filters/cic.js";
import { firUnit } from "./filters/fir.js";
import { iirUnit } from "./filters/iir.js";

export const datapathUnits = [exprUnit, dotUnit, firUnit, cicUnit, iirUnit] as const;
