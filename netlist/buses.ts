// Gathers single bits into named words, for a pipeline's registers and a block's ports.

import { chunks, groupBy } from "../math/lists.js";
import type { Label, Signal } from "./graph.js";
import { withoutNumbers } from "./name-hints.js";
import { stemOf } from "./names.js";
import { labelText } from "./signal.js";

/** Signals side by side, the lowest first. */
export interface Bus {
  readonly name: string;
  readonly signals: readonly Signal[];
  /** For neighbouring bits of one word: the index of the lowest. */
  readonly first?: number;
  /** The name does not tell which bit is which. */
  readonly isMixed?: boolean;
}

export interface BusRules {
  labelOf(signal: Signal): Label;
  widest: number;
  /** Signals that differ in this are not mixed. */
  kindOf?(signal: Signal): unknown;
}

export const isSingleBit = ({ signals }: Bus): boolean => signals.length === 1 && signals[0].width === 1;

/** One bit that has no name of its own, only a place in something. */
export const isNumbered = (bus: Bus): boolean => isSingleBit(bus) && /\d/.test(bus.name);

/** The block that a bus comes from, as a word for its name. */
export const originOf = ({ signals: [{ scope }] }: Bus): string => (scope ? stemOf(scope) : "constant");

/** Some bits of a word keep its numbering. Where they are all that a rank holds of it, they keep its name too. */
export function wordName(label: Label, { op, width }: Signal): string {
  return width > 1 && (op.kind === "register" || op.kind === "concat") ? label.base : labelText(label, width);
}

/** Joins the buses for which `nameFor` gives one name. */
export function mergeBuses(
  buses: readonly Bus[],
  nameFor: (bus: Bus) => string | undefined,
  { widest, kindOf }: Omit<BusRules, "labelOf">,
): Bus[] {
  const keyOf = (bus: Bus): unknown => {
    const kinds = nameFor(bus) === undefined ? undefined : new Set(bus.signals.map((signal) => kindOf?.(signal)));
    return kinds?.size === 1 ? `${nameFor(bus)} ${[...kinds]}` : bus;
  };
  return [...groupBy(buses, keyOf).values()].flatMap((alike) => {
    const groups: Bus[][] = [];
    let room = 0;
    for (const bus of alike) {
      const width = bus.signals.reduce((sum, signal) => sum + signal.width, 0);
      if (width > room) room = groups.push([]) && widest;
      groups[groups.length - 1].push(bus);
      room -= width;
    }
    return groups.map((group) =>
      group.length === 1
        ? group[0]
        : { name: nameFor(group[0]) ?? "", signals: group.flatMap(({ signals }) => signals), isMixed: true },
    );
  });
}

/** `sum_4`, `sum_5`, ... become `sum`, numbered from 4, or with a gap in them `sum_7_4` and so on. */
function runsOf(family: Signal[], { labelOf, widest }: BusRules): Bus[] {
  const indexOf = (signal: Signal): number => labelOf(signal).index ?? 0;
  const runs: Signal[][] = [];
  family.sort((a, b) => indexOf(a) - indexOf(b));
  family.forEach((signal, position) => {
    if (position === 0 || indexOf(signal) !== indexOf(family[position - 1]) + 1) runs.push([]);
    runs[runs.length - 1].push(signal);
  });
  return runs
    .flatMap((run) => chunks(run, widest))
    .map((signals) => {
      const label = labelOf(signals[0]);
      const width = signals.length * signals[0].width;
      const isAll = signals.length === family.length && signals.length > 1;
      return {
        name: isAll ? label.base : signals.length > 1 ? labelText(label, width) : wordName(label, signals[0]),
        signals,
        first: width > 1 ? label.index : 0,
      };
    });
}

/** Words stay as they are, and so do bits with a name of their own, such as `sticky`. Numbered bits join their like. */
export function busesOf(signals: Iterable<Signal>, rules: BusRules): Bus[] {
  const familyOf = (signal: Signal): string | undefined => {
    const { base, index } = rules.labelOf(signal);
    return signal.width === 1 && index !== undefined ? base : undefined;
  };
  const sorted = [...signals].sort((a, b) => a.id - b.id);
  const runs = [...groupBy(sorted, (signal) => familyOf(signal) ?? signal).values()].flatMap((family) =>
    runsOf(family, rules),
  );
  const stems: ((bus: Bus) => string | false | undefined)[] = [
    ({ signals: [first] }) => familyOf(first),
    (bus) => isNumbered(bus) && withoutNumbers(bus.name),
    (bus) => isNumbered(bus) && rules.labelOf(bus.signals[0]).provisional && originOf(bus),
  ];
  return stems.reduce(
    (buses, stem) => mergeBuses(buses, (bus) => (stem(bus) ? `${stem(bus)}_bits` : undefined), rules),
    runs,
  );
}
