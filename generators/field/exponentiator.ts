// The binary method, lowest exponent bit first, on one multiplier: T = T*T, then C = C*T, kept if the bit is 1.
import { deserialiser, serialiser } from "../../blocks/stream/serial.js";
import { widthFor } from "../../math/bits.js";
import {
  and,
  constant,
  controlRegister,
  dataRegister,
  instantiate,
  isZero,
  type Module,
  mux,
  not,
  or,
  registered,
  type Signal,
  type Signals,
  shiftDown,
  subtract,
  when,
} from "../../netlist/index.js";
import { boundsOf } from "../../unit/native-core.js";
import type { IterativeDesign } from "../../unit/unit.js";
import { KIM_AND_YOO } from "./automaton-multipliers.js";
import type { Field } from "./field.js";
import type { MultiplierDesign } from "./multipliers.js";

/** From `start` to `done` of `placeMultiplier`. */
function productClocks(design: MultiplierDesign): number {
  if (design.kind === "feed-forward") return 0;
  return design.kind === "serial" ? design.latency + design.slots : boundsOf(design.latency).max;
}

/** Any kind of multiplier, on whole words. */
function placeMultiplier(design: MultiplierDesign, core: Module, start: Signal, operands: Signals): Signals {
  if (design.kind === "feed-forward") return { done: start, ...instantiate(core, operands, "multiplier") };
  if (design.kind === "iterative") return instantiate(core, { start, ...operands }, "multiplier");
  const format = { order: design.order, digit: 1, slots: design.slots };
  const { out_first, y } = instantiate(core, serialiser(start, operands, format).lanes, "multiplier");
  const { words, complete } = deserialiser(out_first, { y }, { y: operands.a.width }, format);
  return { done: complete, y: words.y };
}

export function exponentiator(field: Field, multiplier: MultiplierDesign, core: () => Module): IterativeDesign {
  const { degree } = field;
  const products = 2 * (degree - 1);
  const circuit = (inputs: Signals): Signals => {
    const { start, a, e, g } = inputs;
    const [busy, issue] = [controlRegister("busy"), controlRegister("issue")];
    const load = and(start, not(busy)).named("load");
    const [square, power] = [dataRegister("square", degree), dataRegister("power", degree)];
    const exponent = dataRegister("exponent", degree - 1);
    const left = dataRegister("products_left", widthFor(products - 1));
    const squaring = left.bit(0).named("squaring");

    const operands = { a: mux(squaring, square, power), b: square, ...(g && { g: field.heldLowTerms(inputs, load) }) };
    const { done: finished, y } = placeMultiplier(multiplier, core(), issue, operands);
    when(finished, () => {
      left.set(subtract(left, 1));
      when(
        squaring,
        () => square.set(y),
        () => {
          when(exponent.bit(0), () => power.set(y));
          exponent.set(shiftDown(exponent, 1));
        },
      );
    });
    when(load, () => {
      left.set(products - 1);
      square.set(a);
      power.set(mux(e.bit(0), a, constant(degree, 1)));
      exponent.set(e.slice(degree - 1, 1));
    });
    const last = and(finished, isZero(left)).named("last");
    issue.set(or(load, and(finished, not(last))));
    busy.set(or(load, and(busy, not(last))));
    return { busy, done: registered("done", last, { reset: 0 }), y: power };
  };
  return {
    kind: "iterative",
    latency: 1 + products * (productClocks(multiplier) + 1),
    papers: [KIM_AND_YOO, ...(multiplier.papers ?? []).filter((paper) => paper !== KIM_AND_YOO)],
    departures: [
      "The product is formed for every bit of the exponent and dropped where that bit is 0, so the time does not depend on it.",
      ...(multiplier.departures ?? []),
    ],
    circuit,
  };
}
