// The circuit that is put around a stream to state its rules. Its output `bad` must stay 0.

import { widthFor } from "../math/bits.js";
import {
  add,
  and,
  bundle,
  controlRegister,
  defineModule,
  equal,
  instantiate,
  LOW,
  type Module,
  not,
  or,
  registered,
  subtract,
} from "../netlist/index.js";
import { gated } from "../netlist/logic.js";
import { portWidths } from "../netlist/module.js";
import type { Circuit } from "../unit/native-core.js";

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
