export const bignumUnits = [] as const;
