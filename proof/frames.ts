// The circuits that are put around a core to state what must hold of it. Each has an output `bad` that must stay 0.
// Those about results also have `assumed`, which must be able to be 1, or the claim is about nothing.

import { delayLine } from "../blocks/control/iteration.js";
import { widthFor } from "../math/bits.js";
import {
  add,
  and,
  bundle,
  controlRegister,
  defineModule,
  equal,
  HIGH,
  instantiate,
  LOW,
  type Module,
  mux,
  not,
  or,
  registered,
  type Signal,
  type Signals,
  subtract,
  zeros,
} from "../netlist/index.js";
import { gated } from "../netlist/logic.js";
import { portWidths } from "../netlist/module.js";
import { type Circuit, type Ports, widthsOf } from "../unit/native-core.js";
import type { Port, Specification } from "../unit/unit.js";

/** What must be true of the results, for the operands that it is about. */
export type Requirement = Required<Specification>;

function breaks({ assume, holds }: Requirement, inputs: Signals, outputs: Signals): Signal {
  return and(assume(inputs), not(holds(inputs, outputs)));
}

/** A frame in which `bad` rises at some clock from `firstClock` to `lastClock`, if at all. */
export interface BoundedFrame {
  module: Module;
  firstClock: number;
  lastClock: number;
}

/** The frame's output that shows a port of the core in a counterexample. */
export const shownName = (port: string): string => `shown_${port}`;

function pick(
  ports: readonly Port[],
  signals: Signals,
  change = (signal: Signal, _name: string): Signal => signal,
): Signals {
  return Object.fromEntries(ports.map(({ name }) => [name, change(signals[name], name)]));
}

function shown(signals: Signals): Signals {
  return Object.fromEntries(Object.entries(signals).map(([name, signal]) => [shownName(name), signal]));
}

/** With `en` at 1, every rank is overwritten after as many clocks as there are ranks, so one look covers all time. */
export function feedForwardFrame(core: Circuit, ports: Ports, requirement: Requirement): BoundedFrame {
  const ranks = core.latency.max;
  const module = defineModule("frame", widthsOf(ports.inputs), (inputs) => {
    const hasEnable = core.inputs.length > ports.inputs.length;
    const results = instantiate(core.module, hasEnable ? { en: HIGH, ...inputs } : inputs, "core");
    const operands = pick(ports.inputs, inputs, (signal, name) => delayLine(`${name}_given`, signal, ranks));
    return {
      bad: breaks(requirement, operands, results),
      assumed: requirement.assume(operands),
      ...shown({ ...operands, ...results }),
    };
  });
  return { module, firstClock: ranks, lastClock: ranks };
}

/** One operation, offered in the clock after reset, and garbage after it. `late` must be 0 in the last clock. */
export function firstOperationFrame(stream: Circuit, ports: Ports, requirement: Requirement): BoundedFrame {
  const module = defineModule("frame", widthsOf(ports.inputs), (inputs) => {
    const first = registered("first", LOW, { reset: 1 });
    const idle = Object.fromEntries(stream.inputs.map(({ name, width }) => [name, zeros(width)]));
    const outputs = instantiate(stream.module, { ...idle, ...inputs, in_valid: first, out_ready: HIGH }, "core");
    const operands = pick(ports.inputs, inputs, (signal, name) =>
      mux(first, signal, registered(`${name}_given`, signal, { enable: first })),
    );
    const results = pick(ports.outputs, outputs);
    const answered = controlRegister("answered");
    answered.set(or(answered, outputs.out_valid));
    const late = and(requirement.assume(operands), not(or(answered, outputs.out_valid)));
    return {
      bad: and(outputs.out_valid, breaks(requirement, operands, results)),
      late,
      assumed: requirement.assume(operands),
      ...shown({ ...operands, ...results }),
    };
  });
  return { module, firstClock: 1 + stream.latency.min, lastClock: 1 + stream.latency.max };
}

/** Whatever the two sides do: a stalled result stays, none comes without an input, and no more are taken than fit. */
export function handshakeFrame(stream: Circuit, capacity: number): Module {
  return defineModule("frame", portWidths(stream.module.inputs), (inputs) => {
    const { in_ready, out_valid, ...results } = instantiate(stream.module, inputs, "core");
    const { word } = bundle(results);
    const flush = stream.protocol.kind === "stream" && stream.protocol.flush ? inputs.flush : LOW;
    const wasStalled = registered("was_stalled", and(out_valid, not(inputs.out_ready), not(flush)), { reset: 0 });
    const changed = and(wasStalled, not(and(out_valid, equal(word, registered("stalled_result", word)))));

    const unanswered = controlRegister("unanswered", widthFor(capacity + 1));
    const [accept, deliver] = [and(inputs.in_valid, in_ready), and(out_valid, inputs.out_ready)];
    unanswered.set(gated(not(flush), subtract(add(unanswered, 0, accept), 0, deliver)));
    const invented = and(out_valid, equal(unanswered, 0), not(accept));
    return { bad: or(changed, invented, and(flush, accept), equal(unanswered, capacity + 1)) };
  });
}
