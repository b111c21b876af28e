import { dotUnit } from "./dot.js";
import { exprUnit } from "./expr.js";
import { firUnit } from "./fir.js";

export const datapathUnits = [exprUnit, dotUnit, firUnit] as const;
