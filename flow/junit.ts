import templates from "#templates";
import { GENERATED_MARK } from "../emit/version.js";
import type { CheckResult } from "./check.js";
import { checkFailureLines } from "./failure-text.js";

/** Text for an XML attribute or element. XML has no way to write most control characters. */
function escaped(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, " ").replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function junitReport(results: readonly CheckResult[]): string {
  return templates.junit({
    mark: GENERATED_MARK,
    failures: results.filter((result) => !result.passed).length,
    cases: results.map((result) => {
      const lines = checkFailureLines(result).map(escaped);
      const failure = result.passed ? undefined : { summary: lines[0].split("\n")[0], details: lines.join("\n") };
      return { unit: escaped(result.unit), module: escaped(result.module), seconds: result.seconds, failure };
    }),
  });
}
