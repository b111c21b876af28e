export const modularUnits = [] as const;
