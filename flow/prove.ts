import type { Claim, ClaimSettings, Proof } from "../proof/claims.js";
import { proveClaims } from "../proof/claims.js";
import type { Core } from "../unit/core.js";
import { rtlSources } from "./rtl-sources.js";
import { checkNumberSettings } from "./settings.js";

export interface ProveSettings extends ClaimSettings {
  /** Verilog files to prove instead of the generated RTL. */
  rtl?: readonly string[];
}

export async function proveCore(
  core: Core,
  settings: ProveSettings = {},
  onClaim?: (claim: Claim) => void,
): Promise<Proof> {
  const { rtl = [] } = settings;
  checkNumberSettings(settings);
  return proveClaims(core, { sources: rtlSources(core, rtl), foreign: rtl.length > 0 }, settings, onClaim);
}
