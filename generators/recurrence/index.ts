export const recurrenceUnits = [] as const;
