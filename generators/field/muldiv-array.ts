// The systolic array of Kim, Kwon, Hong and Yoo. All 2m-1 cells divide by the binary GCD, lowest bit first; the
// first m also multiply, highest bit first, and the product leaves from the middle.

import { countdown } from "../../blocks/control/iteration.js";
import { creditQueue, deserialiser, serialiser, serialStreamTiming } from "../../blocks/stream/serial.js";
import { type Cell, systolicCell, systolicChain } from "../../blocks/systolic.js";
import { polynomial } from "../../formats/number-format.js";
import { bitAt } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import {
  and,
  HIGH,
  instantiate,
  type Module,
  mux,
  not,
  or,
  reverse,
  type Signal,
  type Signals,
  shiftDown,
  wire,
  xor,
} from "../../netlist/index.js";
import type { CustomDesign, Port, StreamDesign } from "../../unit/unit.js";
import { flagPort } from "../../unit/unit.js";
import type { Field } from "./field.js";
import { constantLane } from "./polynomial-lane.js";
import { COUNT_AT_ZERO, COUNT_LANES, countStep } from "./travelling-count.js";

const LANES = { r: 1, s: 1, u: 1, v: 1, g: 1, ...COUNT_LANES };

/**
 * Dividing: R = (R + r0*S) / x and U = (U + r0*V) / x mod G. Multiplying: U = x*U mod G + r0*V, while R brings up
 * the next bit of b. The same wires do both, since the bit orders are opposite.
 * `divides` is the operation of the word under way, and `dividesNow` that of the word whose first slot arrives.
 */
function step(cell: Cell<keyof typeof LANES>, divides: Signal, dividesNow: Signal): Signals {
  const { now, ago, following, hold } = cell;
  const adds = hold("adds", now.r);
  const reduces = hold("reduces", xor(now.u, and(now.v, now.r, dividesNow)));
  const rIsOdd = and(adds, divides).named("r_is_odd");
  const { swap, lanes } = countStep(cell, rIsOdd);
  return {
    r: xor(following("r"), and(rIsOdd, ago("s"))),
    s: mux(swap, following("r"), ago("s")),
    u: xor(following("u"), and(reduces, ago("g")), and(adds, mux(divides, following("v"), ago("v")))),
    v: mux(swap, ago("u"), ago("v")),
    ...lanes,
  };
}

function dualCell(): Module {
  return systolicCell(
    ["dual_cell", "One step of a division or of a multiplication, as div says."],
    { lanes: { ...LANES, div: 1 }, pace: 2 },
    (cell) => {
      const divides = cell.hold("divides", cell.now.div);
      return { ...step(cell, divides, cell.now.div), div: divides };
    },
  );
}

function dividerCell(): Module {
  return systolicCell(
    ["divider_cell", "One step of a division, on polynomials that pass through a bit a clock."],
    { lanes: LANES, pace: 2 },
    (cell) => step(cell, HIGH, HIGH),
  );
}

function polynomialFor(field: Field, inputs: Signals): Signal {
  const { degree, modulus } = field;
  if (modulus === undefined) return inputs.g;
  const slots = range(degree).map((slot) => [bitAt(modulus, degree - 1 - slot), bitAt(modulus, slot + 1)]);
  const [falling, rising] = constantLane("polynomial", inputs.in_first, slots).bits();
  return mux(inputs.div, rising, falling);
}

function array(field: Field, inputs: Signals): Signals {
  const { in_first, a, b, div } = inputs;
  const g = polynomialFor(field, inputs);
  const feed = { first: in_first, div, r: b, s: g, g, u: and(div, a), v: and(not(div), a), ...COUNT_AT_ZERO };
  const middle = systolicChain(dualCell(), field.degree, feed, "dual");
  const end = systolicChain(dividerCell(), field.degree - 1, { ...middle, first: and(middle.first, middle.div) });
  return {
    out_first: or(end.first, and(middle.first, not(middle.div))),
    out_div: middle.div,
    y: mux(middle.div, end.v, middle.u),
  };
}

/** From a division's first slot to that of the earliest multiplication whose product does not run into its quotient. */
function drainClocks(degree: number): number {
  return 3 * degree - 2;
}

function streamAdapter(degree: number, core: () => Module): StreamDesign {
  const format = { order: "msb-first", digit: 1, slots: degree, held: ["div"] } as const;
  const [product, quotient] = [2 * degree, 4 * degree - 2].map((latency) => serialStreamTiming(latency, degree));
  const circuit = ({ in_valid, out_ready, a, b, g, div }: Signals): Signals => {
    const accept = wire("accept", 1);
    const words: Signals = { a: mux(div, reverse(a), a), b: mux(div, reverse(b), b), div };
    if (g) words.g = mux(div, reverse(shiftDown(g, HIGH)), g);
    const { lanes, free } = serialiser(accept, words, format);
    const { out_first, out_div, y } = instantiate(core(), lanes, "core");
    const { words: results, complete } = deserialiser(out_first, { y }, { y: degree }, format);
    const { credit, outputs } = creditQueue(
      quotient.capacity,
      { accept, complete, outReady: out_ready },
      { y: mux(out_div, reverse(results.y), results.y) },
    );
    const draining = countdown("draining", and(accept, div), drainClocks(degree) - 1).running;
    const inReady = and(free, credit, not(and(draining, in_valid, not(div))));
    accept.drive(and(in_valid, inReady));
    return { in_ready: inReady, ...outputs };
  };
  return {
    kind: "stream",
    latency: { min: product.latency, max: quotient.latency },
    interval: { min: degree, max: drainClocks(degree) },
    capacity: quotient.capacity,
    circuit,
  };
}

export function muldivArray(field: Field): CustomDesign {
  const { degree } = field;
  const lane = (name: string, meaning: string): Port => ({ ...flagPort(name, meaning), format: polynomial });
  return {
    kind: "custom",
    inputs: [
      flagPort("in_first", "marks the first slot of the operands"),
      lane("a", "multiplicand or dividend"),
      lane("b", "multiplier or divisor"),
      flagPort("div", "1 divides, 0 multiplies; it stands through all of a word's slots"),
      ...field.ports.map(({ name }) =>
        lane(name, "the field's polynomial: x^(m-1) down to x^0 to multiply, x^1 up to x^m to divide"),
      ),
    ],
    outputs: [
      flagPort("out_first", "marks the first slot of the result"),
      flagPort("out_div", "1 through the slots of a quotient, 0 through those of a product"),
      lane("y", "the product or quotient"),
    ],
    diagram: {
      in_first: "1 0 ~ 0 0 ~ 0 0 ~ 0",
      div: "D D ~ D 0 ~ 0 0 ~ 0",
      a: "first next ~ last 0 ~ 0 0 ~ 0",
      b: "first next ~ last 0 ~ 0 0 ~ 0",
      out_first: "0 0 ~ 0 0 ~ 1 0 ~ 0",
      out_div: ". . ~ . . ~ D D ~ D",
      y: ". . ~ . . ~ first next ~ last",
    },
    protocol:
      `Words of ${degree} slots come a bit a clock, back to back or with idle clocks of zeros between them. ` +
      `A product's words run highest bit first, and out_first follows in_first by ${2 * degree} clocks; ` +
      `a quotient's run lowest bit first, with ${4 * degree - 2} clocks. ` +
      `A multiplication may begin ${drainClocks(degree)} clocks after a division began, at the earliest.`,
    latency: { min: 2 * degree, max: 4 * degree - 2 },
    interval: { min: degree, max: drainClocks(degree) },
    papers: [
      {
        authors: "Kim, Kwon, Hong and Yoo",
        title:
          "A Novel Arithmetic Unit Over GF(2^m) for Reconfigurable Hardware Implementation of the Elliptic Curve Cryptographic Processor",
      },
    ],
    departures: [
      "The choice of operation travels with each word, where the paper has one static wire to every cell.",
      "A division has 2m-1 steps, as in the paper's array; its algorithm says 2m.",
    ],
    circuit: (inputs) => array(field, inputs),
    freeRunning: true,
    adapter: (core) => streamAdapter(degree, core),
  };
}
