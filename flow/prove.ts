import { plainStreamView } from "../emit/axis.js";
import { verilogOf } from "../emit/verilog.js";
import type { Claim, ClaimSettings, Proof } from "../proof/claims.js";
import { proveClaims } from "../proof/claims.js";
import type { Core } from "../unit/core.js";
import { rtlSources } from "./rtl-sources.js";
import { checkNumberSettings } from "./settings.js";

/** The flags of `digitloom prove`. */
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
  // The claims are about the plain stream's ports.
  const view = core.common.interface === "axis" ? [plainStreamView(core, `${core.name}__plain`)] : [];
  const sources = [...rtlSources(core, rtl), ...view.map(verilogOf)];
  return proveClaims(core, { sources, top: view[0]?.name ?? core.name, foreign: rtl.length > 0 }, settings, onClaim);
}
