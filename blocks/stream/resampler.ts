// Changes the rate around a stream that has one result for each input.
import { widthFor } from "../../math/bits.js";
import { mapValues } from "../../math/lists.js";
import {
  add,
  and,
  controlRegister,
  equal,
  gated,
  instantiate,
  type Module,
  not,
  or,
  registered,
  type Signal,
  type Signals,
  when,
  wire,
} from "../../netlist/index.js";

/** Offers each input `steps` times, from a register. */
function repeated(
  { in_valid, ...operands }: Signals,
  steps: number,
  ready: Signal,
): { inReady: Signal; offered: Signals } {
  const [full, step] = [controlRegister("input_full"), controlRegister("step", widthFor(steps - 1))];
  const isLast = equal(step, steps - 1).named("is_last_step");
  const inReady = or(not(full), and(isLast, ready));
  when(inReady, () => full.set(in_valid));
  when(and(full, ready), () => step.set(gated(not(isLast), add(step, 1))));
  const enable = and(in_valid, inReady).named("accept");
  return {
    inReady,
    offered: { in_valid: full, ...mapValues(operands, (word, name) => registered(`${name}_held`, word, { enable })) },
  };
}

/** Each input goes into `core` `steps` times. Of its results, only those come out that it marks with `out_kept`. */
export function wrapResampled(core: Module, steps: number, { out_ready, ...given }: Signals): Signals {
  const [ready, taken] = [wire("core_ready", 1), wire("result_taken", 1)];
  const { inReady, offered } = steps > 1 ? repeated(given, steps, ready) : { inReady: ready, offered: given };
  const { in_ready, out_valid, out_kept, ...results } = instantiate(core, { ...offered, out_ready: taken }, "steps");
  ready.drive(in_ready);
  taken.drive(out_kept ? or(out_ready, not(out_kept)) : out_ready);
  return { in_ready: inReady, out_valid: out_kept ? and(out_valid, out_kept) : out_valid, ...results };
}
