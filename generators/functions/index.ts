import { fpExpUnit } from "./fp-exp.js";
import { fpLogUnit } from "./fp-log.js";
import { functionUnit } from "./function.js";
import { polarUnit } from "./polar.js";
import { sincosUnit } from "./sincos.js";

export const functionUnits = [functionUnit, sincosUnit, polarUnit, fpExpUnit, fpLogUnit] as const;
export { FormulaPart, MOST_FUNCTION_BITS } from "./formula-part.js";
