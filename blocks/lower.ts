import { range } from "../math/lists.js";
import { block, gated, type Module, mux, not, resize, type Signal, shiftDown, shiftUp } from "../netlist/index.js";
import { oncePerModule } from "../netlist/module.js";
import { fold } from "../netlist/passes/fold.js";
import { rebuild } from "../netlist/passes/rebuild.js";
import { prefixAdder } from "./adder.js";

export type Target = "asic" | "fpga";

function gatesFor({ op, width }: Signal, [a, b, carry]: Signal[]): Signal | undefined {
  switch (op.kind) {
    case "add":
      return block("adder", () => resize(prefixAdder("sklansky", a, b, carry), width));
    case "subtract":
      return block("subtracter", () => resize(prefixAdder("sklansky", a, not(b), not(carry)), width));
    case "less":
      return block("comparator", () => prefixAdder("sklansky", not(a), b).msb);
    case "multiply":
      return block("multiplier", () =>
        range(width).reduce(
          (sum, row) => {
            const partial = gated(resize(b, width, op.signed).bit(row), shiftUp(resize(a, width, op.signed), row));
            return resize(prefixAdder("sklansky", sum, partial), width);
          },
          shiftUp(resize(a, width), width),
        ),
      );
    case "shift":
      return block("shifter", () =>
        b
          .bits()
          .reduce(
            (word, bit, level) => mux(bit, (op.left ? shiftUp : shiftDown)(word, Math.min(2 ** level, width)), word),
            a,
          ),
      );
    default:
      return undefined;
  }
}

const OPERATORS = new Set(["add", "subtract", "less", "multiply", "shift"]);

const lowerToGates: (module: Module) => Module = oncePerModule((module) => {
  const needsWork = ({ op }: Signal): boolean =>
    op.kind === "instance" ? lowerToGates(op.module) !== op.module : op.kind === "wire" || OPERATORS.has(op.kind);
  return module.nodes.some(needsWork) ? rebuild(module, { replace: gatesFor, cell: lowerToGates }) : module;
});

const keepOperators: (module: Module) => Module = oncePerModule((module) =>
  module.nodes.some(({ op }) => op.kind === "instance" && keepOperators(op.module) !== op.module)
    ? rebuild(module, { cell: keepOperators })
    : fold(module),
);

/** Folds a module and its cells, and for an ASIC replaces their word-level operators by timing-driven gates. */
export function lower(module: Module, target: Target): Module {
  return target === "asic" ? lowerToGates(module) : keepOperators(module);
}
