import { MODEL_TITLES } from "../emit/models/index.js";
import type { Claim } from "../proof/claims.js";
import type { Failure } from "../sim/judge.js";
import type { CheckResult } from "./check.js";
import type { MappedVerdict } from "./report/mapped-simulation.js";
import type { Verdict } from "./verify.js";

export function valueLines(rows: Record<string, Record<string, string> | undefined>): string[] {
  return Object.entries(rows).flatMap(([title, row = {}]) =>
    Object.entries(row).map(([name, value], index) => `  ${(index === 0 ? title : "").padEnd(9)}${name} = ${value}`),
  );
}

function linesOf({ message, clock, inputs, expected, actual }: Failure): string[] {
  return [clock === undefined ? message : `${message} (clock ${clock})`, ...valueLines({ inputs, expected, actual })];
}

/** What failed, with the values and the command that repeats it. Nothing if the verdict is a pass. */
export function failureLines({ failure, command }: Verdict): string[] {
  return failure ? [...linesOf(failure), `  repeat   ${command}`] : [];
}

/** To follow the count of vectors of a pass. */
export function modelsText({ models = [] }: Verdict): string {
  const titles = models.map((language) => MODEL_TITLES[language]).join(" and ");
  return titles && `; the same bits from the model${models.length > 1 ? "s" : ""} in ${titles}`;
}

export function mappedFailureLines({ failure, tool, device }: MappedVerdict): string[] {
  if (!failure) return [];
  return linesOf({ ...failure, message: `the netlist that ${tool} makes for the ${device} fails: ${failure.message}` });
}

export function checkFailureLines({ lint, verdict, mapped }: CheckResult): string[] {
  return [...lint, ...failureLines(verdict), ...(mapped ? mappedFailureLines(mapped) : [])];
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
