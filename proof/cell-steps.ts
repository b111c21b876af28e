// A few clocks of the cell that an array repeats, from any state.

import { mapValues, range } from "../math/lists.js";
import { differenceBit } from "../netlist/word-gates.js";
import type { GateNetlist } from "../sim/builtin/gates.js";
import { ToolError } from "../tools/process.js";
import type { Core } from "../unit/core.js";
import type { CellSpecification } from "../unit/unit.js";
import { type Aig, FALSE, replaceBit, TRUE } from "./aig.js";
import { blastLogic, type Words } from "./blast.js";
import { interleaved, isImpossibleByDiagrams } from "./diagrams.js";
import { resetting } from "./operation.js";
import { anyState, registersIn, unrollClock } from "./unroll.js";

const MOST_CASE_BITS = 6;

/**
 * Goals, one of which is 1 for any state and inputs with which the cell breaks its specification, or moves while `en`
 * is 0. Those that decision diagrams rule out are left out: SAT is slow on an adder behind a multiplier.
 */
export function cellBreaches(
  aig: Aig,
  netlist: GateNetlist,
  cell: CellSpecification,
  reset: Core["reset"],
  checkTime: () => void,
): number[] {
  const missing = cell.registers.find((name) => !(name in netlist.registers));
  if (missing) throw new ToolError(`the module ${cell.name} has no register ${missing}`);
  const running = resetting(reset, FALSE);
  const first = anyState(aig, netlist);
  let state = first;
  const clocks = range(cell.clocks).map((): Words => {
    const inputs = mapValues(netlist.inputs, (nets) => nets.map(() => aig.input()));
    const frame = unrollClock(aig, netlist, state, { ...inputs, ...running, en: TRUE });
    state = frame.nextState;
    const { [reset.port]: _, clk: __, ...given } = inputs;
    return { ...given, ...frame.outputs, ...registersIn(netlist, frame, cell.registers) };
  });
  const [holds] = blastLogic(aig, clocks, (...seen) => ({ holds: cell.holds(seen) })).outputs.holds;
  const stalled = unrollClock(aig, netlist, first, { ...running, en: FALSE });
  // How the registers came by their values before the last step does not matter, and would be a second adder to reason about.
  const anyValues = new Map<number, number>();
  const held = cell.registers.map((name) =>
    clocks[cell.clocks - 2][name].map((bit) => {
      const free = aig.input();
      if (bit > TRUE) replaceBit(anyValues, bit, free);
      return free;
    }),
  );
  const [breach] = aig.substituted([holds ^ 1], anyValues);
  const bits = cell.cases.flatMap((name) => clocks[0][name]).slice(0, MOST_CASE_BITS);
  const cases = range(2 ** bits.length).flatMap((value) => {
    const standIns = new Map<number, number>();
    for (const [index, bit] of bits.entries()) replaceBit(standIns, bit, (value >> index) & 1 ? TRUE : FALSE);
    return aig.substituted([breach], standIns);
  });
  const order = interleaved(held);
  const open = cases.findIndex((goal) => {
    checkTime();
    return !isImpossibleByDiagrams(aig, goal, order, Number.POSITIVE_INFINITY);
  });
  return [differenceBit(aig, stalled.nextState, first), ...(open < 0 ? [] : cases.slice(open))];
}
