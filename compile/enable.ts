// Stops the data registers of an iterative core while it has no work, so that an idle core does not switch.

import { mask } from "../math/bits.js";
import { withScope } from "../netlist/draft.js";
import type { Module, Signal, Signals } from "../netlist/graph.js";
import { and, or } from "../netlist/logic.js";
import { oncePerModule } from "../netlist/module.js";
import { copyNode, redefine, replay } from "../netlist/rebuild.js";
import { constant, LOW } from "../netlist/signal.js";
import { wire } from "../netlist/state.js";

/** The constant that a signal is while the core idles, if it is one. */
type IdleValue = (signal: Signal) => Signal | undefined;

/** The argument that a multiplexer or a case passes on while the core idles. */
function idleChoice({ op, args }: Signal, idle: IdleValue): Signal | undefined {
  if (op.kind === "wire") return args[0];
  const select = op.kind === "mux" || op.kind === "table" ? idle(args[0])?.value : undefined;
  if (select === undefined) return undefined;
  return op.kind === "table" ? args[2 + op.keys.findIndex(({ value }) => value === select)] : args[select ? 1 : 2];
}

/** An idle core's control registers are as reset left them. */
function idleValues(module: Module, inputs: Partial<Signals>): IdleValue {
  const known = new Array<Signal | undefined>(module.nodeCount);
  const idle: IdleValue = (signal) => (signal.owner ? known[signal.id] : signal);
  const evaluate = (node: Signal): Signal | undefined => {
    const { op, width } = node;
    if (op.kind === "input") return inputs[node.name ?? ""];
    if (op.kind === "register") return op.reset === undefined ? undefined : constant(width, op.reset);
    if (op.kind === "instance" || op.kind === "tap") return undefined;
    const [args, chosen] = [node.args.map(idle), idleChoice(node, idle)];
    if (chosen) return idle(chosen);
    if (args.every((arg) => arg !== undefined)) return copyNode(node, args);
    const deciding = op.kind === "and" ? 0n : op.kind === "or" ? mask(width) : undefined;
    return args.find((arg) => deciding !== undefined && arg?.value === deciding);
  };
  for (const node of module.nodes) known[node.id] = evaluate(node);
  return idle;
}

/** The data registers that may load while the core idles, and the cells that have such. */
function restlessIn(module: Module, inputs: Partial<Signals>): Signal[] {
  const idle = idleValues(module, inputs);
  const verdicts = new Map<Module, Map<string, boolean>>();
  const isRestlessCell = (cell: Module, args: readonly Signal[]): boolean => {
    const [known, key] = [verdicts.get(cell) ?? new Map(), args.map((arg) => idle(arg)?.value).join()];
    const given = (): Partial<Signals> => Object.fromEntries(cell.inputs.map(({ name }, at) => [name, idle(args[at])]));
    verdicts.set(cell, known.set(key, known.get(key) ?? restlessIn(cell, given()).length > 0));
    return known.get(key);
  };
  return module.nodes.filter((node) => {
    const { op, args, enable } = node;
    // A core that is placed in another looks after itself, and a systolic array is meant to run free.
    if (op.kind === "instance") {
      const { clocked, isCompiled, pipeline } = op.module;
      return clocked && !isCompiled && !pipeline && isRestlessCell(op.module, args);
    }
    if (op.kind !== "register" || op.reset !== undefined || (enable && idle(enable)?.value === 0n)) return false;
    let next: Signal | undefined = args[0];
    while (next && next !== node) next = idleChoice(next, idle);
    return next === undefined;
  });
}

/** Builds `module`'s logic with `working` for an enable of its restless registers. */
function replayHeld(module: Module, inputs: Signals, restless: readonly Signal[], working: Signal): Signals {
  const cells = new Set(restless.flatMap(({ op }) => (op.kind === "instance" ? op.module : [])));
  return replay(module, inputs, {
    cell: (cell) => (cells.has(cell) ? heldCell(cell) : cell),
    cellInputs: (cell) => (cells.has(cell) ? [working] : []),
    finish(copyOf) {
      for (const { op, args, scope, enable } of restless.map(copyOf))
        if (op.kind === "register" && scope) args[1] = enable ? withScope(scope, () => and(working, enable)) : working;
    },
  });
}

/** Not `working`, which a cell may have a port of its own for. */
const CELL_ENABLE = "core_working";

const heldCell: (cell: Module) => Module = oncePerModule((cell) =>
  redefine(cell, (inputs) => replayHeld(cell, inputs, restlessIn(cell, {}), inputs[CELL_ENABLE]), { [CELL_ENABLE]: 1 }),
);

/** For a module with `start`, `busy` and `done`. Its results stay from `done` on, so nothing has to move after that clock. */
export function heldWhileIdle(module: Module): Module {
  const restless = restlessIn(module, { start: LOW });
  if (restless.length === 0) return module;
  return redefine(module, (inputs) => {
    const working = wire("working", 1);
    const outputs = replayHeld(module, inputs, restless, working);
    working.drive(or(inputs.start, or(outputs.busy, outputs.done)));
    return outputs;
  });
}
