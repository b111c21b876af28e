// Binary, parallel ports for the serial GCD cores: they take out common factors of two, convert, and fix the sign.

import { phases } from "../../blocks/control/phases.js";
import { widthFor } from "../../math/bits.js";
import {
  add,
  allSet,
  and,
  anySet,
  concat,
  dataRegister,
  equal,
  HIGH,
  instantiate,
  isZero,
  LOW,
  type Module,
  mux,
  not,
  or,
  registered,
  type Signal,
  type Signals,
  shiftDown,
  shiftUp,
  subtract,
  when,
  wire,
} from "../../netlist/index.js";
import type { Bounds } from "../../unit/circuit.js";
import type { IterativeDesign } from "../../unit/unit.js";
import { collected, signOf } from "./converters.js";
import { type BorrowSave, chosen, fromBinary, fromPort, gatedDigits, negated, toPort } from "./digits.js";
import { type GcdShape, PAIR_NAMES } from "./gcd-ports.js";

interface Feeding {
  /** The core wants an odd first operand. */
  needsOdd: boolean;
  order: "highest-first" | "lowest-first";
}

interface FedCore {
  begin: Signal;
  /** The core's outputs. */
  results: Signals;
  /** The core got b as its first operand. */
  exchanged: Signal;
  /** After the core is done, 1 for as many clocks as factors of two were taken out. */
  doubling: Signal;
  control: { busy: Signal; done: Signal; overflow: Signal };
}

/** Holds the operands, and runs the core on them. */
function feed(core: Module, inputs: Signals, { needsOdd, order }: Feeding): FedCore {
  const { width } = inputs.a;
  const [a, b] = [dataRegister("a_bits", width), dataRegister("b_bits", width)];
  const twos = dataRegister("common_twos", widthFor(width - 1));
  const coreDone = wire("core_finished", 1);
  const { begin, busy, during, ending, done } = phases(inputs.start, {
    halve: needsOdd ? { until: or(a.bit(0), b.bit(0), equal(twos, width - 1)) } : undefined,
    run: { until: coreDone },
    restore: needsOdd ? { until: isZero(twos) } : undefined,
  });
  const halving = and(during.halve, not(ending.halve)).named("halving");
  const doubling = and(during.restore, not(ending.restore)).named("doubling");
  when(halving, () => twos.set(add(twos, 1)));
  when(doubling, () => twos.set(subtract(twos, 1)));
  when(begin, () => twos.set(0));
  for (const [register, operand] of [[a, inputs.a] as const, [b, inputs.b] as const]) {
    when(during.run, () => register.set((order === "highest-first" ? shiftUp : shiftDown)(register, 1)));
    when(halving, () => register.set(shiftDown(register, 1)));
    when(begin, () => register.set(operand));
  }

  const exchanged = needsOdd ? registered("exchanged", not(a.bit(0)), { enable: during.halve }) : LOW;
  const lane = (own: Signal, other: Signal): Signal =>
    order === "highest-first"
      ? toPort(fromBinary(mux(exchanged, other.msb, own.msb)))
      : mux(exchanged, other.bit(0), own.bit(0));
  const results = instantiate(core, { start: needsOdd ? ending.halve : begin, a: lane(a, b), b: lane(b, a) }, "core");
  coreDone.drive(results.done);
  const overflow = results.overflow ? registered("overflowed", results.overflow, { enable: results.done }) : LOW;
  return { begin, results, exchanged, doubling, control: { busy, done, overflow } };
}

function adaptedLatency({ min, max }: Bounds, width: number, needsOdd: boolean): Bounds {
  return needsOdd ? { min: min + 3, max: max + 2 * width + 1 } : { min: min + 1, max: max + 1 };
}

export interface DigitCore extends GcdShape {
  latency: Bounds;
  needsOdd: boolean;
  /** The most digits in either number of the pair. */
  pairDigits: number;
}

export function bezoutWidth(width: number): number {
  return width + 2;
}

export function digitGcdAdapter(core: () => Module, shape: DigitCore): IterativeDesign {
  const { width, extension, needsOdd } = shape;
  const circuit = (inputs: Signals): Signals => {
    const { begin, results, exchanged, doubling, control } = feed(core(), inputs, { needsOdd, order: "highest-first" });
    const { negative, nonZero } = signOf({ clear: begin, valid: results.g_valid, digit: fromPort(results.g) });
    const signed = (port: Signal): BorrowSave => chosen(negative, negated(fromPort(port)), fromPort(port));
    const g = collected("g", width, {
      clear: begin,
      valid: or(results.g_valid, doubling),
      digit: gatedDigits(results.g_valid, signed(results.g)),
    });
    if (!extension) return { ...control, g };

    const names = PAIR_NAMES[extension];
    const [first, second] = names.map((name, index) => {
      const digit = signed(mux(exchanged, results[names[1 - index]], results[name]));
      const stream = { clear: begin, valid: results.pair_valid, digit };
      return extension === "fraction"
        ? collected(name, width, { ...stream, digit: gatedDigits(nonZero, digit) })
        : collected(name, shape.pairDigits + 1, stream);
    });
    if (extension === "fraction") return { ...control, g, p: first, q: second };

    const top = bezoutWidth(width) - 1;
    const tooLarge = [first, second].map((word) => {
      const signs = word.slice(word.width - 1, top);
      return and(anySet(signs), not(allSet(signs)));
    });
    const overflow = or(control.overflow, ...tooLarge);
    return { ...control, overflow, g, u: first.slice(top, 0), v: second.slice(top, 0) };
  };
  return { kind: "iterative", latency: adaptedLatency(shape.latency, width, needsOdd), circuit };
}

/** For a core that gives the GCD or its negative in width + 1 bits of two's complement, lowest first. */
export function bitGcdAdapter(core: () => Module, width: number, latency: Bounds): IterativeDesign {
  const circuit = (inputs: Signals): Signals => {
    const { results, doubling, control } = feed(core(), inputs, { needsOdd: true, order: "lowest-first" });
    const g = dataRegister("g_bits", width);
    // The last bit is the sign. An odd number is negated by inverting all but its lowest bit.
    const negative = results.g;
    const negation = width === 1 ? HIGH : concat(not(g.slice(width - 1, 1)), HIGH);
    when(results.g_valid, () => g.set(mux(results.done, mux(negative, negation, g), shiftDown(g, results.g))));
    when(doubling, () => g.set(shiftUp(g, 1)));
    return { ...control, g };
  };
  return { kind: "iterative", latency: adaptedLatency(latency, width, true), circuit };
}
