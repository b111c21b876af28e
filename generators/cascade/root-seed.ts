// A square root's first three digits: the rounded root of the radicand's leading digits, found in binary.
import type { Steps } from "../../blocks/control/microprogram.js";
import {
  add,
  and,
  concat,
  constant,
  dataRegister,
  equal,
  isZero,
  less,
  mux,
  not,
  or,
  resize,
  type Signal,
  shiftUp,
  signExtend,
  subtract,
  type Variable,
  when,
  zeros,
} from "../../netlist/index.js";
import { binaryValue, recodedNibble } from "./digits.js";
import { decrement, type Machine } from "./machine.js";

/** From a seed of 80 on, the digit selector's errors together stay below the overlap of its digits. */
const ENOUGH = 80 ** 2;
const ROOT_BITS = 11;

export interface RootSeed {
  /** Lead from the step `root` to `recur`, with `cursor` one past the radicand's pairs of digits. */
  steps: Steps;
  /** The next digit, given the selector's. For a root it also keeps `divisor` at twice the first four digits. */
  takeDigit(selected: Signal): Signal;
}

export function rootSeed(machine: Machine, divisor: Variable): RootSeed {
  const { flow, geometry, a, b, cursor, probe, shifts } = machine;
  const head = dataRegister("radicand_head", 2 * ROOT_BITS);
  const seed = dataRegister("seed", ROOT_BITS + 1);
  const rest = dataRegister("seed_rest", ROOT_BITS + 3);
  /** Fills with a one for each digit made. */
  const made = dataRegister("root_digits_made", 4);
  const steps: Steps = {
    root: () => {
      cursor.set(geometry.previous(cursor));
      probe.set(or(geometry.previous(a.length), constant(probe.width, 1)));
      for (const register of [head, seed, rest, made]) register.set(0);
      shifts.set(ROOT_BITS - 1);
    },
    root_if_enough: () => machine.goIf(or(isZero(cursor), not(less(head, ENOUGH))), "root_seed"),
    ...machine.peek("root_pair", a, probe),
    root_append: () => {
      head.set(add(shiftUp(head, 8), signExtend(binaryValue(machine.datapath.window.slice(2)), head.width)));
      cursor.set(geometry.previous(cursor));
      probe.set(geometry.previous(probe));
    },
    root_next_pair: () => {
      probe.set(geometry.previous(probe));
      flow.goTo("root_if_enough");
    },
    root_seed: () => {
      const brought = shiftUp(rest, head.slice(head.width - 1, head.width - 2));
      const trial = concat(seed, constant(2, 1));
      const fits = not(less(brought, trial)).named("seed_bit");
      rest.set(mux(fits, subtract(brought, trial), brought));
      seed.set(shiftUp(seed, fits));
      head.set(shiftUp(head, 2));
      decrement(shifts);
      when(not(equal(shifts, 0)), flow.stay);
    },
    root_round: () => {
      seed.set(add(seed, 0, less(resize(seed, rest.width), rest)));
      cursor.set(geometry.next(cursor));
    },
    root_top: () => {
      divisor.set(concat(seed.slice(ROOT_BITS - 1, 0), zeros(5)));
      cursor.set(geometry.next(cursor));
    },
    // The root so far takes the divisor's place.
    root_as_divisor: () => {
      b.base.set(machine.result.base);
      b.length.set(geometry.next(cursor));
      flow.call("recur", "correct");
    },
  };
  const takeDigit = (selected: Signal): Signal => {
    seed.set(shiftUp(seed, 4));
    made.set(shiftUp(made, constant(1, 1)));
    const isRoot = machine.is("sqrt");
    when(and(isRoot, equal(made, 0b0111)), () =>
      divisor.set(add(divisor, shiftUp(signExtend(selected, divisor.width), 1))),
    );
    return mux(or(not(isRoot), made.bit(2)), selected, recodedNibble(seed.slice(11, 8), seed.bit(7)));
  };
  return { steps, takeDigit };
}
