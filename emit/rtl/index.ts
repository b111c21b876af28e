// From a netlist's hierarchy to RTL modules, each distinct one once.

import { total } from "../../math/lists.js";
import { noteProgress } from "../../math/progress.js";
import type { Bus } from "../../netlist/buses.js";
import type { Module, ModulePort, Scope, Signal } from "../../netlist/graph.js";
import { usedBits } from "../../netlist/liveness.js";
import { nameHints } from "../../netlist/name-hints.js";
import { nameFault, stemOf } from "../../netlist/names.js";
import type { ResetStyle } from "../../unit/reset.js";
import { BlockBuilder, type BlockContext } from "./block.js";
import { KeptGates } from "./kept-gates.js";
import { type BlockLayout, Layout } from "./layout.js";
import { memoryBody } from "./memory.js";
import { Pitfalls } from "./pitfalls.js";
import type { BlockPorts } from "./ports.js";
import { commonName, Shapes } from "./sharing.js";
import type { RtlModule } from "./tree.js";

export interface RtlOptions {
  /** The top module's name. Every other module's starts with it. */
  name: string;
  reset: ResetStyle;
  /** Writes the attributes that protect the structure. */
  keep?: boolean;
  /** A module that is placed but written elsewhere, as a top module of this name. */
  external?: { module: Module; name: string };
}

type Body = Pick<RtlModule, "ports" | "paragraphs">;

const asBuses = (ports: readonly ModulePort[]): Bus[] => ports.map(({ name, signal }) => ({ name, signals: [signal] }));

/** Only the ports of a top module. */
export function outlineOf(
  { inputs, outputs, clocked, resettable }: Module,
  name: string,
  reset: ResetStyle,
): RtlModule {
  const port = (direction: "input" | "output", name: string, width = 1): RtlModule["ports"][number] => ({
    direction,
    net: { name, width, first: 0, isVariable: false, attributes: [] },
  });
  const ports = [
    ...[clocked && "clk", resettable && reset.port].flatMap((control) => (control ? port("input", control) : [])),
    ...inputs.map(({ name, signal }) => port("input", name, signal.width)),
    ...outputs.map(({ name, signal }) => port("output", name, signal.width)),
  ];
  return { name, attributes: [], ports, paragraphs: [] };
}

class Hierarchy {
  /** Each after those that it places, with the block around its first instance. */
  readonly inner = new Map<RtlModule, Scope | undefined>();
  private readonly cells = new Map<Module, RtlModule>();
  /** By their purpose and size. */
  private readonly similar = new Map<string, RtlModule[]>();
  private readonly shapes: Shapes;
  private readonly pitfalls: Pitfalls;

  private readonly gates = new KeptGates((gate) => this.inner.set(gate, undefined));

  constructor(
    private readonly top: Module,
    private readonly options: RtlOptions,
  ) {
    const { external, name, reset } = options;
    this.shapes = new Shapes(name);
    this.pitfalls = new Pitfalls(top);
    if (external) this.cells.set(external.module, outlineOf(external.module, external.name, reset));
  }

  bodyOf(module: Module, isTop: boolean): Body {
    const { name: topName, reset } = this.options;
    if (module.memory) return memoryBody(module, module.memory, topName, this.pitfalls.widestBank(module.memory));
    const hints = nameHints(module);
    const build = (block: BlockLayout, ports: BlockPorts, isPublic = false): Body => {
      noteProgress(`writing the RTL of ${block.scope.name}`);
      return new BlockBuilder(context, block, isPublic).build(ports);
    };
    const context: BlockContext = {
      module,
      layout: new Layout(module, (node) => this.isKept(module, node)),
      gates: this.gates,
      pitfalls: this.pitfalls,
      labelOf: (signal) => signal.label ?? hints(signal),
      topName,
      reset,
      cellFor: (cell) => this.cellFor(cell),
      moduleFor: (block, ports) => this.shared(block.scope, build(block, ports)),
    };
    return build(context.layout.top, { inputs: asBuses(module.inputs), outputs: asBuses(module.outputs) }, isTop);
  }

  /** Synthesis could not remove a kept gate that nothing uses. */
  private isKept(module: Module, { isKept, id }: Signal): boolean {
    return !!isKept && !!this.options.keep && usedBits(this.top).get(module)?.[id] !== 0n;
  }

  private cellFor(module: Module): RtlModule {
    const { memory, top } = module;
    const purpose = memory ? `A memory of ${memory.depth} words of ${memory.width} bits.` : top.purpose;
    const cell = this.cells.get(module) ?? this.shared({ ...top, purpose }, this.bodyOf(module, false));
    this.cells.set(module, cell);
    return cell;
  }

  private shared(scope: Scope, body: Body): RtlModule {
    const purpose = scope.purpose ?? `The ${scope.parent ? "block" : "cell"} ${stemOf(scope)}.`;
    const module = { name: scope.name, purpose, attributes: [], ...body };
    const key = `${purpose} ${body.ports.length} ${total(body.paragraphs.map(({ length }) => length))}`;
    const similar = this.similar.get(key) ?? [];
    const known = similar.find((other) => this.shapes.merge(other, module));
    if (known) {
      const name = commonName(known.name, module.name);
      return nameFault(name) ? known : Object.assign(known, { name });
    }
    similar.push(module);
    this.similar.set(key, similar);
    this.inner.set(module, scope.parent);
    return module;
  }
}

/**
 * Gives each module its block's name, with as many of the blocks around it in front as make it new. The double
 * underscore keeps one core's inner modules apart from another core's top, whose name may extend its own.
 */
function nameModules(inner: Hierarchy["inner"], top: string): void {
  const [taken, counts] = [new Set<string>(), new Map<string, number>()];
  const isTaken = (name: string): boolean => taken.has(name.toLowerCase());
  for (const [module, parent] of inner) {
    let path = module.name;
    for (let outer = parent; outer?.parent && isTaken(path); outer = outer.parent) path = `${outer.name}_${path}`;
    let name = path;
    for (let count = counts.get(path) ?? 2; isTaken(name); counts.set(path, ++count)) name = `${path}_${count}`;
    taken.add(name.toLowerCase());
    module.name = `${top}__${name}`;
  }
}

/** The top module first, then the modules below it. */
export function rtlModules(top: Module, options: RtlOptions): RtlModule[] {
  const hierarchy = new Hierarchy(top, options);
  const body = hierarchy.bodyOf(top, true);
  nameModules(hierarchy.inner, options.name);
  return [
    { name: options.name, purpose: top.top.purpose, attributes: [], ...body },
    ...[...hierarchy.inner.keys()].reverse(),
  ];
}
