import type { Claim } from "../proof/claims.js";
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

/** The verdict on a claim, with what it rests on or what went wrong. */
export function claimLines({
  claim,
  statement,
  assumptions = [],
  verdict,
  methods,
  reason,
  inputs,
  actual,
}: Claim): string[] {
  return [
    `${verdict.padEnd(10)} ${claim}: ${statement}`,
    ...(assumptions.length > 0 ? [`  assuming that ${assumptions.join("; ")}`] : []),
    ...(methods ? [`  by ${methods.join(", then ")}`] : []),
    ...(reason ? [`  ${reason}`] : []),
    ...valueLines({ inputs, actual }),
  ];
}
