// From a module hierarchy to Verilog modules, each distinct one once.

import templates from "#templates";
import { range } from "../../math/lists.js";
import { noteProgress } from "../../math/progress.js";
import type { Scope } from "../../netlist/draft.js";
import type { MemoryShape } from "../../netlist/memory.js";
import type { Module } from "../../netlist/module.js";
import { nameHints, stemOf } from "../../netlist/name-hints.js";
import type { ResetStyle } from "../../unit/reset.js";
import { BlockWriter, type WritingContext, type Written } from "./block-writer.js";
import { type BlockLayout, Layout } from "./layout.js";
import { Nets, rangeOf } from "./nets.js";
import { shapeOf } from "./shape.js";
import { comment } from "./text.js";

export interface VerilogModule {
  name: string;
  text: string;
}

export interface VerilogOptions {
  /** The top module's name. Every other module's starts with it. */
  name: string;
  reset: ResetStyle;
  /** A module that is placed but written elsewhere, as a top module of this name. */
  external?: { module: Module; name: string };
}

function portsOf(module: Module): Omit<Written, "name"> {
  const { inputs, outputs, clocked, resettable } = module;
  return { inputs: inputs.map((port) => port.name), outputs: outputs.map((port) => port.name), clocked, resettable };
}

class HierarchyWriter {
  readonly modules: VerilogModule[] = [];
  private readonly cells = new Map<Module, Written>();
  /** The inner modules, grouped by their purpose and size. */
  private readonly inner = new Map<string, { body: string; shape?: string; written: Written }[]>();
  private readonly taken = new Set<string>();
  private readonly counts = new Map<string, number>();

  constructor(private readonly options: VerilogOptions) {
    const { external } = options;
    if (external) this.cells.set(external.module, { ...portsOf(external.module), name: external.name });
  }

  writeModule(module: Module, isTop: boolean): Written {
    const written =
      this.cells.get(module) ??
      (module.memory ? this.writeMemory(module, module.memory) : this.writeLogic(module, isTop));
    this.cells.set(module, written);
    return written;
  }

  private writeLogic(module: Module, isTop: boolean): Written {
    const hints = nameHints(module);
    const layout = new Layout(module);
    const write = (block: BlockLayout, isPublic: boolean): Written => {
      noteProgress(`writing the Verilog of ${block.scope.name}`);
      const writer = new BlockWriter(context, block, isPublic);
      const body = templates.module(writer.write());
      const { scope, clocked, resettable } = block;
      const ports = { inputs: writer.inputs, outputs: writer.outputs, clocked, resettable };
      if (isPublic) return { ...ports, name: this.add(this.options.name, body, scope.purpose) };
      return this.share(scope, body, ports);
    };
    const context: WritingContext = {
      module,
      layout,
      labelOf: (signal) => signal.label ?? hints(signal),
      topName: this.options.name,
      reset: this.options.reset,
      writeCell: (cell) => this.writeModule(cell, false),
      writeBlock: (block) => write(block, false),
    };
    return write(layout.top, isTop);
  }

  private writeMemory(module: Module, shape: MemoryShape): Written {
    const nets = new Nets(this.options.name);
    const [inputs, outputs] = [module.inputs, module.outputs].map((ports) =>
      ports.map(({ name }) => nets.freshName(name)),
    );
    const [enable, address, data, ...readPins] = inputs;
    const pinsPerRead = shape.registeredRead ? 2 : 1;
    const body = templates.memory({
      ...shape,
      words: nets.freshName("words"),
      wordRange: rangeOf(shape.width),
      lastAddress: shape.depth - 1,
      ports: [
        "input wire clk",
        ...module.inputs.map(({ signal }, index) => `input wire ${rangeOf(signal.width)}${inputs[index]}`),
        ...outputs.map((name) => `output ${shape.registeredRead ? "reg" : "wire"} ${rangeOf(shape.width)}${name}`),
      ],
      write: { enable, address, data },
      reads: range(shape.readPorts).map((port) => ({
        address: readPins[pinsPerRead * port],
        enable: readPins[pinsPerRead * port + 1],
        data: outputs[port],
      })),
    });
    const purpose = `A memory of ${shape.depth} words of ${shape.width} bits.`;
    return this.share({ ...module.top, purpose }, body, { ...portsOf(module), inputs, outputs });
  }

  /** Blocks that differ only in the names of their wires are one module. */
  private share(scope: Scope, body: string, ports: Omit<Written, "name">): Written {
    const purpose = scope.purpose ?? `The ${scope.parent ? "block" : "cell"} ${stemOf(scope)}.`;
    const key = `${purpose} ${ports.inputs.length} ${ports.outputs.length} ${body.split(";").length}`;
    const similar = this.inner.get(key) ?? [];
    this.inner.set(key, similar);
    const shape = similar.length > 0 ? shapeOf(body) : undefined;
    for (const other of similar) other.shape ??= shapeOf(other.body);
    const known = similar.find((other) => other.shape === shape);
    if (known) return known.written;
    const written = { ...ports, name: this.add(this.freshName(scope), body, purpose) };
    similar.push({ body, shape, written });
    return written;
  }

  /**
   * The block's name, with as many of the blocks around it in front as make it new. The double underscore keeps one core's
   * inner modules apart from another core's top, whose name may extend its own.
   */
  private freshName(scope: Scope): string {
    const whole = (name: string): string => `${this.options.name}__${name}`;
    const isTaken = (name: string): boolean => this.taken.has(whole(name).toLowerCase());
    let path = scope.name;
    for (let outer = scope.parent; outer?.parent && isTaken(path); outer = outer.parent) path = `${outer.name}_${path}`;
    let name = path;
    for (let count = this.counts.get(path) ?? 2; isTaken(name); this.counts.set(path, ++count))
      name = `${path}_${count}`;
    return whole(name);
  }

  private add(name: string, body: string, purpose?: string): string {
    this.taken.add(name.toLowerCase());
    this.modules.push({ name, text: [...(purpose ? comment(purpose) : []), `module ${name} ${body}`].join("\n") });
    return name;
  }
}

/** The top module first, then the modules below it. */
export function verilogModules(top: Module, options: VerilogOptions): VerilogModule[] {
  const writer = new HierarchyWriter(options);
  writer.writeModule(top, true);
  return writer.modules.reverse();
}
