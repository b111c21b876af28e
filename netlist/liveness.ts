// Which bits of a design its outputs depend on. A module holds only live nodes, but a live word may have dead bits.

import { mask } from "../math/bits.js";
import type { Module, Signal } from "./graph.js";
import { needsClock } from "./module.js";

/** Each module before those that it places. */
function topDown(top: Module): Module[] {
  const placed = new Set<Module>();
  const visit = (module: Module): void => {
    for (const { op } of module.nodes) if (op.kind === "instance" && !placed.has(op.module)) visit(op.module);
    placed.add(module);
  };
  visit(top);
  return [...placed].reverse();
}

/** The bits of argument `index` that these bits of a node depend on. */
function bitsBehind({ op, args }: Signal, index: number, bits: bigint): bigint {
  const all = mask(args[index].width);
  switch (op.kind) {
    case "slice":
      return bits << BigInt(op.low);
    case "concat":
      return (bits >> BigInt(op.offsets[index])) & all;
    case "and":
      return bits & (args[1 - index].value ?? all);
    case "or":
      return bits & ~(args[1 - index].value ?? 0n);
    case "wire":
    case "not":
    case "xor":
      return bits;
    case "mux":
    case "table":
      return index === 0 ? all : bits;
    case "register":
      return index === 0 ? bits : all;
    default:
      return all;
  }
}

function findUsedBits(top: Module): Map<Module, bigint[]> {
  const used = new Map(topDown(top).map((module) => [module, new Array<bigint>(module.nodeCount).fill(0n)]));
  const use = (module: Module, { id, owner }: Signal, bits: bigint): void => {
    if (owner) (used.get(module) as bigint[])[id] |= bits;
  };
  for (const { signal } of top.outputs) use(top, signal, mask(signal.width));
  for (const [module, masks] of used) {
    for (const { id, args } of module.nodes.filter(needsClock))
      for (const arg of args) if (arg.id >= id) use(module, arg, mask(arg.width));
    for (const node of module.nodes.toReversed()) {
      const { op, args, id, width } = node;
      if (masks[id] === 0n) continue;
      const cell = args[0]?.op;
      if (op.kind === "tap" && cell.kind === "instance")
        use(cell.module, cell.module.outputs[op.output].signal, masks[id]);
      for (let index = 0; index < args.length; index++) {
        const arg = args[index];
        if (arg.owner)
          masks[arg.id] = arg.width === 1 && width === 1 ? 1n : masks[arg.id] | bitsBehind(node, index, masks[id]);
      }
    }
  }
  return used;
}

const known = new WeakMap<Module, Map<Module, bigint[]>>();

/** For each module of a design, and by each node's `id`: the bits that are used. In a loop, all count as used. */
export function usedBits(top: Module): Map<Module, bigint[]> {
  const used = known.get(top) ?? findUsedBits(top);
  known.set(top, used);
  return used;
}
