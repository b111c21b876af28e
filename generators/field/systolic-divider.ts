// Guo and Wang's bit-serial arrays. Each of the 2m-2 cells is one step of the left-shift Euclid on (R, S) and
// (T, U, V), highest bit first, and U ends as the quotient.

import { delayLine } from "../../blocks/control/iteration.js";
import { type Cell, systolicCell, systolicChain } from "../../blocks/systolic.js";
import { and, LOW, type Module, mux, type Signal, type Signals, xor } from "../../netlist/index.js";
import type { SerialDesign } from "../../unit/unit.js";
import { systolicInvariant } from "./divider-invariants.js";
import type { Field } from "./field.js";
import { polynomialLane } from "./polynomial-lane.js";
import { COUNT_AT_ZERO, COUNT_LANES, countStep } from "./travelling-count.js";

const LANES = { r: 1, s: 1, t: 1, u: 1, v: 1, ...COUNT_LANES };

function euclidStep(cell: Cell<keyof typeof LANES>, tTimesX: Signal): Signals {
  const { now, ago, following, hold } = cell;
  const rTop = hold("r_top", now.r);
  const { swap, finish, lanes } = countStep(cell, rTop);
  const rTimesX = following("r");
  const t = mux(swap, ago("u"), xor(tTimesX, and(rTop, ago("u")))).named("t_next");
  return {
    r: xor(rTimesX, and(rTop, ago("s"))),
    s: mux(swap, rTimesX, ago("s")),
    t,
    u: mux(finish, xor(t, ago("v")), ago("u")),
    v: mux(finish, ago("u"), ago("v")),
    ...lanes,
  };
}

function dividerCell(): Module {
  return systolicCell(
    ["divider_cell", "One step of the extended Euclid's algorithm, on polynomials that pass through a bit a clock."],
    { lanes: { ...LANES, g: 1 }, pace: 2 },
    (cell) => euclidStep(cell, xor(cell.following("t"), and(cell.hold("t_top", cell.now.t), cell.ago("g")))),
  );
}

/** With 1 for a dividend, T never has to be reduced, so this cell has no lane for the polynomial. */
function inverterCell(): Module {
  return systolicCell(
    [
      "inverter_cell",
      "One step of the extended Euclid's algorithm for an inverse, on polynomials that pass through a bit a clock.",
    ],
    { lanes: LANES, pace: 2 },
    (cell) => euclidStep(cell, cell.following("t")),
  );
}

function euclidArray(field: Field, cell: () => Module, operands: (inputs: Signals) => Signals): SerialDesign {
  const cells = 2 * field.degree - 2;
  const circuit = (inputs: Signals): Signals => {
    const g = polynomialLane(field, inputs);
    const feed = { first: inputs.in_first, ...operands(inputs), s: g, g, t: LOW, v: LOW, ...COUNT_AT_ZERO };
    const { first, u } = systolicChain(cell(), cells, feed);
    return { out_first: first, y: u };
  };
  return {
    kind: "serial",
    order: "msb-first",
    slots: field.degree,
    latency: 2 * cells,
    papers: [
      {
        authors: "Guo and Wang",
        title: "Bit-Serial Systolic Array Implementation of Euclid's Algorithm for Inversion and Division in GF(2^m)",
      },
    ],
    departures: [
      "In Guo and Wang's cell the state is inverted, and the count is tested after it falls; the printed equations do neither.",
    ],
    circuit,
  };
}

export function systolicDivider(field: Field): SerialDesign {
  return {
    ...euclidArray(field, dividerCell, ({ a, b }) => ({ r: b, u: a })),
    invariant: () => systolicInvariant(field),
  };
}

export function systolicInverter(field: Field): SerialDesign {
  return euclidArray(field, inverterCell, ({ in_first, a }) => ({
    r: a,
    // The dividend 1 is a one in the last slot.
    u: delayLine("dividend", in_first, field.degree - 1, { reset: 0 }),
  }));
}
