// Logic that a generator has written bit by bit, alike for each, becomes one operation on words again.

import type { Module, Signal } from "../../netlist/graph.js";
import { fromBits, mux, not, repeat } from "../../netlist/index.js";
import { gate } from "../../netlist/logic.js";
import { rebuild } from "../../netlist/rebuild.js";

const FEWEST_BITS = 3;
const DEEPEST = 6;

/** Whether `high` is for one place further up what `low` is. `moves` gets, for each leaf, whether it is a next bit. */
function follows(low: Signal, high: Signal, moves: boolean[], depth = DEEPEST): boolean {
  const [first, second] = [low.op, high.op];
  if (low === high) return moves.push(false) > 0;
  if (first.kind === "slice" && second.kind === "slice")
    return low.args[0] === high.args[0] && second.low === first.low + 1 && moves.push(true) > 0;
  if (depth === 0 || first.kind !== second.kind || !["not", "and", "or", "xor", "mux"].includes(first.kind))
    return false;
  if (first.kind === "mux" && low.args[0] !== high.args[0]) return false;
  return low.args.every((arg, index) => follows(arg, high.args[index], moves, depth - 1));
}

/** The word of bits that each follow the last in the same way. */
function wordOf(bits: readonly Signal[]): Signal {
  const [{ op, args }, second] = bits;
  if (bits[0] === second) return repeat(second, bits.length);
  const operand = (index: number): Signal => wordOf(bits.map((bit) => bit.args[index]));
  if (op.kind === "not") return not(operand(0));
  if (op.kind === "mux") return mux(args[0], operand(1), operand(2));
  return op.kind === "and" || op.kind === "or" || op.kind === "xor"
    ? gate(op.kind, operand(0), operand(1))
    : fromBits(bits);
}

function regrouped(pieces: readonly Signal[]): Signal {
  const runs: { bits: Signal[]; way?: string }[] = [];
  for (const piece of pieces) {
    const [run, moves] = [runs.at(-1), [] as boolean[]];
    const last = run?.bits.at(-1);
    const continues = last?.width === 1 && piece.width === 1 && follows(last, piece, moves);
    if (run && continues && (run.way ?? `${moves}`) === `${moves}`)
      Object.assign(run, { way: `${moves}` }).bits.push(piece);
    else runs.push({ bits: [piece] });
  }
  return fromBits(runs.flatMap(({ bits }) => (bits.length < FEWEST_BITS ? bits : wordOf(bits))));
}

export function vectorised(module: Module): Module {
  return rebuild(module, { replace: ({ op }, args) => (op.kind === "concat" ? regrouped(args) : undefined) });
}
