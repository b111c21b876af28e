import templates from "#templates";
import { GENERATED_MARK } from "../emit/version.js";
import type { CheckResult } from "./check.js";
import { checkFailureLines, claimLines } from "./failure-text.js";
import { escapeMarkup } from "./markup.js";

interface TestCase {
  unit: string;
  name: string;
  seconds: number;
  /** None for a pass. */
  failures: string[];
}

/** One for the lint and simulation, and one for each claim. */
function casesOf(result: CheckResult): TestCase[] {
  const { unit, module, seconds, claims = [] } = result;
  const proofs = claims.map((claim) => ({
    unit,
    name: `${module}: proof of ${claim.claim}: ${claim.statement}`,
    seconds: claim.seconds,
    failures: claim.verdict === "proved" ? [] : claimLines(claim),
  }));
  return [{ unit, name: module, seconds, failures: checkFailureLines(result) }, ...proofs];
}

export function junitReport(results: readonly CheckResult[]): string {
  const cases = results.flatMap(casesOf).map(({ unit, name, seconds, failures }) => {
    const lines = failures.map(escapeMarkup);
    const failure = lines.length === 0 ? undefined : { summary: lines[0].split("\n")[0], details: lines.join("\n") };
    return { unit: escapeMarkup(unit), name: escapeMarkup(name), seconds, failure };
  });
  return templates.junit({ mark: GENERATED_MARK, failures: cases.filter(({ failure }) => failure).length, cases });
}
