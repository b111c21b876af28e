// What a core computes, as one graph of words without its timing. Every software model is made from it.

import { largest, total } from "../math/lists.js";
import { withTarget } from "../netlist/draft.js";
import { flatten } from "../netlist/flatten.js";
import type { Module, Signal } from "../netlist/graph.js";
import { inWords } from "../netlist/in-words.js";
import { defineModule, portWidths } from "../netlist/module.js";
import { replay } from "../netlist/rebuild.js";
import { HIGH } from "../netlist/signal.js";
import { targetFor } from "../targets/index.js";
import { moduleWithPorts, type Ports } from "./circuit.js";
import type { Configuration } from "./configure.js";
import { identifierOf, nativeCore, taggedPorts } from "./native-core.js";
import { streamCore } from "./stream-core.js";
import type { Contract } from "./unit.js";
import { refuseOption } from "./usage-error.js";

/** Of a model that is written out. An operation on a wide word counts once for each 64 bits. */
const MOST_MODEL_OPERATIONS = 150_000;
/** While a graph is built, it also has nodes that nothing will read. */
const NODES_PER_OPERATION = 2;

/** How a clocked core is stepped: until it has taken the beat, and has given what it owes or come to rest. */
export interface Handshake {
  /** The results owed to each input in turn, repeating. */
  owed: readonly number[];
  /** See `Contract`. `place` is that of the input `last` among the inputs. */
  frames?: Contract["frames"] & { place: number };
  /** A core that has neither taken nor given for so many clocks waits for more input. */
  patience: number;
}

export interface Behaviour extends Ports {
  /** Flat. With a handshake, it also takes `in_valid` and gives `in_ready` and `out_valid`; without, a clock is a beat. */
  module: Module;
  handshake?: Handshake;
  /** Of one beat. */
  mostResults: number;
}

/** The same core as a plain stream, without the options that change only when its results come. */
function untimed(configuration: Configuration): Configuration {
  const common = {
    ...configuration.common,
    interface: "stream",
    stages: 0,
    registerInputs: false,
    targetDelay: undefined,
    frequency: undefined,
    fo4: undefined,
    interval: undefined,
    enable: true,
    flush: false,
    isolateOperands: false,
  } as const;
  return { ...configuration, common };
}

function feedForward(configuration: Configuration): Behaviour {
  const { unit, design, common } = configuration;
  const ports = taggedPorts(configuration);
  const module = withTarget(targetFor(common), () =>
    moduleWithPorts(`${identifierOf(unit)}_core`, ports, (inputs) => {
      if (common.tagWidth === 0) return design.circuit(inputs);
      const { in_tag, ...operands } = inputs;
      return { ...design.circuit(operands), out_tag: in_tag };
    }),
  );
  return { ...ports, module: flatten(module), mostResults: 1 };
}

function clocked(configuration: Configuration): Behaviour {
  const { module: stream, protocol, latency, interval } = streamCore(configuration, nativeCore(configuration));
  const { out_ready: _, ...widths } = portWidths(stream.inputs);
  const module = defineModule(stream.name, widths, (inputs) => replay(flatten(stream), { ...inputs, out_ready: HIGH }));
  const { contract, design } = configuration;
  const owed = contract.rate ?? [1];
  const frames = contract.frames && {
    ...contract.frames,
    place: contract.inputs.findIndex(({ name }) => name === contract.frames?.last),
  };
  // A frame's last beat may complete the results of all the others.
  const waiting =
    "sequence" in contract.model && design.kind !== "feed-forward" && !frames && protocol.kind === "stream"
      ? protocol.capacity
      : 1;
  return {
    ...taggedPorts(configuration),
    module,
    handshake: { owed, frames, patience: latency.max + interval.max },
    mostResults: waiting * largest(owed),
  };
}

function operationsIn({ nodes }: Module): number {
  const isWiring = ({ op }: Signal): boolean => op.kind === "slice" || op.kind === "input";
  return total(nodes.map((node) => (isWiring(node) && node.width <= 64 ? 0 : Math.ceil(node.width / 64))));
}

const behaviours = new WeakMap<Contract, Behaviour>();

/** With `--model`, a core that is too large is refused. */
export function behaviourOf(configuration: Configuration): Behaviour {
  const { contract, design, common } = configuration;
  const most = common.model ? MOST_MODEL_OPERATIONS : Number.POSITIVE_INFINITY;
  const refuse = (): never =>
    refuseOption(
      "model",
      `a model has at most ${most} operations on words of up to 64 bits, and this core's would have more. Choose a smaller core, or an architecture that takes more clocks.`,
    );
  const behaviour =
    behaviours.get(contract) ??
    inWords({ mostNodes: NODES_PER_OPERATION * most, refuse }, () =>
      (design.kind === "feed-forward" && !contract.rate ? feedForward : clocked)(untimed(configuration)),
    );
  if (operationsIn(behaviour.module) > most) refuse();
  behaviours.set(contract, behaviour);
  return behaviour;
}
