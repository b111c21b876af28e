// The rules of a core's protocol, and the ranges that its operands must keep, as a SystemVerilog module to bind.

import templates from "#templates";
import { deserialiser } from "../blocks/stream/serial.js";
import { lower } from "../compile/lower/lower.js";
import { withTarget } from "../netlist/draft.js";
import type { Module } from "../netlist/graph.js";
import { defineModule, not, or, type Signal, type Signals } from "../netlist/index.js";
import { FPGA } from "../targets/index.js";
import { assumptionsOf, isPromised } from "../unit/assumptions.js";
import { widthsOf } from "../unit/circuit.js";
import type { Core } from "../unit/core.js";
import { taggedPorts } from "../unit/native-core.js";
import type { Port } from "../unit/unit.js";
import { refuseOption } from "../unit/usage-error.js";
import { axisLinks } from "./axis.js";
import { portsOf } from "./manifest.js";
import { rtlModules } from "./rtl/index.js";
import { type TextFile, verilogFile } from "./rtl-files.js";
import { verilogOf } from "./verilog.js";

/** Its output is 0 for operands outside the promise; serially, in the clock of their last slot. */
function promiseOf({ contract, circuit }: Core): Module {
  const { protocol } = circuit;
  const holds = (given: Signals): Signal => {
    if (protocol.kind !== "serial") return isPromised(contract, given);
    const serial = contract.inputs.filter(({ name }) => !protocol.held?.includes(name));
    const { words, complete } = deserialiser(given.in_first, given, widthsOf(serial), protocol);
    return or(not(complete), isPromised(contract, { ...given, ...words }));
  };
  const widths = widthsOf(protocol.kind === "serial" ? circuit.inputs : contract.inputs);
  const purpose = "Tells whether the operands are within what the core is made for.";
  const build = (): Module =>
    defineModule("promise", widths, (given) => ({ operands_in_range: holds(given) }), purpose);
  return lower(withTarget(FPGA, build));
}

/** The text by which the bound module reaches a port of the plain protocol. */
function pinFinder(core: Core): (port: string) => string {
  if (core.common.interface !== "axis") return (port) => port;
  const widths = new Map(portsOf(core).map(({ name, width }) => [name, width]));
  return (port) => {
    const pieces = axisLinks(core)
      .filter(({ inner }) => inner === port)
      .map(({ outer, outerLow, width }) =>
        width === widths.get(outer) ? outer : `${outer}[${outerLow + width - 1}:${outerLow}]`,
      );
    return pieces.length === 1 ? pieces[0] : `{${pieces.reverse().join(", ")}}`;
  };
}

export function assertionsFile(core: Core): TextFile {
  const { circuit, contract, reset } = core;
  const { protocol, latency, module } = circuit;
  if (protocol.kind === "custom")
    refuseOption("assertions", "this core has a protocol of its own, with no rules to assert; add --interface stream.");
  const name = `${core.name}_assertions`;
  const pin = pinFinder(core);
  const together = (ports: readonly Port[]): string | undefined =>
    ports.length === 0 ? undefined : `{${ports.map((port) => pin(port.name)).join(", ")}}`;
  const assumptions = assumptionsOf(contract);
  const promise = assumptions.length > 0 ? promiseOf(core) : undefined;
  const parts = promise ? rtlModules(promise, { name: `${core.name}__promise`, reset }) : [];
  const ports = portsOf(core);
  // The module's own names start with what no port's does.
  let own = "rule_";
  while (ports.some((port) => port.name.startsWith(own))) own = `the_${own}`;
  const data = taggedPorts(core);
  const isHeld = (port: Port): boolean => protocol.kind === "serial" && Boolean(protocol.held?.includes(port.name));
  const controls = ["clk", "in_valid", "in_ready", "out_valid", "out_ready"];
  const owed = contract.rate ?? [1];
  const text = templates.assertions({
    ...Object.fromEntries(controls.map((port) => [port, pin(port)])),
    name,
    own,
    [protocol.kind]: protocol,
    ports: ports.map((port) => ({ name: port.name, range: port.width > 1 ? `[${port.width - 1}:0] ` : "" })),
    clocked: module.clocked,
    awaitsReset: module.resettable && (protocol.kind !== "feed-forward" || promise),
    isAsynchronous: reset.asynchronous,
    edges: `posedge ${pin("clk")}${reset.asynchronous ? ` or posedge ${own}resets` : ""}`,
    clears: reset.asynchronous ? `(${own}resets || ${own}off)` : `${own}off`,
    reset: module.resettable && `${reset.activeLow ? "!" : ""}${pin(reset.port)}`,
    operands: together(data.inputs),
    results: together(data.outputs),
    held: together(data.inputs.filter(isHeld)),
    latency,
    owed: { list: owed.join(", "), count: owed.length },
    frames: contract.frames && { ...contract.frames, last: pin(contract.frames.last) },
    promise: parts[0] && {
      module: parts[0].name,
      text: assumptions.join("; "),
      pins: parts[0].ports.map(
        ({ direction, net }) => `.${net.name}(${direction === "input" ? pin(net.name) : `${own}in_range`})`,
      ),
    },
  });
  const about = [
    `${name}: the rules of ${core.name}'s ports, for your logic and for the core. Verilator checks them with --assert.`,
    `Add to your test bench: bind ${core.name} ${name} rules (.*);`,
  ];
  return { name: `${name}.sv`, text: verilogFile(core, about, [text, ...parts.map(verilogOf)]) };
}
