import type { Bounds } from "../unit/circuit.js";
import { type Core, implicitPorts } from "../unit/core.js";
import { commandLine } from "../unit/identity.js";
import type { OptionValues } from "../unit/options.js";
import type { Paper, Port } from "../unit/unit.js";
import { type AxisField, axisFields, axisPorts } from "./axis.js";
import { NO_CHECKSUM } from "./seal.js";
import { GENERATED_MARK, VERSION } from "./version.js";
import { entityName, portNames } from "./vhdl/names.js";

/** A port, as the manifest lists it. */
export interface ManifestPort {
  name: string;
  direction: "input" | "output";
  width: number;
  meaning: string;
  /** How a data port's bits stand for a number. */
  format?: string;
  /** Facts of the format, such as `radix` and `codes`; and `wordWidth`, for a port that carries its word serially. */
  [detail: string]: unknown;
}

import { periodOf } from "../unit/rate.js";

/** Latency and interval, in clocks. */
export interface Timing {
  /** Clocks from taking the operands to giving the result; serially, from `in_first` to `out_first`. The worst case. */
  latency: number;
  /** Clocks from one operation to the next at full rate. The worst case. */
  interval: number;
  /** Present where the figure depends on the data. */
  latencyBounds?: Bounds;
  intervalBounds?: Bounds;
  /** For a core that changes the rate: so many inputs have so many results. `interval` is then between inputs. */
  rate?: { inputs: number; results: number };
  /** For a core that takes frames: each ends with the input whose bit `last` is 1, and has so many results. */
  frames?: { last: string; mostInputs: number; results: number };
  /** For a serial core. `lastSlotClock` counts the clock of `in_first` as 1. */
  serial?: { order: "msb-first" | "lsb-first"; digit: number; slots: number; lastSlotClock: number };
}

/** A core's options, ports and timing: the content of its JSON file. */
export interface Manifest {
  /** The version of this file's format. */
  format: 1;
  generator: string;
  /** Of the manifest's file, to tell whether it has been edited. */
  checksum: string;
  unit: string;
  module: string;
  description: string;
  command: string;
  options: OptionValues;
  protocol: "feed-forward" | "iterative" | "serial" | "stream" | "custom";
  timing: Timing;
  ports: ManifestPort[];
  /** With `--interface axis`: where the data ports lie in `tdata`. */
  fields?: AxisField[];
  /** With `--language vhdl`: the names there, which differ where VHDL reserves one or cannot tell two apart. */
  vhdl?: { entity: string; bench: string; ports: Record<string, string> };
  papers: readonly Paper[];
  /** What the core does that its options may not have meant. */
  warnings?: string[];
  /** Every file of the core, relative to the manifest. */
  files: string[];
  /** Those of `files` that are the synthesizable design. */
  rtl: string[];
}

export function timingOf({ contract, circuit: { latency, interval, protocol } }: Core): Timing {
  const timing: Timing = { latency: latency.max, interval: interval.max };
  if (latency.min < latency.max) timing.latencyBounds = latency;
  if (interval.min < interval.max) timing.intervalBounds = interval;
  if (contract.frames) timing.frames = { ...contract.frames, results: periodOf(contract).results };
  else if (contract.rate) timing.rate = periodOf(contract);
  if (protocol.kind === "serial") {
    const { order, digit, slots } = protocol;
    timing.serial = { order, digit, slots, lastSlotClock: latency.max + slots };
  }
  return timing;
}

function clocksText(most: number, bounds?: Bounds): string {
  return bounds ? `${bounds.min} to ${most} clocks` : `${most} clock${most === 1 ? "" : "s"}`;
}

/** The timing in one line of words. */
export function timingText({ protocol, timing, ports }: Pick<Manifest, "protocol" | "timing" | "ports">): string {
  const { latency, interval, latencyBounds, intervalBounds, serial } = timing;
  // A filter with no stages answers at once too, but it has a clock for its earlier samples.
  const isClocked = ports.some(({ name }) => name === "clk");
  if (protocol === "feed-forward" && latency === 0 && !isClocked) return "combinational (latency 0)";
  const every = `every ${interval === 1 ? "clock" : clocksText(interval, intervalBounds)}`;
  const rate = timing.rate
    ? `an input ${every}, ${timing.rate.results} out for ${timing.rate.inputs} in`
    : timing.frames
      ? `an input ${every}, ${timing.frames.results} out for each with ${timing.frames.last}`
      : `a result ${every}`;
  const first = `latency ${clocksText(latency, latencyBounds)}`;
  if (!serial) return `${first}, ${rate}`;
  const slot = serial.digit === 1 ? "bit" : `${serial.digit}-bit digit`;
  return `${first} to the first ${slot}, the last on clock ${serial.lastSlotClock}, ${serial.order}, ${rate}`;
}

export function portsOf(core: Core): ManifestPort[] {
  const { circuit, contract } = core;
  if (core.common.interface === "axis") return axisPorts(core).map((port) => ({ ...port }));
  const describe = (direction: ManifestPort["direction"], { name, width, meaning, format }: Port): ManifestPort => {
    const word = [...contract.inputs, ...contract.outputs].find((port) => port.name === name);
    return {
      name,
      direction,
      width,
      meaning,
      ...((format || word) && { format: format?.name ?? "unsigned", ...format?.details }),
      ...(word && word.width !== width && { wordWidth: word.width }),
    };
  };
  return [
    ...[...implicitPorts(core), ...circuit.inputs].map((port) => describe("input", port)),
    ...circuit.outputs.map((port) => describe("output", port)),
  ];
}

export function timingTextOf(core: Core): string {
  return timingText({ protocol: core.circuit.protocol.kind, timing: timingOf(core), ports: portsOf(core) });
}

function vhdlNamesOf(core: Core): Manifest["vhdl"] {
  const ports = portsOf(core).map(({ name }) => name);
  const names = portNames(ports);
  return {
    entity: entityName(core.name),
    bench: entityName(`${core.name}_tb`),
    ports: Object.fromEntries(ports.map((name, index) => [name, names[index]])),
  };
}

export function manifestOf(core: Core, files: string[], rtl: string[]): Manifest {
  const warnings = core.contract.warnings?.() ?? [];
  return {
    format: 1,
    generator: `${GENERATED_MARK} ${VERSION}`,
    checksum: NO_CHECKSUM,
    unit: core.unit.name,
    module: core.name,
    description: core.contract.description,
    command: commandLine("generate", core.unit, core.essential),
    options: { ...core.options, ...core.unit.asBuilt?.(core.options) },
    protocol: core.circuit.protocol.kind,
    timing: timingOf(core),
    ports: portsOf(core),
    ...(core.common.interface === "axis" && { fields: axisFields(core) }),
    ...(core.common.language === "vhdl" && { vhdl: vhdlNamesOf(core) }),
    papers: core.design.papers ?? [],
    ...(warnings.length > 0 && { warnings }),
    files,
    rtl,
  };
}
