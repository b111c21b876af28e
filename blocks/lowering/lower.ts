import { and, block, fromBits, HIGH, type Module, not, type Signal, xor } from "../../netlist/index.js";
import { oncePerModule } from "../../netlist/module.js";
import { fold } from "../../netlist/passes/fold.js";
import { nameHints } from "../../netlist/passes/name-hints.js";
import { rebuild } from "../../netlist/passes/rebuild.js";
import { tunedAdder } from "../integer/adders/tuned.js";
import { compare } from "../integer/comparator.js";
import { tunedMultiplier } from "../integer/multipliers/tuned.js";
import { prefixes } from "../integer/prefix.js";
import { barrelLeft, barrelRight } from "../integer/shifters.js";

export type Target = "asic" | "fpga";

/** Adds or takes away one bit: a position flips if all below it are ones, or zeros. */
function stepped(word: Signal, step: Signal, down: boolean): Signal {
  const bits = word.bits();
  const flips = prefixes("sklansky", [step, ...bits.slice(0, -1).map((bit) => (down ? not(bit) : bit))], (high, low) =>
    and(high, low),
  );
  return fromBits(bits.map((bit, index) => xor(bit, flips[index])));
}

function gatesFor({ op, width }: Signal, [a, b, carry]: Signal[]): Signal | undefined {
  switch (op.kind) {
    case "add":
    case "subtract": {
      const down = op.kind === "subtract";
      const step = b.value === 0n ? carry : b.value === 1n && carry.value === 0n ? HIGH : undefined;
      if (step) return block(down ? "decrement" : "increment", () => stepped(a, step, down));
      if (!down) return block("adder", () => tunedAdder(a, b, carry, { width }));
      return block("subtracter", () => tunedAdder(a, fromBits(b.bits().map(not)), not(carry), { width }));
    }
    case "less":
      return block("comparator", () => compare(a, b).less);
    case "multiply":
      return block("multiplier", () => tunedMultiplier({ a, b, signed: op.signed }));
    case "shift":
      return block("shifter", () => (op.left ? barrelLeft(a, b) : barrelRight(a, b).shifted));
    default:
      return undefined;
  }
}

const OPERATORS = new Set(["add", "subtract", "less", "multiply", "shift"]);

const lowerToGates: (module: Module) => Module = oncePerModule((module) => {
  const needsWork = ({ op }: Signal): boolean =>
    op.kind === "instance" ? lowerToGates(op.module) !== op.module : op.kind === "wire" || OPERATORS.has(op.kind);
  if (!module.nodes.some(needsWork)) return module;
  const hints = nameHints(module);
  // A result with a name leaves its block as one port.
  const replace = (node: Signal, args: Signal[]): Signal | undefined =>
    gatesFor(node, args)?.named(node.name ?? hints(node).base);
  return rebuild(module, { replace, cell: lowerToGates });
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
