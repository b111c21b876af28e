import { checkedName, currentDraft, fail, newDraft, withDraft } from "./draft.js";
import type { Module, ModulePort, Signal, Signals } from "./graph.js";
import { checkOwner, SignalNode } from "./signal.js";
import { liveNodesInOrder } from "./sweep.js";

export function needsClock({ op }: Signal): boolean {
  return op.kind === "register" || (op.kind === "instance" && op.module.clocked);
}

/** A register of `delay`: state that moves on with each input, however the logic is pipelined or shared. */
export function isHistory({ op }: Signal): boolean {
  return op.kind === "register" && op.history === true;
}

/** Whether a module has no state but histories, and so can be pipelined. */
export function isFeedForward({ nodes }: Module): boolean {
  return nodes.every((node) => {
    const cell = node.op.kind === "instance" && node.op.module;
    return !needsClock(node) || (cell ? !cell.memory && !cell.isCompiled && isFeedForward(cell) : isHistory(node));
  });
}

/** The modules that this one places, each once. */
export function cellsIn({ nodes }: Module): Module[] {
  return [...new Set(nodes.flatMap(({ op }) => (op.kind === "instance" ? op.module : [])))];
}

export function needsReset({ op }: Signal): boolean {
  return (op.kind === "register" && op.reset !== undefined) || (op.kind === "instance" && op.module.resettable);
}

/** A register that holds its value unless one condition is true has that condition for its enable. */
function assign(target: Signal, value: Signal): void {
  const holds = value.op.kind === "mux" && value.args[2] === target && !value.label;
  if (holds && target.op.kind === "register" && !target.enable) target.args.splice(0, 2, value.args[1], value.args[0]);
  else target.args[0] = value;
}

/**
 * Builds and checks a module from its inputs' widths and a function that returns its outputs.
 * Given to `instantiate`, it is a cell: emitted once, and never pipelined or specialised. `purpose` becomes its comment.
 */
export function defineModule<Input extends string>(
  name: string,
  inputWidths: Record<Input, number>,
  build: (inputs: Record<Input, Signal>) => Signals,
  purpose?: string,
): Module {
  const draft = newDraft(checkedName(name), purpose);
  return withDraft(draft, () => {
    const inputs: ModulePort[] = Object.entries<number>(inputWidths).map(([port, width]) => ({
      name: port,
      signal: new SignalNode({ kind: "input" }, width).named(port),
    }));
    const given = Object.fromEntries(inputs.map((port) => [port.name, port.signal])) as Record<Input, Signal>;
    const outputs = Object.entries(build(given)).map(([port, signal]) => {
      if (Object.hasOwn(given, port)) fail(`${port} is both an input and an output`);
      checkOwner(signal);
      return { name: checkedName(port), signal };
    });
    for (const [target, value] of draft.assignments[0]) assign(target, value);
    const nodes = liveNodesInOrder(
      draft.nodeCount,
      [...inputs, ...outputs].map((port) => port.signal),
    );
    for (const node of nodes) node.scope?.shared.clear();
    const { nodeCount, top, target, hints } = draft;
    return {
      name,
      inputs,
      outputs,
      nodes,
      nodeCount,
      top,
      target,
      hints,
      clocked: nodes.some(needsClock),
      resettable: nodes.some(needsReset),
    };
  });
}

export function portWidths(ports: readonly ModulePort[]): Record<string, number> {
  return Object.fromEntries(ports.map(({ name, signal }) => [name, signal.width]));
}

/**
 * Places `module` and returns its outputs. To feed an output back to an input, pass a `wire`. `isRepeat` says that
 * another instance has the same surroundings, so that the search for what synthesis gets wrong may skip this one.
 */
export function instantiate(
  module: Module,
  connections: Signals,
  name: string = module.name,
  { isRepeat = false } = {},
): Signals {
  const stray = Object.keys(connections).find((port) => !module.inputs.some((known) => known.name === port));
  if (stray) fail(`${module.name} has no input ${stray}`);
  const args = module.inputs.map((port) => {
    const signal = connections[port.name] ?? fail(`input ${port.name} of ${name} has no driver`);
    checkOwner(signal);
    if (signal.width !== port.signal.width) fail(`width mismatch at ${name}: input ${port.signal} is given ${signal}`);
    return signal;
  });
  const instance = new SignalNode({ kind: "instance", module, ...(isRepeat && { isRepeat }) }, 1, args).named(name);
  return Object.fromEntries(
    module.outputs.map((port, output) => [
      port.name,
      new SignalNode({ kind: "tap", output }, port.signal.width, [instance]).named(`${name}_${port.name}`),
    ]),
  );
}

/** The cell that `maker` has built for `key` in this design, else a new one. */
export function sharedCell<Cell>(maker: object, key: string, build: () => Cell): Cell {
  const { cells } = currentDraft();
  const known = cells.get(maker) ?? new Map<string, unknown>();
  const cell = (known.get(key) as Cell | undefined) ?? build();
  cells.set(maker, known.set(key, cell));
  return cell;
}

/** Remembers what a pass made of each module, so that a cell placed many times is rebuilt once and stays one module. */
export function oncePerModule(pass: (module: Module) => Module): (module: Module) => Module {
  const done = new WeakMap<Module, Module>();
  return (module) => {
    const result = done.get(module) ?? pass(module);
    done.set(module, result).set(result, result);
    return result;
  };
}
