// Word-level nodes as timing-driven gates.

import { compoundNetwork } from "../../blocks/integer/adders/compound.js";
import { tunedAdder } from "../../blocks/integer/adders/tuned.js";
import { compare } from "../../blocks/integer/comparator.js";
import { compressorTree, finalAdder } from "../../blocks/integer/multipliers/tuned.js";
import type { PrefixNetwork } from "../../blocks/integer/prefix.js";
import { prefixes } from "../../blocks/integer/prefix.js";
import { barrelLeft, barrelRight } from "../../blocks/integer/shifters.js";
import { heapOf, plainAddends } from "../../blocks/integer/terms.js";
import { groupBy } from "../../math/lists.js";
import { block } from "../../netlist/draft.js";
import { isWiring } from "../../netlist/expansion.js";
import type { Module, Signal, SumSettings, Term } from "../../netlist/graph.js";
import { and, not, xor } from "../../netlist/logic.js";
import { fromBits, HIGH } from "../../netlist/signal.js";
import { productTerm, termsOf } from "../../netlist/sums.js";
import { resize } from "../../netlist/wiring.js";

const ADDER_PURPOSE = "Adds two words, in a network chosen for their arrival times.";

/** A block that stands for a node, and is called after it if it has a name of its own. */
function blockFor({ label }: Signal, kind: string, purpose: string, build: () => Signal): Signal {
  return block(label && !label.provisional ? `${label.base}_${kind}` : kind, purpose, build);
}

/** Adds or takes away one bit: a position flips if all below it are ones, or zeros. */
function stepped(word: Signal, step: Signal, down: boolean): Signal {
  const bits = word.bits();
  const flips = prefixes(
    "sklansky",
    [step, ...bits.slice(0, -1).map((bit) => (down ? not(bit) : bit))],
    (high, low, top, bottom) =>
      bottom === 0 ? and(high, low).named("flips", top) : and(high, low).named(`passes_${top}_${bottom}`),
  );
  return fromBits(bits.map((bit, index) => xor(bit, flips[index])));
}

function sumOrDifference(node: Signal, [a, b, carry]: Signal[]): Signal {
  const [{ width }, down] = [a, node.op.kind === "subtract"];
  const step = b.value === 0n ? carry : b.value === 1n && carry.value === 0n ? HIGH : undefined;
  if (step && down) return blockFor(node, "decrement", "Subtracts one bit from a word.", () => stepped(a, step, down));
  if (step) return blockFor(node, "increment", "Adds one bit to a word.", () => stepped(a, step, down));
  if (!down) return blockFor(node, "adder", ADDER_PURPOSE, () => tunedAdder(a, b, carry, { width }));
  return blockFor(node, "subtracter", "Subtracts by adding the complement.", () =>
    tunedAdder(a, fromBits(b.bits().map(not)), not(carry), { width }),
  );
}

/** A sum that `isAlone` in its block needs none of its own. */
function sumInGates(
  node: Signal,
  terms: readonly Term[],
  { offset = 0n, goal, areaBefore, fastCarries }: SumSettings,
  isAlone = true,
): Signal {
  const { width } = node;
  const addends = plainAddends(width, terms, offset);
  if (addends) {
    const [a, b, carry] = addends;
    // The operands' zero extension would only hide that the top bit is a carry out.
    const size = width - Number(width > 1 && a.msb.value === 0n && b.msb.value === 0n);
    const adder = (): Signal => tunedAdder(resize(a, size), resize(b, size), carry, { goal, width, areaBefore });
    return isAlone ? adder() : blockFor(node, "adder", ADDER_PURPOSE, adder);
  }
  const heap = heapOf(width, terms);
  heap.addConstant(offset);
  return finalAdder(heap, compressorTree(heap, fastCarries ? "delay" : goal), goal, undefined, areaBefore);
}

/** Returns what stands for each node of one module, if anything does. */
export function gateRewriter({ nodes }: Module): (node: Signal, args: Signal[]) => Signal | undefined {
  const networks = new Map<string, (carryIn: Signal) => Signal[]>();
  const logicIn = groupBy(
    nodes.filter((node) => node.op.kind !== "input" && !isWiring(node)),
    ({ scope }) => scope,
  );
  return (node, args) => {
    const { op, width } = node;
    const [a, b, carry] = args;
    switch (op.kind) {
      case "add":
      case "subtract":
        return sumOrDifference(node, args);
      case "less":
        return blockFor(
          node,
          "comparator",
          "Tells whether the first word is less than the second.",
          () => compare(a, b).less,
        );
      case "multiply":
        return block("multiplier", "Multiplies: partial products, a compressor tree and one adder.", () =>
          sumInGates(node, [productTerm(a, b, op.signed)], {}),
        );
      case "shift":
        return block("shifter", `Shifts ${op.left ? "left" : "right"}, by one power of two in each level.`, () =>
          op.left ? barrelLeft(a, b) : barrelRight(a, b).shifted,
        );
      case "sum":
        return sumInGates(node, termsOf(op, args), op, logicIn.get(node.scope)?.length === 1);
      case "compound": {
        const key = `${op.network} ${[a, b].map((word) => (word.owner ? word.id : `${word.width}'${word.value}`))}`;
        const sumWith = networks.get(key) ?? compoundNetwork(a, b, op.network as PrefixNetwork);
        networks.set(key, sumWith);
        return fromBits(sumWith(carry).slice(op.low, op.low + width));
      }
      default:
        return undefined;
    }
  };
}
