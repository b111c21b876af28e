import { matmulUnit } from "./matmul.js";

export const matrixUnits = [matmulUnit] as const;
