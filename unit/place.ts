// One unit inside another.

import { delayLine } from "../blocks/control/iteration.js";
import { deserialiser, serialiser } from "../blocks/stream/serial.js";
import { mapValues } from "../math/lists.js";
import { block, currentTarget, fail, isSharing } from "../netlist/draft.js";
import type { Module, Signal, Signals } from "../netlist/graph.js";
import { inWords } from "../netlist/in-words.js";
import { instantiate, sharedCell } from "../netlist/module.js";
import { checkOwner, constant } from "../netlist/signal.js";
import { unconditionally } from "../netlist/state.js";
import type { Bounds, Circuit } from "./circuit.js";
import { boundsOf, drivenOutputs, moduleWithPorts, widthsOf } from "./circuit.js";
import type { Configuration } from "./configure.js";
import { asksForRanks, configure } from "./configure.js";
import type { InputsOf, OptionsFor, OutputsOf } from "./define.js";
import { identifierOf, nativeCore } from "./native-core.js";
import type { OptionValues } from "./options.js";
import { asksForSpeed, withoutOwn } from "./options.js";
import { adaptedCore, streamCore } from "./stream-core.js";
import type { AnyUnit, Port } from "./unit.js";
import { didYouMean, UsageError } from "./usage-error.js";

export interface PlaceSettings<Out extends string = string> {
  /** Of the block or instance. By default the unit's. */
  name?: string;
  /** For a feed-forward unit: only these outputs are built. */
  outputs?: readonly Out[];
  /** Makes a feed-forward unit a cell: written once for all equal uses, but never cut by the parent's pipeline. */
  cell?: boolean;
}

/** How a placed unit is driven, and its clocks. */
export interface UnitTiming {
  protocol: "feed-forward" | "iterative" | "serial" | "stream";
  latency: Bounds;
  interval: Bounds;
  /** Of a stream: the most results that it can owe, and how many each input has if that is not always one. */
  capacity?: number;
  rate?: readonly number[];
}

type ProtocolInput = "en" | "start" | "in_first" | "in_valid" | "out_ready" | "in_tag" | "flush";
type ProtocolOutput = "busy" | "done" | "out_first" | "in_ready" | "out_valid" | "out_tag";

/** A port with a default may be left out, and a number is a constant. */
export type Connections<Known> = { [Name in InputsOf<Known> | ProtocolInput]?: Signal | bigint | number };

export type Placed<Known> = Record<OutputsOf<Known> | ProtocolOutput, Signal>;

/** The timing behind the outputs that `place` has returned. */
export const placedTimings = new WeakMap<object, UnitTiming>();

/** A child is built for its parent's target. Its refusals are no faults in the parent's options, so they name it. */
export function configureChild(unit: AnyUnit, options: object): Configuration {
  try {
    return configure(unit, { ...options, ...withoutOwn(unit.options, currentTarget().options) });
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`in the placed unit ${unit.name}, ${error.message}`) : error;
  }
}

/** Every port's driver. */
function connected(unit: AnyUnit, ports: readonly Port[], given: Connections<AnyUnit>): Signals {
  const names = ports.map(({ name }) => name);
  const stray = Object.keys(given).find((name) => given[name] !== undefined && !names.includes(name));
  if (stray)
    fail(`${unit.name} has no input ${stray}.${didYouMean(stray, names) || ` Its inputs: ${names.join(", ")}.`}`);
  return Object.fromEntries(
    ports.map(({ name, width, default: fallback }) => {
      const value =
        given[name] ?? fallback ?? (name === "en" ? 1 : fail(`input ${name} of ${unit.name} has no driver`));
      const signal = typeof value === "object" ? value : constant(width, value);
      checkOwner(signal);
      if (signal.width !== width)
        fail(`width mismatch: input ${name} of ${unit.name} has ${width} bits, but is given ${signal}`);
      return [name, signal];
    }),
  );
}

function isPlainFeedForward({ design, common, contract }: Configuration): boolean {
  return design.kind === "feed-forward" && common.interface === "native" && !contract.rate;
}

/** The circuit behind a standard protocol, as `place` gives it. */
function standardCircuit(child: Configuration): Circuit {
  const build = (): Circuit =>
    (child.common.interface === "native" ? adaptedCore : streamCore)(child, nativeCore(child));
  // The latency that a clock gives depends on the gates, so a software model has them too.
  return asksForSpeed(child.common) ? inWords(undefined, build) : build();
}

function timingIn({ protocol, latency, interval }: Circuit): UnitTiming {
  const timing = { protocol: protocol.kind as UnitTiming["protocol"], latency, interval };
  return protocol.kind === "stream"
    ? { ...timing, capacity: protocol.capacity, ...(protocol.rate && { rate: protocol.rate }) }
    : timing;
}

/** The protocol and clocks that `place` will give, for a parent's `design` to work its own out from. */
export function unitTiming<Known extends AnyUnit>(unit: Known, options: OptionsFor<Known>): UnitTiming {
  const child = configure(unit, options as OptionValues);
  const { design, common } = child;
  // Only these depend on what building finds.
  if (
    common.interface !== "native" ||
    asksForSpeed(common) ||
    design.kind === "custom" ||
    "builtTiming" in design ||
    child.contract.rate
  )
    return timingIn(standardCircuit(child));
  const ranks = common.stages + Number(common.registerInputs);
  const latency =
    design.kind === "feed-forward"
      ? boundsOf(ranks)
      : boundsOf(design.latency, design.kind === "stream" && design.addsPipeline ? ranks : 0);
  const interval =
    design.kind === "stream"
      ? boundsOf(design.interval)
      : design.kind === "iterative"
        ? latency
        : boundsOf(design.kind === "serial" ? design.slots : 1);
  return { protocol: design.kind, latency, interval };
}

/** The child with its constant inputs built in, and without the outputs that are not wanted. */
function specialised(child: Configuration, constants: Signals, wanted?: readonly string[]): Configuration {
  const { unit, contract, design } = child;
  const outputs = contract.outputs.filter(({ name }) => wanted?.includes(name) ?? true);
  const stray = wanted?.find((name) => !outputs.some((port) => port.name === name));
  if (stray) fail(`${unit.name} has no output ${stray}`);
  const circuit = (inputs: Signals): Signals => {
    const built = drivenOutputs(
      unit.name,
      contract.outputs,
      design.circuit(inOrderOf(contract.inputs, { ...inputs, ...constants })),
    );
    return inOrderOf(outputs, built);
  };
  const inputs = contract.inputs.filter(({ name }) => !(name in constants));
  return { ...child, contract: { ...contract, inputs, outputs }, design: { ...design, circuit } };
}

function inOrderOf(ports: readonly Port[], signals: Signals): Signals {
  return Object.fromEntries(ports.map(({ name }) => [name, signals[name]]));
}

function placeCell(
  child: Configuration,
  key: string,
  given: Connections<AnyUnit>,
  name: string,
): [Signals, UnitTiming] {
  const circuit = sharedCell(child.unit, JSON.stringify(child.options) + key, () => standardCircuit(child));
  return [instantiate(circuit.module, connected(child.unit, circuit.inputs, given), name), timingIn(circuit)];
}

const AT_ONCE: UnitTiming = { protocol: "feed-forward", latency: boundsOf(0), interval: boundsOf(1) };

function placeFeedForward(
  child: Configuration,
  given: Connections<AnyUnit>,
  name: string,
  { outputs, cell }: PlaceSettings,
): [Signals, UnitTiming] {
  const { unit, contract } = child;
  const isCell = cell || asksForRanks(child);
  const { en, ...operands } = given;
  const hasOwnEn = contract.inputs.some((port) => port.name === "en");
  const inputs = connected(unit, contract.inputs, isCell && !hasOwnEn ? operands : given);
  if (!isCell && isSharing()) {
    // As one cell for all its uses, constants or not, the unit can become an operator that they share.
    const { contract: ports, design } = specialised(child, {}, outputs);
    const build = (): Module => moduleWithPorts(identifierOf(unit), ports, design.circuit);
    return [
      instantiate(sharedCell(unit, JSON.stringify(["shared", child.options, outputs]), build), inputs, name),
      AT_ONCE,
    ];
  }
  if (!isCell) {
    const { circuit } = specialised(child, {}, outputs).design;
    const built = block(name, contract.description, () =>
      mapValues(circuit(inputs), (signal, port) => signal.named(`${name}_${port}`)),
    );
    return [built, AT_ONCE];
  }
  const entries = Object.entries(inputs);
  const constants = Object.fromEntries(entries.filter(([, { value }]) => value !== undefined));
  const variables = Object.fromEntries(entries.filter(([port]) => !(port in constants)));
  const key = JSON.stringify([mapValues(constants, ({ value }) => `${value}`), outputs]);
  return placeCell(specialised(child, constants, outputs), key, hasOwnEn ? variables : { ...variables, en }, name);
}

/** See `place`, which also takes a name from the catalogue. */
export function placeUnit<Known extends AnyUnit>(
  unit: Known,
  options: OptionsFor<Known>,
  inputs: Connections<Known>,
  settings: PlaceSettings<OutputsOf<Known>> = {},
): Placed<Known> {
  const child = configureChild(unit, options);
  const name = settings.name ?? child.common.name ?? identifierOf(unit);
  const given = inputs as Connections<AnyUnit>;
  const [outputs, timing] = unconditionally(() =>
    isPlainFeedForward(child) ? placeFeedForward(child, given, name, settings) : placeCell(child, "", given, name),
  );
  placedTimings.set(outputs, timing);
  return outputs as Placed<Known>;
}

/** The most clocks from `start` to `done` of `placeOperation`. */
export function operationClocks<Known extends AnyUnit>(unit: Known, options: OptionsFor<Known>): number {
  const { protocol, latency, interval } = unitTiming(unit, options);
  return latency.max + (protocol === "serial" ? interval.max : 0);
}

/**
 * Places a feed-forward, iterative or serial unit for one operation at a time on whole words: `start` takes the
 * operands, and the results are right in the clock of `done`.
 */
export function placeOperation<Known extends AnyUnit>(
  unit: Known,
  options: OptionsFor<Known>,
  inputs: Connections<Known> & { start: Signal },
  name: string,
): Record<OutputsOf<Known> | "done", Signal> {
  const { design, contract } = configureChild(unit, options);
  const { start, ...operands } = inputs;
  const placed = (given: object): Placed<AnyUnit> =>
    placeUnit<AnyUnit>(unit, options as OptionValues, given as Signals, { name });
  let results: Signals;
  if (design.kind === "feed-forward") {
    const outputs = placed(operands);
    results = {
      ...outputs,
      done: delayLine(`${name}_valid`, start, placedTimings.get(outputs)?.latency.max ?? 0, { reset: 0 }),
    };
  } else if (design.kind === "serial") {
    const format = { ...design, digit: design.digit ?? 1 };
    const { out_first, ...lanes } = placed(
      serialiser(start, connected(unit, contract.inputs, operands as Signals), format).lanes,
    );
    const { words, complete } = deserialiser(out_first, lanes, widthsOf(contract.outputs), format);
    results = { ...words, done: complete };
  } else results = placed(inputs);
  return results as Record<OutputsOf<Known> | "done", Signal>;
}
