// Puts the stream interface around a native core.

import { serialStreamTiming, wrapSerial } from "../blocks/stream/serial.js";
import { wrapFeedForward, wrapIterative, wrapWithTags } from "../blocks/stream/wrappers.js";
import { FLUSH_INPUT, flushable } from "../compile/flush.js";
import { compile } from "../compile/index.js";
import { withTarget } from "../netlist/draft.js";
import type { Signals } from "../netlist/graph.js";
import { and, gated, not } from "../netlist/logic.js";
import { redefine, replay } from "../netlist/rebuild.js";
import {
  boundsOf,
  type Circuit,
  moduleWithPorts,
  type Ports,
  type Protocol,
  streamPorts,
  widthsOf,
} from "./circuit.js";
import type { Configuration } from "./configure.js";
import { buildDesign, taggedPorts } from "./native-core.js";
import type { Design, Port } from "./unit.js";
import { flagPort } from "./unit.js";
import { refuseOption } from "./usage-error.js";

/** A custom core behind its adapter; any other core as it is. */
export function adaptedCore({ design, contract, common }: Configuration, core: Circuit): Circuit {
  return design.kind === "custom"
    ? buildDesign(
        "adapter",
        design.adapter(() => core.module),
        { ...contract, description: "Gives the core's own protocol a standard one, on whole words." },
        common,
      )
    : core;
}

/** The same for a test bench or a proof, whose adapter need not meet the core's clock. */
export function adaptedForChecking(configuration: Configuration, core: Circuit): Circuit {
  const common = { ...configuration.common, frequency: undefined, targetDelay: undefined };
  return adaptedCore({ ...configuration, common }, core);
}

function plainStream(configuration: Configuration, native: Circuit): Circuit {
  const { contract, common } = configuration;
  const around = (inner: Circuit, data: Ports, capacity: number, circuit: Design["circuit"]): Circuit => {
    const ports = streamPorts(data);
    const described = { ...ports, description: "Puts the valid/ready handshake around the core." };
    const wrapper = withTarget(inner.module.target, () => moduleWithPorts("stream", described, circuit));
    const { module } = compile(wrapper, { kind: "clocked", stages: 0 });
    return { ...inner, ...ports, module, protocol: { kind: "stream", capacity } };
  };
  const tagged = taggedPorts(configuration);
  const withTags = (stream: Circuit, capacity: number): Circuit =>
    common.tagWidth === 0
      ? stream
      : around(stream, tagged, capacity, (inputs) =>
          wrapWithTags(stream.module, capacity, stream.latency.min === 0, inputs),
        );

  const core = adaptedCore(configuration, native);
  const { module, protocol } = core;
  switch (protocol.kind) {
    case "feed-forward":
      return around(core, tagged, protocol.ranks + 1, (inputs) => wrapFeedForward(module, inputs));
    case "iterative":
      return around(core, tagged, 2, (inputs) => wrapIterative(module, inputs));
    case "serial": {
      const format = { ...protocol, latency: core.latency.max };
      const { latency, capacity } = serialStreamTiming(format.latency, format.slots);
      const stream = around(core, contract, capacity, (inputs) =>
        wrapSerial(module, format, widthsOf(contract.outputs), inputs),
      );
      return withTags({ ...stream, latency: boundsOf(latency) }, capacity);
    }
    case "stream":
      return contract.isOvertaken ? core : withTags(core, protocol.capacity);
    case "custom":
      throw new TypeError("an adapter must be an iterative or a stream design");
  }
}

const FLUSH_PORT = flagPort("flush", "discards all work in flight; no operands are taken in this clock");

/** `flush` acts as a synchronous reset does, and holds both sides of the input's handshake low. */
function withFlush(stream: Circuit, protocol: Protocol & { kind: "stream" }): Circuit {
  if ([...stream.inputs, ...stream.outputs].some(({ name }) => name === FLUSH_PORT.name))
    refuseOption("flush", "the unit has a port of that name already.");
  const source = flushable(stream.module);
  const inputs = [FLUSH_PORT, ...stream.inputs];
  const build = ({ flush, ...given }: Signals): Signals => {
    const outputs = replay(source, {
      ...given,
      [FLUSH_INPUT]: flush,
      in_valid: and(given.in_valid, not(flush)).named("offered"),
    });
    return { ...outputs, in_ready: and(outputs.in_ready, not(flush)) };
  };
  const module = redefine(stream.module, build, { flush: 1 });
  return { ...stream, module, inputs, protocol: { ...protocol, flush: true } };
}

/** The operands are zeros while none are offered, so that the logic in front of the first registers holds still too. */
function withIsolatedOperands(stream: Circuit, operands: readonly Port[]): Circuit {
  const build = (given: Signals): Signals => {
    const masked = operands.map(({ name }) => [name, gated(given.in_valid, given[name]).named(`${name}_isolated`)]);
    return replay(stream.module, { ...given, ...Object.fromEntries(masked) });
  };
  return { ...stream, module: redefine(stream.module, build) };
}

export function streamCore(configuration: Configuration, native: Circuit): Circuit {
  const { flush, isolateOperands } = configuration.common;
  const plain = plainStream(configuration, native);
  const stream = isolateOperands ? withIsolatedOperands(plain, configuration.contract.inputs) : plain;
  const { protocol } = stream;
  return flush && protocol.kind === "stream" ? withFlush(stream, protocol) : stream;
}
