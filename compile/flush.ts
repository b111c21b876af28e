import { withScope } from "../netlist/draft.js";
import type { Module, Signals } from "../netlist/graph.js";
import { mux } from "../netlist/logic.js";
import { needsReset, oncePerModule } from "../netlist/module.js";
import { redefine, replay } from "../netlist/rebuild.js";
import { constant, namedConstant } from "../netlist/signal.js";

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
        for (const register of module.nodes.filter(needsReset).map(copyOf)) {
          const { op, args, width, scope, enable } = register;
          if (op.kind !== "register" || !scope) continue;
          const start = op.resetName
            ? namedConstant(op.resetName, width, op.reset ?? 0n)
            : constant(width, op.reset ?? 0n);
          const next = withScope(scope, () => mux(flush, start, enable ? mux(enable, args[0], register) : args[0]));
          args.splice(0, 2, next);
        }
      },
    });
  };
  return redefine(module, build, { [FLUSH_INPUT]: 1 });
});
