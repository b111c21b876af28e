// Kim and Park's systolic divider. Each of the m-1 cells does two steps of the left-shift Euclid merged into one,
// on digits of two bits, highest first.
import { systolicCell, systolicChain } from "../../blocks/systolic.js";
import { bitAt } from "../../math/bits.js";
import {
  and,
  concat,
  gated,
  type Module,
  mux,
  not,
  or,
  registered,
  type Signal,
  type Signals,
  xor,
  zeros,
} from "../../netlist/index.js";
import type { SerialDesign } from "../../unit/unit.js";
import type { Field } from "./field.js";
import { polynomialLane } from "./polynomial-lane.js";
import { COUNT_AT_ZERO, COUNT_LANES, raisedCount } from "./travelling-count.js";

const LANES = { r: 2, s: 2, t: 2, u: 2, v: 2, g: 2, ...COUNT_LANES };

/** `repaired` admits a polynomial with the term x^(m-1), whose first reduction of T changes the second. */
function radix4Cell(repaired: boolean): Module {
  return systolicCell(
    ["radix4_cell", "Two steps of the extended Euclid's algorithm, on polynomials that pass through two bits a clock."],
    { lanes: LANES, pace: 2 },
    (cell) => {
      const { now, ago, following, hold } = cell;
      // The digit being worked on is `ago`, so a lane times x^2 is the following digit, and times x lies between.
      const timesX = (lane: "s" | "u" | "g"): Signal =>
        concat(ago(lane).bit(0), following(lane).msb).named(`${lane}_times_x`);
      const rTimesX = concat(registered("r_low_d1", now.r.bit(0)), following("r").msb).named("r_times_x");

      const [rTop, rSecond] = [hold("r_top", now.r.msb), hold("r_second", now.r.bit(0))];
      const [sTop, tTop, uTop] = [hold("s_top", now.s.msb), hold("t_top", now.t.msb), hold("u_top", now.u.msb)];
      const tSecond = hold("t_second", repaired ? xor(now.t.bit(0), and(now.t.msb, now.g.msb)) : now.t.bit(0));
      const falling = hold("falling", now.state);
      const [countIsOne, countIsZero] = [hold("count_is_one", now.count), hold("count_is_zero", now.zero)];

      const q1 = rTop;
      const q0 = xor(rSecond, and(q1, sTop)).named("q0");
      const found = or(rTop, rSecond).named("found");
      const swap = and(found, not(falling)).named("swap");
      const finish = mux(falling, countIsOne, and(q1, countIsZero)).named("finish");

      const t = xor(
        gated(falling, following("t")),
        gated(and(falling, tTop), timesX("g")),
        gated(xor(and(falling, tSecond), and(q1, uTop)), ago("g")),
        gated(q1, timesX("u")),
        gated(q0, ago("u")),
      ).named("t_next");
      return {
        r: xor(following("r"), gated(q1, timesX("s")), gated(q0, mux(and(q1, not(falling)), rTimesX, ago("s")))),
        s: mux(swap, mux(q1, rTimesX, following("r")), ago("s")),
        t,
        u: mux(finish, xor(t, ago("v")), ago("u")),
        v: mux(finish, ago("u"), ago("v")),
        count: mux(falling, following("count"), mux(q1, ago("count"), raisedCount(cell))),
        state: and(or(falling, found), not(finish)),
        zero: finish,
      };
    },
  );
}

export function radix4Divider(field: Field): SerialDesign {
  const { degree, modulus } = field;
  const circuit = (inputs: Signals): Signals => {
    const { in_first, a, b } = inputs;
    const g = polynomialLane(field, inputs, 2);
    const cell = radix4Cell(modulus === undefined || bitAt(modulus, degree - 1));
    const feed = { first: in_first, r: b, s: g, t: zeros(2), u: a, v: zeros(2), g, ...COUNT_AT_ZERO };
    const { first, u } = systolicChain(cell, degree - 1, feed);
    return { out_first: first, y: u };
  };
  return {
    kind: "serial",
    order: "msb-first",
    digit: 2,
    slots: Math.ceil(degree / 2),
    latency: 2 * (degree - 1),
    papers: [{ authors: "Kim and Park", title: "Efficient Systolic VLSI Architecture for Division in GF(2^m)" }],
    departures: [
      "Kim and Park's cell is wrong for a polynomial with the term x^(m-1). Where that term may occur, the radix-4 cell has one more AND and XOR.",
      "The radix-4 array takes any degree, not only a prime one.",
    ],
    circuit,
  };
}
