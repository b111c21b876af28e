import type { Label, Module, Scope, Signal } from "./graph.js";

/** The values that a register's multiplexers and cases choose between. */
export function choicesOf(next: Signal): Signal[] {
  const found = new Set([next]);
  const isChoice = ({ op, label }: Signal): boolean => !label && (op.kind === "mux" || op.kind === "table");
  for (const node of found) if (isChoice(node)) for (const arm of node.args.slice(1)) found.add(arm);
  return [...found].filter((node) => !isChoice(node));
}

/** A part or the complement of a named word is called after that word, and a test for a named constant after that. */
function derivedName({ op, args: [word, other] }: Signal): Label | undefined {
  if (op.kind === "equal" && !other.owner && other.name) return { base: `is_${other.name.toLowerCase()}` };
  const source = word?.name;
  if (source && op.kind === "not") return { base: `${source}_n` };
  if (!source || op.kind !== "slice") return undefined;
  return { base: source, index: op.low };
}

/** The nodes that alone feed a port, a cell's input or a register, each with a name that says so. */
export function rolesIn(module: Module): Map<Signal, string> {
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

/** A block's name, less the numbers that tell it from its like. A unit's top block is "core". */
export function stemOf({ name, parent }: Scope): string {
  if (!parent && name.endsWith("_core")) return "core";
  return name.replace(/(_s\d+)+$/, "").replace(/[\d_]+$/, "") || name;
}

/** What numbered names have in common: `column17_sum3` gives `column_sum`. */
export function withoutNumbers(name: string): string {
  return name.replace(/_?\d+/g, "") || name;
}

/** Names for nodes that have none: after the word that they are part of, or what they feed; else their block's name and a number. */
export function nameHints(module: Module): (node: Signal) => Label {
  const roles = rolesIn(module);
  const hints = new Map<Signal, Label>();
  const counts = new Map<Scope, number>();
  const taken = new Set(module.nodes.map(({ label }) => label?.base));
  const numbered = ({ scope = module.top }: Signal): Label => {
    const stem = stemOf(scope);
    let count = (counts.get(scope) ?? 0) + 1;
    while (taken.has(`${stem}_${count}`)) count++;
    counts.set(scope, count);
    return { base: `${stem}_${count}` };
  };
  return (node) => {
    const role = roles.get(node);
    const hint = hints.get(node) ?? derivedName(node) ?? (role ? { base: role } : numbered(node));
    hints.set(node, hint);
    return hint;
  };
}
