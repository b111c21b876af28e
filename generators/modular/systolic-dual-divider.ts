// Cohen and Parhi's bit-serial divider for both kinds of field. Each cell is one step of a binary GCD on (U, V), which
// (R, S) follows modulo G. Words are two's complement, lowest bit first, and spend three clocks in a cell.

import { delayLine } from "../../blocks/control/iteration.js";
import { fullAdder } from "../../blocks/integer/bit-heap.js";
import { type Cell, systolicCell, systolicChain } from "../../blocks/systolic.js";
import {
  and,
  block,
  dataRegister,
  LOW,
  type Module,
  mux,
  not,
  or,
  registered,
  type Signal,
  type Signals,
  xnor,
  xor,
} from "../../netlist/index.js";
import type { SerialDesign } from "../../unit/unit.js";

const PACE = 3;
/** `last` marks a word's last slot. `count` is one-hot, and `state` is 1 while it runs down. */
const LANES = { last: 1, prime: 1, u: 1, v: 1, r: 1, s: 1, g: 1, count: 1, state: 1 };
type Element = Cell<keyof typeof LANES>;

/** What a cell decides from bits 0 and 1, in the clock of slot 1. */
function decisions({ now, ago }: Element): Signals {
  const odd = ago("v");
  // For odd integers, one of U + V and U - V is a multiple of 4. Every other step only halves.
  const quarters = and(now.prime, odd);
  const subtracts = and(quarters, xnor(now.u, now.v));
  // The two low bits of T: R + S or R - S when quartering, else twice the sum that is to be halved.
  const bit0 = fullAdder(ago("r"), xor(ago("s"), subtracts), subtracts);
  const bit1 = fullAdder(now.r, xor(now.s, subtracts), bit0.carry);
  const t0 = and(quarters, xor(ago("r"), ago("s"))).named("t0");
  const t1 = mux(quarters, bit1.sum, xor(ago("s"), and(odd, ago("r")))).named("t1");
  return {
    odd,
    quarters,
    subtracts,
    tCarry: and(quarters, bit1.carry),
    // One of 0, G, -G and 2G makes T a multiple of 4.
    onceG: t0,
    minusG: and(t0, xnor(t1, now.g)),
    twiceG: and(not(t0), t1),
    gCarry: and(now.prime, or(t0, t1)),
  };
}

/** Bit j of each result is worked out in the clock of slot j + 2, so the last two overlap the next word's first two. */
function element(): Module {
  return systolicCell(
    ["element", "One step of a binary GCD on (U, V), which the cofactors follow."],
    { lanes: LANES, pace: PACE },
    (cell) => {
      const { now, ago } = cell;
      const deciding = ago("first");
      const hold = (name: string, value: Signal): Signal => registered(name, value, { enable: deciding });
      const decided = decisions(cell);
      const [prime, falling] = [hold("is_prime", now.prime), hold("falling", now.state)];
      const [odd, quarters] = [hold("odd", decided.odd), hold("quarters", decided.quarters)];
      const subtracts = hold("subtracts", decided.subtracts);
      const swap = and(odd, not(falling)).named("swap");

      // Past a word's end an integer repeats its sign, and a polynomial is zero.
      const [onePast, twoPast] = [ago("last"), ago("last", 2)];
      const takesNow = and(quarters, not(onePast)).named("takes_now");
      const shifted = (lane: "u" | "v" | "r" | "s"): Signal =>
        mux(twoPast, and(prime, ago(lane, 2)), mux(takesNow, now[lane], ago(lane))).named(`${lane}_shifted`);
      const serialSum = (name: string, x: Signal, y: Signal, carryIntoBit2: Signal): Signal => {
        const held = dataRegister(`${name}_carry`, 1);
        const { sum, carry } = fullAdder(x, y, held);
        held.set(mux(deciding, carryIntoBit2, and(prime, carry)));
        return sum.named(`${name}_sum`);
      };
      const combined = (name: string, kept: "u" | "r", moving: "v" | "s", carry: Signal): Signal =>
        serialSum(name, and(odd, shifted(kept)), xor(subtracts, shifted(moving)), carry);

      const gTerms = or(
        and(hold("once_g", decided.onceG), not(onePast), now.g),
        and(hold("twice_g", decided.twiceG), ago("g")),
      );
      const multipleOfG = xor(hold("minus_g", decided.minusG), and(not(twoPast), gTerms)).named("multiple_of_g");
      return {
        prime,
        u: mux(swap, ago("v", 2), ago("u", 2)),
        r: mux(swap, ago("s", 2), ago("r", 2)),
        v: combined("v", "u", "v", decided.quarters),
        s: serialSum("s", combined("t", "r", "s", decided.tCarry), multipleOfG, decided.gCarry),
        count: mux(falling, and(not(twoPast), ago("count")), and(not(ago("first", 2)), ago("count", 3))),
        state: hold("state_next", mux(now.state, not(now.count), decided.odd)),
      };
    },
  );
}

/** U ends as 1 or -1. For -1 it negates R: every bit above the lowest one is inverted. */
function negater(): Module {
  return systolicCell(
    ["negater", "Negates the result where the GCD came out as -1."],
    { lanes: { last: 1, prime: 1, u: 1, r: 1, g: 1 }, pace: PACE },
    ({ now, ago }) => {
      const negates = registered("negates", and(now.prime, now.u), { enable: ago("first") });
      const seenOne = dataRegister("seen_one", 1);
      seenOne.set(and(not(ago("first")), or(seenOne, ago("r", 2))));
      return { r: xor(ago("r", 2), and(negates, seenOne)) };
    },
  );
}

/** Adds G to a negative R. The sign comes last, so the word waits for a word's length. */
function rangeCorrection({ first, last, prime, r, g }: Signals, slots: number): Signals {
  const begins = delayLine("first_waiting", first, slots, { reset: 0 });
  const negative = registered("negative", and(prime, r), { enable: last });
  const held = dataRegister("carry", 1);
  const addend = and(negative, delayLine("g_waiting", g, slots));
  const { sum, carry } = fullAdder(delayLine("r_waiting", r, slots), addend, and(held, not(begins)));
  held.set(carry);
  return { out_first: registered("out_first", begins, { reset: 0 }), y: registered("y", sum) };
}

export function systolicDualDivider(width: number, corrects: boolean): SerialDesign {
  const [slots, elements] = [width + 1, 2 * width - 1];
  const circuit = ({ in_first, a, b, m, prime }: Signals): Signals => {
    const last = delayLine("slot", in_first, slots - 1, { reset: 0 });
    const feed = { first: in_first, last, prime, u: m, v: b, r: LOW, s: a, g: m, count: in_first, state: LOW };
    const raw = systolicChain(element(), elements, feed, "element");
    if (!corrects) return { out_first: raw.first, y: raw.r, u: raw.u };
    const signed = systolicChain(negater(), 1, raw, "negater");
    return block(
      "range_correction",
      "Brings the array's signed result into the range from 0 to below the modulus.",
      () => rangeCorrection(signed, slots),
    );
  };
  return {
    kind: "serial",
    order: "lsb-first",
    slots,
    held: ["prime"],
    latency: PACE * elements + (corrects ? PACE + slots + 1 : 0),
    papers: [
      {
        authors: "Cohen and Parhi",
        title: "A New Reconfigurable Bit-Serial Systolic Divider for GF(2^m) and GF(p)",
      },
    ],
    departures: [
      "The printed algorithm is repaired: a swap also adds, the sum that is a multiple of 4 is the one taken, the state returns to 0, and an odd R - S has G subtracted.",
      "There are 2N - 1 elements, which always suffice; the paper has 2N + 2.",
      "An element adds one multiple of G (0, G, -G or 2G) and divides by 4, where the paper adjusts and halves twice. The values are the same.",
      ...(corrects
        ? [
            "The final negation and range correction, which the paper leaves to other units, are part of the array, unless --no-correction is given.",
          ]
        : []),
    ],
    circuit,
  };
}
