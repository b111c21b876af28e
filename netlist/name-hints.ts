import type { Label, Module, Scope, Signal } from "./graph.js";
import { stemOf } from "./names.js";
import { labelText } from "./signal.js";

/** The values that a register's multiplexers and cases choose between. */
export function choicesOf(next: Signal): Signal[] {
  const found = new Set([next]);
  const isChoice = ({ op, label }: Signal): boolean => !label && (op.kind === "mux" || op.kind === "table");
  for (const node of found) if (isChoice(node)) for (const arm of node.args.slice(1)) found.add(arm);
  return [...found].filter((node) => !isChoice(node));
}

const partOf = (word: Label, low: number): Label => ({ ...word, index: (word.index ?? 0) + low });

/** The name of a signal, or of the bits of a named word that it is. */
function nameOf({ op, args: [word], name, width }: Signal): string | undefined {
  return name ?? (op.kind === "slice" && word.label ? labelText(partOf(word.label, op.low), width) : undefined);
}

const isRepeatedBit = ({ op, args }: Signal): boolean =>
  op.kind === "concat" && args.every((piece) => piece === args[0] && piece.width === 1);

/** What is made of one named word is called after it, and a test for a named constant after that. */
function derivedName({ op, args }: Signal): Label | undefined {
  const [first, second] = args;
  const after = (word: Signal, suffix: string): Label | undefined =>
    nameOf(word) === undefined ? undefined : { base: `${nameOf(word)}_${suffix}` };
  switch (op.kind) {
    case "add":
    case "sum":
      return after(first, "sum");
    case "subtract":
      return after(first, "difference");
    case "concat": {
      const whole = args.find(({ label }, piece) => label?.index === op.offsets[piece] && label.index > 0);
      if (whole?.label) return { base: whole.label.base };
      const [word, other] = new Set(
        args.filter(({ owner }) => owner).map((piece) => (piece.op.kind === "slice" ? piece.args[0] : piece)),
      );
      return word && !other && word.width > 1 ? after(word, "placed") : undefined;
    }
    case "not":
      return after(first, "n");
    case "reduce":
      return after(first, { and: "all", or: "any", xor: "parity" }[op.gate]);
    case "and":
    case "xor":
      return isRepeatedBit(first) ? after(second, op.kind === "and" ? "masked" : "flipped") : undefined;
    case "equal":
      return !second.owner && second.name ? { base: `is_${second.name.toLowerCase()}` } : undefined;
    default:
      return undefined;
  }
}

/** By each node's `id`: the one named node of its block that its value ends up in, or null if there is no such one. */
function wholesIn({ nodes, nodeCount }: Module): (Signal | null)[] {
  const wholes = new Array<Signal | null>(nodeCount);
  for (const node of nodes.toReversed()) {
    const whole = node.label ? node : (wholes[node.id] ?? null);
    for (const { id, scope } of node.args)
      if (scope) wholes[id] = scope === node.scope && (wholes[id] === undefined || wholes[id] === whole) ? whole : null;
  }
  return wholes;
}

/** The nodes that alone feed a port, a cell's input or a register, each with a name that says so. */
function rolesIn(module: Module): Map<Signal, string> {
  const roles = new Map<Signal, string>();
  const giveRole = (signal: Signal, role: string): void => {
    if (signal.owner && !signal.label && !roles.has(signal)) roles.set(signal, role);
  };
  for (const { name, signal } of module.outputs) giveRole(signal, name);
  for (const { op, args, name, enable } of module.nodes) {
    if (enable) giveRole(enable, `${name}_enable`);
    if (op.kind === "instance")
      for (const [index, arg] of args.entries()) giveRole(arg, `${name}_${op.module.inputs[index].name}`);
    if (op.kind !== "register") continue;
    const sources = choicesOf(args[0]).filter(({ op }) => op.kind !== "register" && op.kind !== "constant");
    if (sources.length === 1) giveRole(sources[0], `${name}_next`);
  }
  return roles;
}

/** What numbered names have in common: `column17_sum3` gives `column_sum`. */
export function withoutNumbers(name: string): string {
  return name.replace(/_?\d+/g, "") || name;
}

/**
 * Names for nodes that have none: after what they feed, what they are made of, or the named value that they go into.
 * The last resort is their block's name and a number.
 */
export function nameHints(module: Module): (node: Signal) => Label {
  const roles = rolesIn(module);
  const hints = new Map<Signal, Label>();
  const counts = new Map<Scope | Signal, number>();
  let wholes: (Signal | null)[] | undefined;
  const numbered = (node: Signal): Label => {
    wholes ??= wholesIn(module);
    const [whole, scope] = [wholes[node.id], node.scope ?? module.top];
    const stem = whole ? `${whole.name}_part` : `${stemOf(scope)}_`;
    const count = (counts.get(whole ?? scope) ?? 0) + 1;
    counts.set(whole ?? scope, count);
    return { base: `${stem}${count}`, provisional: true };
  };
  const hintFor = (node: Signal): Label => {
    const { op, args } = node;
    if (op.kind === "slice") return partOf(args[0].label ?? hintFor(args[0]), op.low);
    const role = roles.get(node);
    const hint =
      hints.get(node) ?? (role && op.kind !== "not" ? { base: role } : (derivedName(node) ?? numbered(node)));
    hints.set(node, hint);
    return hint;
  };
  return hintFor;
}
