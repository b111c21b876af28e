// From a module hierarchy to Verilog modules, each distinct one once.
import templates from "#templates";
import { range } from "../../math/lists.js";
import type { MemoryShape } from "../../netlist/memory.js";
import type { Module } from "../../netlist/module.js";
import { nameHints } from "../../netlist/passes/name-hints.js";
import type { ResetStyle } from "../../unit/reset.js";
import { BlockWriter, type WritingContext, type Written } from "./block-writer.js";
import { type BlockLayout, Layout } from "./layout.js";
import { Nets, rangeOf } from "./nets.js";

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
  private readonly namesByBody = new Map<string, string>();
  private readonly taken = new Set<string>();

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
      const writer = new BlockWriter(context, block, isPublic);
      const body = templates.module(writer.write());
      const name = isPublic ? this.add(this.options.name, body) : this.share(block.scope.name, body);
      return {
        name,
        inputs: writer.inputs,
        outputs: writer.outputs,
        clocked: block.clocked,
        resettable: block.resettable,
      };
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
    return { ...portsOf(module), inputs, outputs, name: this.share(module.name, body) };
  }

  /** The double underscore keeps one core's inner modules apart from another core's top, whose name may extend its own. */
  private share(wanted: string, body: string): string {
    const key = `${wanted}\n${body}`;
    let name = this.namesByBody.get(key);
    for (let count = 1; name === undefined; count++) {
      const candidate = `${this.options.name}__${wanted}${count > 1 ? `_v${count}` : ""}`;
      if (!this.taken.has(candidate.toLowerCase())) name = this.add(candidate, body);
    }
    this.namesByBody.set(key, name);
    return name;
  }

  private add(name: string, body: string): string {
    this.taken.add(name.toLowerCase());
    this.modules.push({ name, text: `module ${name} ${body}` });
    return name;
  }
}

/** The top module first, then the modules below it. */
export function verilogModules(top: Module, options: VerilogOptions): VerilogModule[] {
  const writer = new HierarchyWriter(options);
  writer.writeModule(top, true);
  return writer.modules.reverse();
}
