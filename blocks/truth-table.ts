// Logic derived from a table, with its don't-cares used.
import { range } from "../math/lists.js";
import { smallestForm, type TwoLevelForm } from "../math/minimise.js";
import { remembered } from "../math/remembered.js";
import type { Gate } from "../netlist/graph.js";
import { fromBits, HIGH, LOW, not, type Signal } from "../netlist/index.js";
import { gate } from "../netlist/logic.js";

/** Each digit of a decimal or redundant word asks for the same few tables. */
const formOf = remembered(smallestForm, 256);

/** One gate over many bits, as a tree that takes the earliest two first. */
function timedTree(kind: Gate, bits: readonly Signal[]): Signal {
  const waiting = [...bits];
  while (waiting.length > 1) {
    const [a, b] = waiting.sort((x, y) => x.arrival - y.arrival).splice(0, 2);
    waiting.push(gate(kind, a, b));
  }
  return waiting[0] ?? (kind === "and" ? HIGH : LOW);
}

/** Variable i of the form is `inputs[i]`. */
export function twoLevelLogic({ cubes, inverted }: TwoLevelForm, inputs: readonly Signal[]): Signal {
  const products = cubes.map(({ care, value }) =>
    timedTree(
      "and",
      inputs.flatMap((bit, index) => ((care >> index) & 1 ? [(value >> index) & 1 ? bit : not(bit)] : [])),
    ),
  );
  return inverted ? not(timedTree("or", products)) : timedTree("or", products);
}

/**
 * Minimises a table once, and returns a function that builds it on an input of `inputWidth` bits (at most 14).
 * `entry` gives undefined where the output does not matter; a negative entry is written in two's complement.
 */
export function truthTable(
  inputWidth: number,
  outputWidth: number,
  entry: (input: number) => number | undefined,
): (input: Signal) => Signal {
  const entries = range(2 ** inputWidth).map((input) => entry(input));
  const forms = range(outputWidth).map((bit) =>
    formOf(entries.map((value) => (value === undefined ? undefined : ((value >> bit) & 1) === 1))),
  );
  return (input) => {
    if (input.width !== inputWidth) throw new RangeError(`a table of ${inputWidth} inputs is given ${input}`);
    const bits = input.bits();
    return fromBits(forms.map((form) => twoLevelLogic(form, bits)));
  };
}
