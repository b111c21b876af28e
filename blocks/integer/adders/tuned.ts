// The timing-driven adder: every recipe is sketched on the operands' arrival times, and the best one is built.

import { largest, leastBy } from "../../../math/lists.js";
import type { Goal } from "../../../netlist/graph.js";
import { fromBits, LOW, type Signal } from "../../../netlist/index.js";
import { checkSameWidth, netlistGates } from "../../../netlist/logic.js";
import { type Cost, GateSketch } from "./gate-sketch.js";
import { type Recipe, recipeSum } from "./recipe.js";

/** From the smallest to the fastest: those that kept their place in mapping at every width. */
export const RECIPES: readonly Recipe[] = [
  { network: "ripple", block: 1, ling: false, kill: false, transmit: "xor" },
  { network: "han-carlson", block: 2, ling: false, kill: true, transmit: "shared" },
  { network: "sklansky", block: 2, ling: true, kill: false, transmit: "or" },
  { network: "kogge-stone", block: 4, ling: false, kill: true, transmit: "shared" },
  { network: "kogge-stone", block: 3, ling: true, kill: true, transmit: "shared" },
  { network: "kogge-stone", block: 2, ling: true, kill: true, transmit: "shared" },
  { network: "kogge-stone", block: 1, ling: false, kill: true, transmit: "or" },
];

export interface AdderWishes {
  goal?: Goal;
  /** Bits of the result. By default one more than the operands have. */
  width?: number;
  /** The area, in NAND2, of the logic before the adder. Given that, `balanced` weighs the whole path, not the adder alone. */
  areaBefore?: number;
}

function chooseRecipe(
  a: readonly Signal[],
  b: readonly Signal[],
  carryIn: Signal,
  { goal, width, areaBefore }: AdderWishes,
): Recipe {
  const start = areaBefore === undefined ? largest([...a, ...b, carryIn].map((bit) => bit.arrival)) : 0;
  const score = ({ area, delay }: Cost): number => {
    if (goal === "area") return area;
    // Of nearly equal delays, the smaller adder is taken.
    return goal === "delay"
      ? delay + 0.01 * (area / a.length)
      : (area + (areaBefore ?? 0)) * Math.max(delay - start, 1);
  };
  return leastBy(RECIPES, (recipe) => {
    const sketch = new GateSketch();
    const [x, y] = [a, b].map((bits) => bits.map((bit) => sketch.like(bit)));
    return score(sketch.cost(recipeSum(sketch, recipe, x, y, sketch.like(carryIn)).slice(0, width)));
  });
}

/** a + b + carryIn. */
export function tunedAdder(a: Signal, b: Signal, carryIn: Signal = LOW, wishes: AdderWishes = {}): Signal {
  checkSameWidth("an adder", a, b);
  const { width = a.width + 1 } = wishes;
  const [x, y] = [a.bits(), b.bits()];
  // Low positions with a single bit need no adder.
  const settled: Signal[] = [];
  while (carryIn.value === 0n && x.length > 0 && (x[0].value === 0n || y[0].value === 0n)) {
    const [p, q] = [...x.splice(0, 1), ...y.splice(0, 1)];
    settled.push(p.value === 0n ? q : p);
  }
  const recipe = x.length > 0 && chooseRecipe(x, y, carryIn, { ...wishes, width: Math.max(0, width - settled.length) });
  return fromBits([...settled, ...(recipe ? recipeSum(netlistGates, recipe, x, y, carryIn) : [LOW])].slice(0, width));
}
