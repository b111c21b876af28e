import { addUnit } from "./add.js";

export const binaryUnits = [addUnit] as const;
