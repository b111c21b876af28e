// One Verilog header with the timing and the widths of several cores. They are macros, since a parent's port list needs
// them before any `localparam` could be included, and since lint warns of each parameter that is not used.

import templates from "#templates";
import { groupBy } from "../math/lists.js";
import { refuseOption } from "../unit/usage-error.js";
import { type Manifest, type ManifestPort, timingText } from "./manifest.js";
import { GENERATED_MARK, VERSION } from "./version.js";

interface Macro {
  name: string;
  value: number;
  /** The core or port that it is about. */
  subject: string;
}

const CONTROL_PORT = /^(clk|rst|rst_n|en|start|busy|done|flush|(in|out)_(valid|ready|first))$/;

const hasWidthToTell = ({ name, format }: ManifestPort): boolean => format !== undefined || !CONTROL_PORT.test(name);

function macrosFor(path: readonly string[], facts: Record<string, unknown>): Macro[] {
  return Object.entries(facts).flatMap(([fact, value]) =>
    typeof value === "number"
      ? [{ name: [...path, fact].join("_").toUpperCase(), value, subject: path.join(".") }]
      : [],
  );
}

function macrosOf({ module, timing, ports }: Manifest): Macro[] {
  return [
    ...macrosFor([module], {
      latency: timing.latency,
      min_latency: timing.latencyBounds?.min ?? timing.latency,
      interval: timing.interval,
      slots: timing.serial?.slots,
    }),
    ...ports
      .filter(hasWidthToTell)
      .flatMap(({ name, width, wordWidth, fractionBits }) =>
        macrosFor([module, name], { width, word_width: wordWidth, fraction_bits: fractionBits }),
      ),
  ];
}

export function headerText(manifests: readonly Manifest[]): string {
  const cores = manifests.map((manifest) => ({
    ...manifest,
    timing: timingText(manifest),
    macros: macrosOf(manifest),
  }));
  const all = cores.flatMap(({ macros }) => macros);
  const [one, other] = [...groupBy(all, ({ name }) => name).values()].find((group) => group.length > 1) ?? [];
  if (one) refuseOption("header", `${one.subject} and ${other.subject} would both define ${one.name}; rename one.`);
  // Two projects may give their headers one file name, but no design has two modules of one name.
  const guard = `DIGITLOOM_HEADER_WITH_${manifests[0].module}`;
  return templates.header({ mark: `${GENERATED_MARK} ${VERSION}`, guard, cores });
}
