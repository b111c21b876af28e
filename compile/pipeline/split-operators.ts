// An FPGA operator is one node, which no pipeline cut can pass through. These make smaller ones of it.

import { chunks, largest, range } from "../../math/lists.js";
import { nodeDelay, tileCounts } from "../../netlist/delay.js";
import { currentTarget } from "../../netlist/draft.js";
import {
  add,
  concat,
  fromBits,
  LOW,
  type Module,
  multiply,
  not,
  resize,
  type Signal,
  subtract,
  zeros,
} from "../../netlist/index.js";
import { rebuild } from "../../netlist/rebuild.js";
import type { DspShape, Target } from "../../targets/target.js";
import { onCarryChain } from "../lower/carry-out.js";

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

function tiled(a: Signal, b: Signal, signed: boolean, dsp: DspShape): Signal {
  const width = a.width + b.width;
  const target = currentTarget();
  const [rows, columns] = tileCounts(target, [a, b], signed);
  const tilesOf = (word: Signal, count: number, size: number): { low: number; tile: Signal }[] =>
    range(count).map((index) => {
      const low = index * size;
      if (index === count - 1) return { low, tile: word.slice(word.width - 1, low) };
      return { low, tile: resize(word.slice(low + size - 1, low), size + Number(signed)) };
    });
  let terms = tilesOf(a, rows, dsp.a - 1).flatMap((x, i) =>
    tilesOf(b, columns, dsp.b - 1).map((y, j) => ({
      low: x.low + y.low,
      value: multiply(x.tile, y.tile, signed).named(`tile${i}_${j}`),
    })),
  );
  terms.sort((x, y) => x.low - y.low);
  while (terms.length > 1) {
    terms = chunks(terms, 2).map(([x, y]) => {
      if (!y) return x;
      const size = Math.min(Math.max(x.value.width, y.low - x.low + y.value.width) + 1, width - x.low);
      const raised = y.low > x.low ? concat(y.value, zeros(y.low - x.low)) : y.value;
      return { low: x.low, value: add(resize(x.value, size, signed), resize(raised, size, signed)).named("tile_sum") };
    });
  }
  return resize(terms[0].value, width, signed);
}

/** Splits each multiplier slower than `period` into tiles of one DSP block, and a tree of adders. */
export function splitMultipliers(module: Module, period: number): Module {
  const { dsp } = module.target;
  return rebuild(module, {
    replace: (node, [a, b]) =>
      dsp && node.op.kind === "multiply" && nodeDelay(node) > period ? tiled(a, b, node.op.signed, dsp) : undefined,
  });
}

export function longestCarryChain({ nodes }: Module): number {
  const isChain = (kind: string): boolean => kind === "add" || kind === "subtract" || kind === "less";
  return largest(nodes.map(({ op, args }) => (isChain(op.kind) ? args[0].width : 0)));
}

/** Whether an addition is done by the adder of the DSP block that makes one of its operands. */
function isInDsp({ op, args, width }: Signal, { dsp }: Target): boolean {
  const isProduct = (word: Signal): boolean =>
    word.op.kind === "concat" || (word.op.kind === "slice" && word.op.low === 0)
      ? isProduct(word.args[0])
      : word.op.kind === "multiply";
  return op.kind === "add" && width <= (dsp?.adder ?? 0) && args.some(isProduct);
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
      if (isInDsp(node, module.target)) return undefined;
      if (op.kind === "less" && a.width > longest) return chained(subtract, a, b, LOW, longest).msb;
      if ((op.kind !== "add" && op.kind !== "subtract") || width <= longest + 1) return undefined;
      return resize(chained(op.kind === "add" ? add : subtract, a, b, carry, longest), width);
    },
  });
}
