export const digitUnits = [] as const;
