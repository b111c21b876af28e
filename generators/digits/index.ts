import { rbAddUnit } from "./rb-add.js";
import { sd4DivUnit } from "./sd4-div.js";
import { sd4AddUnit, sd4DotUnit, sd4MatmulUnit, sd4MulUnit } from "./sd4-units.js";

export const digitUnits = [rbAddUnit, sd4AddUnit, sd4MulUnit, sd4DivUnit, sd4DotUnit, sd4MatmulUnit] as const;
