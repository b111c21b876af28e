import { pathsToTap } from "./delay.js";
import { fail } from "./draft.js";
import type { Signal } from "./graph.js";

/** What must settle before `node` does. A combinational cell counts as one gate; a clocked one is seen through. */
function readInSameClock(node: Signal): readonly Signal[] {
  const { op, args } = node;
  if (op.kind === "register" || (op.kind === "instance" && op.module.clocked)) return [];
  if (op.kind !== "tap") return args;
  const { instance, fromInput } = pathsToTap(node);
  return [instance, ...instance.args.filter((_, index) => fromInput[index] >= 0)];
}

function reachable(nodeCount: number, roots: readonly Signal[]): Signal[] {
  const found = new Array<Signal | undefined>(nodeCount);
  const stack = [...roots];
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (!node.owner || found[node.id]) continue;
    found[node.id] = node;
    if (node.args.length === 0 && (node.op.kind === "wire" || node.op.kind === "register"))
      fail(`${node} has no driver`);
    for (const arg of node.args) stack.push(arg);
  }
  return found.filter((node) => node !== undefined);
}

const [UNSEEN, OPEN, PLACED] = [0, 1, 2];

/**
 * Drops what `roots` do not depend on, and sorts the rest so that each node follows what it reads, keeping the order of
 * construction where it can. Refuses an undriven signal and a combinational loop.
 */
export function liveNodesInOrder(nodeCount: number, roots: readonly Signal[]): Signal[] {
  const state = new Uint8Array(nodeCount);
  const order: Signal[] = [];
  const stack: Signal[] = [];
  for (const root of reachable(nodeCount, roots)) {
    stack.push(root);
    while (stack.length > 0) {
      const node = stack[stack.length - 1];
      if (state[node.id] !== UNSEEN) {
        if (state[node.id] === OPEN) order.push(node);
        state[node.id] = PLACED;
        stack.pop();
        continue;
      }
      state[node.id] = OPEN;
      for (const arg of readInSameClock(node)) {
        if (!arg.owner || state[arg.id] === PLACED) continue;
        if (state[arg.id] === OPEN) {
          const loop = new Set(stack.slice(stack.lastIndexOf(arg)).filter((step) => state[step.id] === OPEN));
          const names = [...loop].flatMap((step) => step.name ?? []).join(", ");
          fail(`combinational loop through ${names}`);
        }
        stack.push(arg);
      }
    }
  }
  return order;
}
