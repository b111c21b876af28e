// Gathers the signals that cross a block's border into few, wide ports.

import { type Bus, busesOf, isSingleBit, mergeBuses, originOf } from "../../netlist/buses.js";
import type { Label, Signal } from "../../netlist/graph.js";
import { withoutNumbers } from "../../netlist/name-hints.js";
import type { BlockLayout, Layout } from "./layout.js";

/** Icarus wakes every reader of a vector whenever one bit changes, so very wide buses simulate slowly. */
const WIDEST_BUS = 64;
/** Beside the clock and the reset. A block with more ports has them bundled further, and into wider buses. */
const MOST_PORTS = 36;
const WIDEST_BUNDLE = 256;

/** From the most telling name to the least. */
const BUNDLE_NAMES: ((bus: Bus) => string | undefined)[] = [
  (bus) => (isSingleBit(bus) ? `${originOf(bus)}_flags` : undefined),
  ({ name }) => (/\d/.test(name) ? `${withoutNumbers(name).replace(/_(bits|r)(?=_|$)/g, "")}_words` : undefined),
  (bus) => `${originOf(bus)}_words`,
  () => "words",
];

export interface BlockPorts {
  inputs: Bus[];
  outputs: Bus[];
}

export function portsOf(block: BlockLayout, layout: Layout, labelOf: (signal: Signal) => Label): BlockPorts {
  const kindOf = (signal: Signal): number => layout.crossingsBefore(signal);
  const sides = [block.imports.keys(), block.exports].map((signals) =>
    busesOf(signals, { labelOf, kindOf, widest: WIDEST_BUS }),
  );
  for (const nameFor of BUNDLE_NAMES) {
    for (const side of sides[0].length > sides[1].length ? [0, 1] : [1, 0])
      if (sides[0].length + sides[1].length > MOST_PORTS)
        sides[side] = mergeBuses(sides[side], nameFor, { kindOf, widest: WIDEST_BUNDLE });
  }
  return { inputs: sides[0], outputs: sides[1] };
}
