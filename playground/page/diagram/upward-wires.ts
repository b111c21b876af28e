// Which wires of a pipeline's level must run upward, so that all the others can run down.

import type { Wire } from "../../engine/diagram/level.js";

/** Those into an earlier band, and in each loop the one that matters least. */
export function upwardWires(
  wires: readonly Wire[],
  bandOf: (id: string) => number,
  weightOf: (wire: Wire) => number,
): Set<Wire> {
  const below = new Map<string, string[]>();
  const leadsDown = (from: string, to: string): boolean => {
    const reached = new Set([from]);
    for (const id of reached) for (const next of below.get(id) ?? []) reached.add(next);
    return reached.has(to);
  };
  const upward = new Set(wires.filter(({ from, to }) => bandOf(from) > bandOf(to)));
  const inner = wires.filter(({ from, to }) => bandOf(from) === bandOf(to));
  for (const wire of inner.sort((one, other) => weightOf(other) - weightOf(one) || other.bits - one.bits)) {
    if (leadsDown(wire.to, wire.from)) upward.add(wire);
    else below.set(wire.from, [...(below.get(wire.from) ?? []), wire.to]);
  }
  return upward;
}
