import { quoted, refuseOption } from "../unit/usage-error.js";

const WHOLE_NUMBERS = {
  vectors: [1, 1e12],
  seed: [0, 2 ** 32 - 1],
  timeout: [1, 2_000_000],
  seeds: [1, 100],
  jobs: [1, 1024],
  port: [0, 65_535],
} as const;

type NumberSetting = keyof typeof WHOLE_NUMBERS;

export function checkNumberSettings(settings: Partial<Record<NumberSetting, number>>): void {
  for (const [key, [least, most]] of Object.entries(WHOLE_NUMBERS)) {
    const value = settings[key as NumberSetting];
    if (value === undefined || (Number.isInteger(value) && value >= least && value <= most)) continue;
    refuseOption(key, `expected a whole number from ${least} to ${most}, got ${quoted(value)}.`);
  }
}
