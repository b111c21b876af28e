// The four-phase port, from both sides.
import { operationControl } from "../../blocks/control/operation.js";
import { BUS_BITS } from "../../models/cascade.js";
import {
  and,
  block,
  controlRegister,
  instantiate,
  LOW,
  type Module,
  not,
  or,
  registered,
  type Signal,
  type Signals,
  synchronized,
  type Variable,
  variable,
  zeros,
} from "../../netlist/index.js";

export interface MessagePort {
  /** The agent has begun a cycle, so `request` is stable. */
  waiting: Signal;
  request: Signal;
  /** Completes that cycle with `answer`. */
  serve: Variable;
  answer: Variable;
  outputs: Signals;
}

export function messagePort({ req, request }: Signals): MessagePort {
  const serve = variable("serve", LOW);
  const answer = variable("answer", zeros(BUS_BITS));
  return block("message_port", "The four-phase bus: takes requests in and hands replies out.", () => {
    const requested = synchronized("requested", req);
    const served = controlRegister("served");
    served.set(and(requested, or(served, serve)));
    // The acknowledge rises a clock after the reply has settled, for an agent on another clock.
    const ack = registered("acknowledge", and(served, requested), { reset: 0 });
    const reply = registered("held_reply", answer, { enable: serve });
    return { waiting: and(requested, not(served)).named("waiting"), request, serve, answer, outputs: { ack, reply } };
  });
}

/** From `start` to `done` of a bus cycle that the processor is ready for. */
export const CYCLE_CLOCKS = 10;

/** An agent that makes one bus cycle for each `start`. */
export function busAgent(core: Module, { start, request }: Signals): Signals {
  const { load: begin, busy, endsWith } = operationControl(start);
  const req = controlRegister("req");
  const held = registered("held_request", request, { enable: begin });
  const { ack, reply } = instantiate(core, { req, request: held }, "processor");
  const finish = and(busy, not(req), not(ack)).named("finish_cycle");
  req.set(or(begin, and(req, not(ack))));
  return { busy, done: endsWith(finish), reply };
}
