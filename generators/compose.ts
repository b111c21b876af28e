// `place`, `modelOf` and `timingOf`, for a unit of the catalogue by its name, or for one of a user's own.

import { Stream } from "../blocks/stream/stream.js";
import type { Signal, Signals } from "../netlist/graph.js";
import { configure } from "../unit/configure.js";
import type { InputsOf, NamedPort, OptionsFor, OutputsOf } from "../unit/define.js";
import type { ModelFunction } from "../unit/model.js";
import { unitModel } from "../unit/model.js";
import type { OptionValues } from "../unit/options.js";
import type { Connections, Placed, PlaceSettings, UnitTiming } from "../unit/place.js";
import { placedTimings, placeUnit, unitTiming } from "../unit/place.js";
import { placeInStream } from "../unit/streams.js";
import type { AnyUnit } from "../unit/unit.js";
import type { CatalogUnit } from "./catalog.js";
import { findUnit } from "./catalog.js";

type Reference = CatalogUnit["name"] | AnyUnit | (string & {});
type UnitOf<Given> = Given extends AnyUnit
  ? Given
  : Given extends CatalogUnit["name"]
    ? Extract<CatalogUnit, { name: Given }>
    : AnyUnit;

function unitOf(unit: Reference): AnyUnit {
  return typeof unit === "string" ? findUnit(unit) : unit;
}

/**
 * Builds a unit inside the circuit of another, for the same target, and returns its outputs. A feed-forward unit becomes
 * a block, through which constants, arrival times and pipelining pass. A clocked one, or one that is given `stages`,
 * becomes a cell with the ports of its protocol. Given a `Stream` of its inputs, it gives the `Stream` of its results.
 */
export function place<const Given extends Reference>(
  unit: Given,
  options: OptionsFor<UnitOf<Given>>,
  inputs: Stream,
  settings?: Pick<PlaceSettings, "name">,
): Stream<Record<OutputsOf<UnitOf<Given>>, Signal>>;
export function place<const Given extends Reference>(
  unit: Given,
  options: OptionsFor<UnitOf<Given>>,
  inputs: Connections<UnitOf<Given>>,
  settings?: PlaceSettings<OutputsOf<UnitOf<Given>>>,
): Placed<UnitOf<Given>>;
export function place(unit: Reference, options: object, inputs: object, settings?: PlaceSettings): Stream | Signals {
  return inputs instanceof Stream
    ? placeInStream(unitOf(unit), options as OptionValues, inputs, settings?.name)
    : placeUnit(unitOf(unit), options as OptionValues, inputs as Signals, settings);
}

/** The bits that a unit's RTL gives, as a function of its inputs' bits. It remembers earlier calls where the unit does. */
export function modelOf<const Given extends Reference>(
  unit: Given,
  options: OptionsFor<UnitOf<Given>>,
): ModelFunction<UnitOf<Given>> {
  return unitModel(unitOf(unit), options as OptionValues) as ModelFunction<UnitOf<Given>>;
}

/** The protocol and clocks of what `place` has returned; or of what it will, for a `design` to work its own out from. */
export function timingOf(placed: Signals): UnitTiming;
export function timingOf<const Given extends Reference>(unit: Given, options: OptionsFor<UnitOf<Given>>): UnitTiming;
export function timingOf(subject: Signals | Reference, options: object = {}): UnitTiming {
  return placedTimings.get(subject as Signals) ?? unitTiming(unitOf(subject as Reference), options as OptionValues);
}

/** A unit's data ports by name, for a contract of your own to take their widths and formats from. */
export function portsOf<const Given extends Reference>(
  unit: Given,
  options: OptionsFor<UnitOf<Given>>,
): { [Name in InputsOf<UnitOf<Given>> | OutputsOf<UnitOf<Given>>]: NamedPort<Name> } {
  const { inputs, outputs } = configure(unitOf(unit), options as OptionValues).contract;
  return Object.fromEntries([...inputs, ...outputs].map((port) => [port.name, port])) as never;
}
