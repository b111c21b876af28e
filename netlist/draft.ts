import { nameFault } from "./names.js";
import type { Signal } from "./signal.js";

/** A mistake in a generator: the netlist it describes is not a legal circuit. */
export class NetlistError extends Error {
  override readonly name = "NetlistError";
}

/** A block: a named region of a module's graph, emitted as a module of its own. The top region has no parent. */
export interface Scope {
  readonly name: string;
  readonly parent?: Scope;
  /** Equal nodes are built once in a block. */
  readonly shared: Map<string, Signal>;
}

/** The module under construction. */
export class Draft {
  nodeCount = 0;
  readonly top: Scope;
  scope: Scope;
  readonly inputs = new Map<string, Signal>();
  /** What has been `set`: the outermost frame first, then one for each open `when` or state. */
  readonly assignments: Map<Signal, Signal>[] = [new Map()];

  constructor(readonly name: string) {
    this.top = { name, shared: new Map() };
    this.scope = this.top;
  }
}

let current: Draft | undefined;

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

export function newScope(name: string, parent: Scope): Scope {
  return { name: checkedName(name), parent, shared: new Map() };
}

/**
 * Builds one box of a block diagram. It comes out as its own module, whose ports are the signals that cross its border;
 * constants, arrival times and pipeline cuts pass through that border.
 */
export function block<T>(name: string, build: () => T): T {
  return withScope(newScope(name, currentDraft().scope), build);
}

export function fail(message: string): never {
  throw new NetlistError(current ? `in module ${current.name}: ${message}` : message);
}

export function checkedName(name: string): string {
  const fault = nameFault(name);
  return fault ? fail(`the name "${name}" ${fault}`) : name;
}
