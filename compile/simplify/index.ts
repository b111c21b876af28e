// Gives a design's arithmetic to the search that formulas have, and builds what that finds if it is cheaper.

import { buildResults } from "../../blocks/datapath/circuit.js";
import type { Surroundings } from "../../blocks/datapath/simplify/cost.js";
import { estimated } from "../../blocks/datapath/simplify/cost.js";
import { priceOf, simplified, withinLimits } from "../../blocks/datapath/simplify/index.js";
import type { Word } from "../../blocks/datapath/words.js";
import { wordsBehind } from "../../blocks/datapath/words.js";
import { total } from "../../math/lists.js";
import { nodeDelay } from "../../netlist/delay.js";
import { currentDraft } from "../../netlist/draft.js";
import type { Goal, Module, Signal } from "../../netlist/graph.js";
import { needsClock } from "../../netlist/module.js";
import { rebuild, redefine, replay } from "../../netlist/rebuild.js";
import type { Wire } from "../../netlist/state.js";
import { wire } from "../../netlist/state.js";
import { gatesOf } from "../../netlist/structure.js";
import { arithmeticIn, Lifting } from "./lifting.js";

/** A design with more arithmetic nodes than this is built as it is. */
export const MOST_OPERATORS = 1000;

/** The names and blocks of a design are lost with its form, so a small gain is left alone. */
const LEAST_GAIN = 0.05;

/** Of a gate: in NAND2, and in LUTs. */
const GATE_AREA = { gates: 1.5, operators: 0.4 };

interface Lifted {
  readonly lifting: Lifting;
  /** The arithmetic that other logic reads, and that logic. */
  readonly results: Map<Signal, Word>;
  readonly others: Signal[];
}

function lifted({ outputs }: Module, arithmetic: ReadonlySet<Signal>, asWritten: boolean): Lifted {
  const [lifting, results, others] = [new Lifting(arithmetic, asWritten), new Map<Signal, Word>(), [] as Signal[]];
  const needed = new Set(outputs.map(({ signal }) => signal));
  for (const node of needed) {
    if (arithmetic.has(node)) results.set(node, lifting.wordFor(node));
    else others.push(node);
    for (const arg of arithmetic.has(node) ? lifting.operands.values() : node.args) needed.add(arg);
  }
  return { lifting, results, others };
}

function surroundingsOf({ nodes, target }: Module, { lifting, results, others }: Lifted): Surroundings {
  // The longest way on from each node; and from each result, the longest that starts in other logic.
  const [onward, tails, isOther] = [new Map<Signal, number>(), new Map<Signal, number>(), new Set(others)];
  for (const node of nodes.toReversed()) {
    const way = needsClock(node) ? 0 : nodeDelay(node) + (onward.get(node) ?? 0);
    for (const ways of isOther.has(node) ? [onward, tails] : [onward])
      for (const arg of node.args) ways.set(arg, Math.max(ways.get(arg) ?? 0, way));
  }
  return {
    area: GATE_AREA[target.arithmetic] * total(others.filter(({ owner }) => owner).map(gatesOf)),
    arrivalOf: (port) => lifting.operands.get(port)?.arrival ?? 0,
    tails: [...results.keys()].map((node) => tails.get(node) ?? 0),
  };
}

function withResults(module: Module, { lifting, results }: Lifted, words: readonly Word[], goal: Goal): Module {
  const nodes = [...results.keys()];
  const ports = [...wordsBehind(words).keys()].flatMap((word) => (word.kind === "input" ? word.port : []));
  return redefine(module, (inputs) => {
    const operands = ports.map((port): [string, Wire, Signal] => {
      const source = lifting.operands.get(port) as Signal;
      return [port, wire(source.label?.base ?? "operand", source.width), source];
    });
    const built = buildResults(
      Object.fromEntries(
        nodes.map(({ id, width }, index) => [
          id,
          { word: words[index], format: { width, signed: false, fractionBits: 0 } },
        ]),
      ),
      Object.fromEntries(operands),
      { goal },
    );
    const { hints } = currentDraft();
    const [known, replacements] = [hints.length, new Set(Object.values(built))];
    return replay(module, inputs, {
      replace: (node) => (results.has(node) ? built[node.id] : undefined),
      finish(copyOf) {
        for (const [, operand, source] of operands) operand.drive(copyOf(source));
        // A hint that a result is its old sum would bring the old arithmetic back into a proof.
        hints.push(...hints.splice(known).filter((hint) => "state" in hint || !replacements.has(hint.rows[0])));
      },
    });
  });
}

function simplifiedLogic(module: Module, goal: Goal): Module | undefined {
  const arithmetic = arithmeticIn(module);
  if (arithmetic.size === 0 || arithmetic.size > MOST_OPERATORS) return undefined;
  const [written, exact] = [true, false].map((asWritten) => lifted(module, arithmetic, asWritten));
  const aims = { goal, target: module.target, around: surroundingsOf(module, exact) };
  const before = priceOf(estimated([...written.results.values()], aims.target, surroundingsOf(module, written)), aims);
  const { narrowRoots, price } = simplified(exact.lifting.path, [...exact.results.values()], aims);
  return price < (1 - LEAST_GAIN) * before ? withResults(module, exact, narrowRoots, goal) : undefined;
}

/** Acts on a design's own logic and on that of its `pipelineOf`s. Its other cells stay as they are. */
export function simplify(module: Module, goal: Goal): Module {
  const cell = (inner: Module): Module =>
    inner.pipeline ? { ...inner, pipeline: { ...inner.pipeline, logic: simplify(inner.pipeline.logic, goal) } } : inner;
  const hasPipelines = module.nodes.some(({ op }) => op.kind === "instance" && op.module.pipeline);
  const source = hasPipelines ? rebuild(module, { cell }) : module;
  return withinLimits(() => simplifiedLogic(source, goal)) ?? source;
}
