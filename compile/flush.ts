import { withScope } from "../netlist/draft.js";
import { mux } from "../netlist/logic.js";
import { type Module, needsReset, oncePerModule } from "../netlist/module.js";
import { redefine, replay } from "../netlist/rebuild.js";
import type { Signals } from "../netlist/signal.js";
import { constant } from "../netlist/signal.js";

/** Not `flush`, which a cell may have a port of its own for. */
export const FLUSH_INPUT = "flushing";

/** Adds a first input that does to every control register, in cells too, what a synchronous reset would. */
export const flushable: (module: Module) => Module = oncePerModule((module) => {
  if (!module.resettable) return module;
  const build = (inputs: Signals): Signals => {
    const flush = inputs[FLUSH_INPUT];
    return replay(module, inputs, {
      cell: flushable,
      cellInputs: (cell) => (cell.resettable ? [flush] : []),
      finish(copyOf) {
        for (const { op, args, width, scope } of module.nodes.filter(needsReset).map(copyOf)) {
          if (op.kind === "register" && scope)
            args[0] = withScope(scope, () => mux(flush, constant(width, op.reset ?? 0n), args[0]));
        }
      },
    });
  };
  return redefine(module, build, { [FLUSH_INPUT]: 1 });
});
