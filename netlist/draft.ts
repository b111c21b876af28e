import { ASIC } from "../targets/index.js";
import type { Target } from "../targets/target.js";
import type { Draft, Scope, Signals } from "./graph.js";
import { nameFault, snakeCase, stemOf } from "./names.js";

/** A mistake in a generator: the netlist it describes is not a legal circuit. */
export class NetlistError extends Error {
  override readonly name = "NetlistError";
}

let current: Draft | undefined;
let target = ASIC;

export function currentTarget(): Target {
  return target;
}

/** The modules that `build` defines are for this target. */
export function withTarget<T>(chosen: Target, build: () => T): T {
  const outer = target;
  target = chosen;
  try {
    return build();
  } finally {
    target = outer;
  }
}

let sharing = false;

/** Whether the design under construction will share its operators, so that products and units are best left whole. */
export function isSharing(): boolean {
  return sharing;
}

export function withSharing<T>(shares: boolean, build: () => T): T {
  const outer = sharing;
  sharing = shares;
  try {
    return build();
  } finally {
    sharing = outer;
  }
}

export function newDraft(name: string, purpose?: string): Draft {
  const top = { name, purpose, shared: new Map() };
  const cells = current?.cells ?? new Map();
  return { name, nodeCount: 0, top, scope: top, assignments: [new Map()], hints: [], target, cells };
}

export function currentDraft(): Draft {
  if (!current) throw new NetlistError("signals can be built only inside a unit's circuit or `defineModule`");
  return current;
}

export function withDraft<T>(draft: Draft, build: () => T): T {
  const outer = current;
  current = draft;
  try {
    return build();
  } finally {
    current = outer;
  }
}

export function withScope<T>(scope: Scope, build: () => T): T {
  const draft = currentDraft();
  const outer = draft.scope;
  draft.scope = scope;
  try {
    return build();
  } finally {
    draft.scope = outer;
  }
}

export function newScope({ name, purpose }: Pick<Scope, "name" | "purpose">, parent: Scope): Scope {
  return { name: checkedName(name), purpose, parent, shared: new Map() };
}

/** Gives each signal of a record, and of the records in it, its key for a name, unless it has or gets a better one. */
function nameByKeys(record: unknown, scope: Scope, depth = 2): void {
  if (depth === 0 || Object.getPrototypeOf(record ?? 0) !== Object.prototype) return;
  for (const [key, value] of Object.entries(record as Partial<Signals>)) {
    const base = `${stemOf(scope)}_${snakeCase(key)}`;
    if (value?.scope === scope && !nameFault(base)) value.labelled({ base, provisional: true });
    else nameByKeys(value, scope, depth - 1);
  }
}

/**
 * Builds one box of a block diagram. It comes out as its own module, whose ports are the signals that cross its border;
 * constants, arrival times and pipelining pass through that border. `purpose` becomes the comment above the module.
 */
export function block<T>(name: string, build: () => T): T;
export function block<T>(name: string, purpose: string, build: () => T): T;
export function block<T>(name: string, ...rest: [() => T] | [string, () => T]): T {
  const [purpose, build] = rest.length === 2 ? rest : [undefined, rest[0]];
  const scope = newScope({ name, purpose }, currentDraft().scope);
  const results = withScope(scope, build);
  nameByKeys(results, scope);
  return results;
}

export function fail(message: string): never {
  throw new NetlistError(current ? `in module ${current.name}: ${message}` : message);
}

export function checkedName(name: string): string {
  const fault = nameFault(name);
  return fault ? fail(`the name "${name}" ${fault}`) : name;
}
