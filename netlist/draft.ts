import { ASIC } from "../targets/index.js";
import type { Target } from "../targets/target.js";
import type { Hint } from "./hints.js";
import { nameFault } from "./names.js";
import type { Signal } from "./signal.js";

/** A mistake in a generator: the netlist it describes is not a legal circuit. */
export class NetlistError extends Error {
  override readonly name = "NetlistError";
}

/** A block: a named region of a module's graph, emitted as a module of its own. The top region has no parent. */
export interface Scope {
  readonly name: string;
  /** What it does, for the comment above its module. */
  readonly purpose?: string;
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

  readonly hints: Hint[] = [];
  readonly target: Target = currentTarget();
  /** The cells built so far, by their maker and its arguments; shared with the modules around and inside this one. */
  readonly cells: Map<object, Map<string, unknown>>;

  constructor(
    readonly name: string,
    purpose?: string,
  ) {
    this.cells = current?.cells ?? new Map();
    this.top = { name, purpose, shared: new Map() };
    this.scope = this.top;
  }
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

export function newScope(name: string, parent: Scope, purpose?: string): Scope {
  return { name: checkedName(name), purpose, parent, shared: new Map() };
}

/**
 * Builds one box of a block diagram. It comes out as its own module, whose ports are the signals that cross its border;
 * constants, arrival times and pipeline cuts pass through that border. `purpose` becomes the comment above the module.
 */
export function block<T>(name: string, build: () => T): T;
export function block<T>(name: string, purpose: string, build: () => T): T;
export function block<T>(name: string, ...rest: [() => T] | [string, () => T]): T {
  const [purpose, build] = rest.length === 2 ? rest : [undefined, rest[0]];
  return withScope(newScope(name, currentDraft().scope, purpose), build);
}

export function fail(message: string): never {
  throw new NetlistError(current ? `in module ${current.name}: ${message}` : message);
}

export function checkedName(name: string): string {
  const fault = nameFault(name);
  return fault ? fail(`the name "${name}" ${fault}`) : name;
}
