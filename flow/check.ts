// The CI step: lint and simulate.

import type { Claim, ClaimName } from "../proof/claims.js";
import { claimsAbout } from "../proof/claims.js";
import { requireTool } from "../tools/find.js";
import { onEveryCore } from "../tools/threads.js";
import type { SynthesisSettings } from "../tools/yosys.js";
import type { Core } from "../unit/core.js";
import type { CommonInput } from "../unit/options.js";
import type { AnyUnit } from "../unit/unit.js";
import { lint, lintVhdl, requireLinters } from "./lint.js";
import { proveCore } from "./prove.js";
import { type MappedVerdict, verifyMapped } from "./report/mapped-simulation.js";
import { configureRequest, coreFor, type LooseRequest } from "./request.js";
import { rtlSources } from "./rtl-sources.js";
import { checkSettings, type Verdict, type VerifySettings, verifyCore } from "./verify.js";

export interface CheckResult {
  passed: boolean;
  unit: string;
  module: string;
  /** What the linters said; empty if they were silent. */
  lint: string[];
  verdict: Verdict;
  /** For a device, once the RTL has passed: the simulation of the netlist that Yosys maps it to. */
  mapped?: MappedVerdict;
  seconds: number;
  /** With `prove`, and once simulation has passed: each claim that applies, with the seconds that it took. */
  claims?: TimedClaim[];
}

export type TimedClaim = Claim & { seconds: number };

export interface CheckSettings extends VerifySettings, SynthesisSettings {
  prove?: boolean;
  /** By a core's name, the only claims to prove of it. */
  claimsFor?: ReadonlyMap<string, readonly ClaimName[]>;
  /** By a core's name, its Verilog on disk, which is checked in place of the generated RTL. */
  rtlFor?: ReadonlyMap<string, readonly string[]>;
}

const secondsSince = (start: number): number => Math.round(performance.now() - start) / 1000;

async function provedClaims(core: Core, { rtl, timeout, bundled, claimsFor }: CheckSettings): Promise<TimedClaim[]> {
  const chosen = claimsFor?.get(core.name);
  const claims: TimedClaim[] = [];
  let start = performance.now();
  const note = (claim: Claim): void => {
    claims.push({ ...claim, seconds: secondsSince(start) });
    start = performance.now();
  };
  for (const claim of chosen ?? (claimsAbout(core).length > 0 ? [undefined] : []))
    await proveCore(core, { rtl, timeout, bundled, claim }, note);
  return claims;
}

export async function checkCore(core: Core, given: CheckSettings = {}): Promise<CheckResult> {
  const settings = { ...given, rtl: given.rtlFor?.get(core.name) ?? given.rtl };
  const start = performance.now();
  const { language } = core.common;
  const sources = rtlSources(core, settings.rtl, language);
  const complaints = await (language === "vhdl" ? lintVhdl : lint)(core.name, sources, settings.timeout);
  const verdict = await verifyCore(core, settings, sources[0]);
  // Yosys reads only Verilog, which is printed from the same tree.
  const forYosys = language === "vhdl" ? { ...settings, rtl: undefined } : settings;
  const verilog = (): string => (language === "vhdl" ? rtlSources(core) : sources).join("\n");
  const onGates = { ...settings, sim: settings.sim === "ghdl" ? undefined : settings.sim };
  const { device } = core.circuit.module.target.options;
  const mapped = device && verdict.passed ? await verifyMapped(core, verilog(), device, onGates) : undefined;
  const seconds = secondsSince(start);
  const claims = settings.prove && verdict.passed ? await provedClaims(core, forYosys) : undefined;
  return {
    passed:
      verdict.passed &&
      !mapped?.failure &&
      complaints.length === 0 &&
      (claims ?? []).every((claim) => claim.verdict === "proved"),
    unit: core.unit.name,
    module: core.name,
    lint: complaints,
    verdict,
    ...(mapped && { mapped }),
    seconds,
    ...(claims && { claims }),
  };
}

/** A unit's sweep. Unless an entry names its interface, it is there with both. */
export function sweepOf(unit: AnyUnit): LooseRequest[] {
  return unit.sweep.flatMap((options: CommonInput) => {
    const isStream = options.interval !== undefined || unit.presets?.(options).interface !== undefined;
    const interfaces = options.interface ? [options.interface] : isStream ? ["stream"] : ["native", "stream"];
    return interfaces.map((choice) => ({ unit, ...options, interface: choice }));
  });
}

/** Checks many cores side by side. The results keep the order of the requests. */
export async function checkCores(
  requests: readonly LooseRequest[],
  settings: CheckSettings = {},
  onResult?: (result: CheckResult) => void,
): Promise<CheckResult[]> {
  const languages = new Set(requests.map((request) => configureRequest(request).common.language));
  if (languages.has("verilog")) requireLinters();
  if (languages.has("vhdl")) requireTool("ghdl");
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
