import type { CheckResult } from "./check.js";
import type { Verdict } from "./verify.js";

export function valueLines(rows: Record<string, Record<string, string> | undefined>): string[] {
  return Object.entries(rows).flatMap(([title, row = {}]) =>
    Object.entries(row).map(([name, value], index) => `  ${(index === 0 ? title : "").padEnd(9)}${name} = ${value}`),
  );
}

/** What failed, with the values and the command that repeats it. Nothing if the verdict is a pass. */
export function failureLines({ failure, command }: Verdict): string[] {
  if (!failure) return [];
  const { message, clock, inputs, expected, actual } = failure;
  const values = valueLines({ inputs, expected, actual });
  return [clock === undefined ? message : `${message} (clock ${clock})`, ...values, `  repeat   ${command}`];
}

export function checkFailureLines({ lint, verdict }: CheckResult): string[] {
  return [...lint, ...failureLines(verdict)];
}
