// Feedback in a pipeline. No register may be added to a loop, so each becomes a cell, which the cuts pass around.
import { withScope } from "../../netlist/draft.js";
import { fold } from "../../netlist/fold.js";
import type { Module, Signal, Term } from "../../netlist/graph.js";
import { and } from "../../netlist/logic.js";
import { instantiate, isHistory, oncePerModule } from "../../netlist/module.js";
import { componentsOf, Parts } from "../../netlist/parts.js";
import { rebuild, redefine, replay } from "../../netlist/rebuild.js";
import { SignalNode } from "../../netlist/signal.js";
import { sumOf, termsOf, wordTerm } from "../../netlist/sums.js";

/** A loop takes longer than the clocks between two inputs allow. */
export class SlowLoopError extends Error {
  /** `delay` is that of the whole loop, if it has to fit in one clock. */
  constructor(
    nodes: readonly Signal[],
    readonly delay?: number,
  ) {
    const histories = nodes.filter(isHistory);
    const statements = histories.flatMap(({ note }) => note ?? []);
    const names = statements.length > 0 ? statements : histories.map(({ name }) => `${name}`.replace(/_ago\d+$/, ""));
    super(`the loop through ${[...new Set(names)].join("; ")}`);
  }
}

function hasLateInputs({ nodes }: Module): boolean {
  const earlier = new Set<Signal>();
  return nodes.some((node) => {
    if (isHistory(node) && node.args.some((arg) => arg.owner && !earlier.has(arg))) return true;
    earlier.add(node);
    return false;
  });
}

/** Adds up what a loop's sums take from outside it beforehand, where a pipeline can cut it. */
export function withShortLoops(source: Module): Module {
  if (!source.clocked || !hasLateInputs(source)) return source;
  const module = fold(source);
  const loopOf = new Map<Signal, unknown>();
  for (const { nodes, isLoop } of componentsOf(module)) if (isLoop) for (const node of nodes) loopOf.set(node, nodes);
  return rebuild(module, {
    replace(node, args) {
      const { op, width } = node;
      if (op.kind !== "sum" || !loopOf.has(node)) return undefined;
      const isFedBack = termsOf(op, node.args).map(({ factors }) =>
        factors.some(({ word }) => loopOf.get(word) === loopOf.get(node)),
      );
      const [inside, outside] = [true, false].map((wanted): Term[] =>
        termsOf(op, args).filter((_, index) => isFedBack[index] === wanted),
      );
      if (outside.flatMap(({ factors }) => factors).length + Number(Boolean(op.offset)) < 2) return undefined;
      return sumOf(width, [...inside, wordTerm(sumOf(width, outside, op).named("loop_addend"))], { goal: op.goal });
    },
  });
}

/** The same logic with a cell for each loop, and with every other history after what it takes in. */
export function withLoopsAsCells(source: Module): Module {
  if (!source.clocked || !hasLateInputs(source)) return source;
  const module = fold(source);
  const [parts, components] = [new Parts(module), componentsOf(module)];
  return redefine(module, (inputs) => {
    const outputsOf = new Map<Signal, (copyOf: (node: Signal) => Signal) => Signal>();
    const nodes = components.flatMap(({ nodes: members, isLoop }) => {
      if (!isLoop) return members;
      const name = `${members.find(isHistory)?.name?.replace(/_ago\d+$/, "")}_loop`;
      const {
        module: cell,
        reads,
        gives,
      } = parts.take(name, "A feedback loop, which takes one clock.", members, parts.readOutside(members));
      let outputs: Signal[] | undefined;
      for (const [index, node] of gives.entries()) {
        outputsOf.set(node, (copyOf) => {
          const connections = Object.fromEntries(cell.inputs.map((port, at) => [port.name, copyOf(reads[at])]));
          outputs ??= Object.values(instantiate(cell, connections));
          return outputs[index];
        });
      }
      return gives;
    });
    return replay({ ...module, nodes }, inputs, { standIn: (node, copyOf) => outputsOf.get(node)?.(copyOf) });
  });
}

/** A history as a plain register, which loads only while `advance` is 1. */
export function historyRegister(history: Signal, [value, when]: readonly Signal[], advance: Signal): Signal {
  const enable = when ? and(advance, when) : advance;
  const reset = history.op.kind === "register" ? history.op.reset : 0n;
  const register = new SignalNode({ kind: "register", reset }, value.width, enable.value ? [value] : [value, enable]);
  return register.named(history.name ?? "history");
}

/** Gives a cell with histories a first input, `advance`, which marks the clocks in which an input passes it. */
export const advancing: (cell: Module) => Module = oncePerModule((cell) => {
  if (!cell.clocked) return cell;
  const build = ({ advance, ...inputs }: Record<string, Signal>): Record<string, Signal> =>
    replay(cell, inputs, {
      cell: advancing,
      cellInputs: ({ clocked }) => (clocked ? [advance] : []),
      finish(copyOf) {
        for (const { args, scope, enable } of cell.nodes.filter(isHistory).map(copyOf))
          args[1] = enable && scope ? withScope(scope, () => and(advance, enable)) : advance;
      },
    });
  return redefine(cell, build, { advance: 1 });
});
