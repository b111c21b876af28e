import { block } from "./draft.js";
import { fold } from "./fold.js";
import type { Module, Signal, Signals } from "./graph.js";
import { oncePerModule } from "./module.js";
import { rebuild, replay } from "./rebuild.js";
import { type Wire, wire } from "./state.js";

function isCell({ op }: Signal): boolean {
  return op.kind === "instance" && !op.module.memory;
}

/** Makes a block of each cell for which `logicOf` gives what to put there. */
export function inlineCells(module: Module, logicOf: (cell: Module) => Module | undefined): Module {
  const inlined = new Map<Signal, { inputs: Wire[]; outputs: Signal[] }>();
  const inline = (instance: Signal, cell: Module): Signal[] => {
    // Wires stand for the inputs, since a clocked cell's may be built after its outputs.
    const inputs = cell.inputs.map(({ name, signal }) => wire(name, signal.width));
    const connections: Signals = Object.fromEntries(cell.inputs.map(({ name }, index) => [name, inputs[index]]));
    const outputs = Object.values(block(instance.name ?? cell.name, () => replay(cell, connections)));
    inlined.set(instance, { inputs, outputs });
    return outputs;
  };
  return rebuild(module, {
    replace: ({ op }, [instance]) => {
      if (op.kind !== "tap" || instance.op.kind !== "instance" || !isCell(instance)) return undefined;
      const logic = logicOf(instance.op.module);
      return logic && (inlined.get(instance)?.outputs ?? inline(instance, logic))[op.output];
    },
    finish: () => {
      for (const [instance, { inputs }] of inlined) {
        for (const [index, input] of inputs.entries()) input.drive(instance.args[index]);
      }
    },
  });
}

/** Turns every cell into a block, leaving one graph with only memories for instances. For analysis, not for emission. */
export const flatten: (module: Module) => Module = oncePerModule((module) =>
  fold(module.nodes.some(isCell) ? inlineCells(module, flatten) : module),
);
