// The CI step: lint and simulate.

import { onEveryCore } from "../sim/tools/threads.js";
import type { Core } from "../unit/core.js";
import type { CommonInput } from "../unit/options.js";
import type { AnyUnit } from "../unit/unit.js";
import { lint, requireLinters } from "./lint.js";
import { coreFor, type LooseRequest } from "./request.js";
import { rtlSources } from "./rtl-sources.js";
import { checkSettings, type Verdict, type VerifySettings, verifyCore } from "./verify.js";

export interface CheckResult {
  passed: boolean;
  unit: string;
  module: string;
  /** What the linters said; empty if they were silent. */
  lint: string[];
  verdict: Verdict;
  seconds: number;
}

export async function checkCore(core: Core, settings: VerifySettings = {}): Promise<CheckResult> {
  const start = performance.now();
  const sources = rtlSources(core, settings.rtl);
  const complaints = await lint(core.name, sources, settings.timeout);
  const verdict = await verifyCore(core, settings, sources[0]);
  const seconds = Math.round(performance.now() - start) / 1000;
  return {
    passed: verdict.passed && complaints.length === 0,
    unit: core.unit.name,
    module: core.name,
    lint: complaints,
    verdict,
    seconds,
  };
}

/** A unit's sweep. Unless an entry names its interface, it is there with both. */
export function sweepOf(unit: AnyUnit): LooseRequest[] {
  return unit.sweep.flatMap((options: CommonInput) => {
    const interfaces = options.interface ? [options.interface] : ["native", "stream"];
    return interfaces.map((choice) => ({ unit, ...options, interface: choice }));
  });
}

/** Checks many cores side by side. The results keep the order of the requests. */
export async function checkCores(
  requests: readonly LooseRequest[],
  settings: VerifySettings = {},
  onResult?: (result: CheckResult) => void,
): Promise<CheckResult[]> {
  requireLinters();
  checkSettings(settings);
  const results: CheckResult[] = [];
  const waiting = [...requests.entries()];
  await onEveryCore(() => {
    const [index, request] = waiting.shift() ?? [0];
    return (
      request &&
      checkCore(coreFor(request), settings).then((result) => {
        results[index] = result;
        onResult?.(result);
      })
    );
  });
  return results;
}
