export const floatUnits = [] as const;
