// The rounding mode on `rm`, for binary and decimal units alike.

import type { RoundingMode } from "../formats/ieee-ports.js";
import { ROUNDING_MODES } from "../formats/ieee-ports.js";
import type { Signal } from "../netlist/graph.js";
import { and, muxEach, not, or } from "../netlist/logic.js";
import { repeat } from "../netlist/wiring.js";
import { isNamedCode } from "./control/codes.js";

/** A rounding mode as it acts on a magnitude. With neither `nearest` nor `away`, it truncates. */
export interface Direction {
  nearest: Signal;
  away: Signal;
  /** Where `nearest` sends a tie. */
  tieToEven: Signal;
  tieToZero: Signal;
  tieAway: Signal;
}

/** Whether `rm` is one of `modes`, of which those that the unit does not know never occur. */
export function modeIs(rm: Signal, known: readonly RoundingMode[], ...modes: RoundingMode[]): Signal {
  return isNamedCode(rm, "rm", known, modes);
}

/** `negative` may be several signs side by side; each field then has a bit for each. */
export function directionOf(rm: Signal, negative: Signal, known: readonly RoundingMode[] = ROUNDING_MODES): Direction {
  const is = (name: string, ...modes: RoundingMode[]): Signal => modeIs(rm, known, ...modes).named(name);
  const forAll = (bit: Signal): Signal => repeat(bit, negative.width);
  const [down, up] = (["down", "up"] as const).map((mode) => forAll(is(`rounds_${mode}`, mode, "away-from-zero")));
  return {
    nearest: forAll(is("to_nearest", "ties-to-even", "ties-away", "ties-toward-zero")),
    away: muxEach(negative, down, up).named("away_from_zero"),
    tieToEven: forAll(is("tie_to_even", "ties-to-even")),
    tieToZero: forAll(is("tie_to_zero", "ties-toward-zero")),
    tieAway: forAll(is("tie_away", "ties-away")),
  };
}

/** Whether to add one in the last place, given that place, the bit below it, and whether any lower bit is 1. */
export function roundsUp(
  { nearest, away, tieToZero, tieAway }: Direction,
  last: Signal,
  guard: Signal,
  sticky: Signal,
): Signal {
  const pastTie = or(and(last, not(tieToZero)), or(sticky, tieAway));
  return or(and(and(nearest, guard), pastTie), and(away, or(guard, sticky)));
}
