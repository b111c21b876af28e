import type { Module } from "../module.js";
import type { Label, Signal } from "../signal.js";

/** The values that a register's multiplexers and cases choose between. */
function choicesOf(next: Signal): Signal[] {
  const found = new Set([next]);
  const isChoice = ({ op, label }: Signal): boolean => !label && (op.kind === "mux" || op.kind === "table");
  for (const node of found) if (isChoice(node)) for (const arm of node.args.slice(1)) found.add(arm);
  return [...found].filter((node) => !isChoice(node));
}

/** A name from what the node is, where its operands have names. */
function describedName({ op, args: [a, b, carry], width }: Signal): Label | undefined {
  const source = a?.name;
  if (!source) return undefined;
  if (op.kind === "not") return { base: `${source}_n` };
  if (op.kind === "slice")
    return width === 1 ? { base: source, index: op.low } : { base: `${source}_${op.low + width - 1}_${op.low}` };
  const other = b?.name ?? (b?.value !== undefined && b.value < 1000n ? `${b.value}` : undefined);
  const word = ({ add: "plus", subtract: "minus", less: "below", equal: "is" } as Record<string, string>)[op.kind];
  return word && other && (!carry || carry.value === 0n) ? { base: `${source}_${word}_${other}` } : undefined;
}

const LONGEST_GATE_NAME = 44;

/** `a_or_b` for a gate, and `a_else_b` for a multiplexer, of named signals. */
function gateName({ op, args }: Signal): Label | undefined {
  const word = op.kind === "mux" ? "else" : ["and", "or", "xor"].find((kind) => kind === op.kind);
  const names = args
    .slice(-2)
    .map((arg) => (arg.op.kind === "not" && arg.args[0].name ? `not_${arg.args[0].name}` : arg.name));
  const base = names.join(`_${word}_`);
  return word && names.every(Boolean) && base.length <= LONGEST_GATE_NAME ? { base } : undefined;
}

/** Names for nodes that have none: after their operands, else after the port, register or nearest named signal they feed. */
export function nameHints(module: Module): (node: Signal) => Label {
  const roles = new Map<Signal, string>();
  const giveRole = (signal: Signal, role: string): void => {
    if (signal.owner && !roles.has(signal)) roles.set(signal, role);
  };
  for (const { name, signal } of module.outputs) giveRole(signal, name);
  for (const { op, args, name } of module.nodes) {
    if (op.kind === "instance")
      for (const [index, arg] of args.entries()) giveRole(arg, `${name}_${op.module.inputs[index].name}`);
    if (op.kind === "register") for (const value of [args[0], ...choicesOf(args[0])]) giveRole(value, `${name}_next`);
  }
  const feeds = new Array<string | undefined>(module.nodeCount);
  for (const node of module.nodes.toReversed()) {
    const name = node.name ?? roles.get(node) ?? feeds[node.id];
    for (const arg of node.args) if (arg.owner) feeds[arg.id] = name;
  }

  const hints = new Map<Signal, Label>();
  const counts = new Map<string, number>();
  const numbered = (node: Signal): Label => {
    const base = roles.get(node) ?? `${feeds[node.id] ?? "node"}_${node.op.kind}`;
    const count = (counts.get(base) ?? 0) + 1;
    counts.set(base, count);
    return { base: count === 1 ? base : `${base}${count}` };
  };
  return (node) => {
    const hint =
      hints.get(node) ?? describedName(node) ?? (roles.has(node) ? undefined : gateName(node)) ?? numbered(node);
    hints.set(node, hint);
    return hint;
  };
}
