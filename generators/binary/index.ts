import { addUnit } from "./add.js";
import { mulUnit } from "./mul.js";
import { sumUnit } from "./sum.js";

export const binaryUnits = [addUnit, sumUnit, mulUnit] as const;
