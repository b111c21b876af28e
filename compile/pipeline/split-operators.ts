// An FPGA operator is one node, which no pipeline cut can pass through. These make smaller ones of it.

import { largest } from "../../math/lists.js";
import { nodeDelay } from "../../netlist/delay.js";
import { add, concat, fromBits, LOW, type Module, not, resize, type Signal, subtract } from "../../netlist/index.js";
import { copyNode, rebuild } from "../../netlist/rebuild.js";
import { wire } from "../../netlist/state.js";
import { productTerm } from "../../netlist/sums.js";
import { onCarryChain } from "../lower/carry-out.js";
import { DEFAULT_STYLE, sumOnDevice } from "../lower/device-sums.js";
import { DspBlocks, productAddedBy } from "../timing/dsp-blocks.js";

export const SHORTEST_CHAIN = 8;

/** Shorter carry chains, one after another. The top bit of the result is the last carry or borrow. */
function chained(operation: typeof add, a: Signal, b: Signal, carryIn: Signal, length: number): Signal {
  const size = Math.ceil(a.width / Math.ceil(a.width / length));
  const others = b.split(size);
  let carry = carryIn;
  const parts = a.split(size).map((part, index) => {
    const sum = onCarryChain(operation, concat(LOW, part), concat(LOW, others[index]), carry).named(`chain${index}`);
    carry = sum.msb;
    return sum.slice(part.width - 1, 0);
  });
  return fromBits([...parts, carry]);
}

/** Splits each multiplier slower than `period` into tiles of one DSP block, and a tree of adders. */
export function splitMultipliers(module: Module, period: number): Module {
  return rebuild(module, {
    replace: (node, [a, b]) =>
      node.op.kind === "multiply" && nodeDelay(node) > period
        ? sumOnDevice(node.width, [productTerm(a, b, node.op.signed)], {}, DEFAULT_STYLE)
        : undefined,
  });
}

export function longestCarryChain({ nodes }: Module): number {
  const isChain = (kind: string): boolean => kind === "add" || kind === "subtract" || kind === "less";
  return largest(nodes.map(({ op, args }) => (isChain(op.kind) ? args[0].width : 0)));
}

/** Puts a wire behind each product that its block's adder does nothing with. It stands for the way through that adder. */
export function withIdleAdders(module: Module): Module {
  const blocks = new DspBlocks(module);
  return rebuild(module, {
    replace(node, args) {
      if (node.op.kind !== "multiply" || blocks.adderOf(node)) return undefined;
      const product = copyNode(node, args);
      const passed = wire(product.name ?? "product", node.width);
      passed.drive(product);
      return passed;
    },
  });
}

/** Where a subtracter needs a LUT in front of each bit, makes those inverters nodes, which can go into an earlier stage. */
export function splitSubtracters(module: Module): Module {
  if (!module.target.fabric?.logicAfterCarry || !module.nodes.some(({ op }) => op.kind === "subtract")) return module;
  return rebuild(module, {
    replace: ({ op }, [a, b, borrow]) =>
      op.kind === "subtract" && b.value === undefined
        ? add(a, fromBits(b.bits().map((bit) => not(bit))).named("complement"), not(borrow))
        : undefined,
  });
}

/** Splits each carry chain longer than `length` bits. */
export function splitCarryChains(module: Module, length: number): Module {
  const longest = Math.max(SHORTEST_CHAIN, length);
  return rebuild(module, {
    replace: (node, [a, b, carry]) => {
      const { op, width } = node;
      if (productAddedBy(node)) return undefined;
      if (op.kind === "less" && a.width > longest) return chained(subtract, a, b, LOW, longest).msb;
      if ((op.kind !== "add" && op.kind !== "subtract") || width <= longest + 1) return undefined;
      return resize(chained(op.kind === "add" ? add : subtract, a, b, carry, longest), width);
    },
  });
}
