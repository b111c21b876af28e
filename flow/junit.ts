import templates from "#templates";
import { GENERATED_MARK } from "../emit/version.js";
import type { CheckResult } from "./check.js";
import { checkFailureLines } from "./failure-text.js";
import { escapeMarkup } from "./markup.js";

export function junitReport(results: readonly CheckResult[]): string {
  return templates.junit({
    mark: GENERATED_MARK,
    failures: results.filter((result) => !result.passed).length,
    cases: results.map((result) => {
      const lines = checkFailureLines(result).map(escapeMarkup);
      const failure = result.passed ? undefined : { summary: lines[0].split("\n")[0], details: lines.join("\n") };
      return { unit: escapeMarkup(result.unit), module: escapeMarkup(result.module), seconds: result.seconds, failure };
    }),
  });
}
