export const cascadeUnits = [] as const;
