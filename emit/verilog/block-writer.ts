// Writes one block of a module as the ports and body of a Verilog module.

import { groupBy, total } from "../../math/lists.js";
import type { Module } from "../../netlist/module.js";
import { stemOf } from "../../netlist/name-hints.js";
import type { Label, Signal } from "../../netlist/signal.js";
import type { ResetStyle } from "../../unit/reset.js";
import { Expressions } from "./expressions.js";
import type { BlockLayout, Layout } from "./layout.js";
import { type Bus, busesOf, labelText, type Net, Nets, rangeOf, readPart } from "./nets.js";
import { byRank, rankHeading, Statements } from "./statements.js";
import { bodyLine, comment, literal } from "./text.js";

/** A Verilog module as those who place it need it. The ports are in the order of its inputs and outputs. */
export interface Written {
  name: string;
  inputs: string[];
  outputs: string[];
  clocked: boolean;
  resettable: boolean;
}

export interface ModuleView {
  ports: string[];
  sections: string[];
}

export interface WritingContext {
  module: Module;
  layout: Layout;
  labelOf(signal: Signal): Label;
  topName: string;
  reset: ResetStyle;
  writeCell(module: Module): Written;
  writeBlock(block: BlockLayout): Written;
}

export class BlockWriter {
  readonly inputs: string[] = [];
  readonly outputs: string[] = [];
  private readonly nets: Nets;
  private readonly expressions: Expressions;
  private readonly statements: Statements;
  private readonly ports: string[] = [];
  private readonly declarations: string[] = [];
  /** Outputs that are not a node's own net, and so are assigned. */
  private readonly assignedOutputs: { net: Net; signals: Signal[] }[] = [];
  private readonly outputHomes = new Set<Signal>();

  constructor(
    private readonly context: WritingContext,
    private readonly block: BlockLayout,
    /** The ports' names are a promise, and may not be changed to avoid a clash. */
    private readonly isPublic: boolean,
  ) {
    this.nets = new Nets(context.topName, stemOf(block.scope));
    this.expressions = new Expressions(context.layout, this.nets);
    this.statements = new Statements(context.layout, this.expressions);
  }

  write(): ModuleView {
    const { block, context } = this;
    this.declarePorts();
    const nodes = block.nodes.filter((node) => !context.layout.isStatement(node));
    const ofKind = (kind: string): Signal[] => nodes.filter((node) => node.op.kind === kind);
    const ranks = byRank(ofKind("register")).map((rank) => this.declareAll(rank, rankHeading(rank[0])));
    const wires = nodes.filter((node) => node.op.kind !== "register" && this.declare(node));
    const childOutputs = block.children.map((child) => this.declareOutputsOf(child));
    const taps = groupBy(ofKind("tap"), (tap) => tap.args[0]);

    const logic = wires.flatMap((node) => {
      const { net } = this.expressions.bitsOf(node, 0, node.width);
      const isDeclared = this.outputHomes.has(node) || node.isKept;
      const target = isDeclared ? `assign ${net.name}` : `wire ${rangeOf(net.width)}${net.name}`;
      return [...(node.note ? comment(node.note) : []), `${target} = ${this.expressions.definition(node)};`];
    });
    const body = [
      logic,
      ...ofKind("table").map((table) => this.statements.table(table)),
      ...block.children.map((child, index) => this.placeBlock(child, childOutputs[index])),
      ofKind("instance").flatMap((instance) => this.placeCell(instance, taps.get(instance) ?? [])),
      ...this.statements.registers(ofKind("register"), context.reset),
      this.assignedOutputs.map(({ net, signals }) => `assign ${net.name} = ${this.expressions.joined(signals)};`),
    ];
    const sections = [this.localparams(), ...ranks, this.declarations, ...body, this.unusedWires()];
    return {
      ports: this.ports,
      sections: sections.filter((lines) => lines.length > 0).map((lines) => lines.map(bodyLine).join("\n")),
    };
  }

  private declarePorts(): void {
    const { block, context } = this;
    if (block.clocked) this.ports.push("input wire clk");
    if (block.resettable) this.ports.push(`input wire ${context.reset.port}`);
    if (block === context.layout.top) {
      for (const { name, signal } of context.module.inputs) this.declareInput({ name, signals: [signal] });
      for (const { name, signal } of context.module.outputs) this.declareOutput({ name, signals: [signal] });
    } else {
      for (const bus of busesOf(block.imports.keys(), context.labelOf)) this.declareInput(bus);
      for (const bus of busesOf(block.exports, context.labelOf)) this.declareOutput(bus);
    }
  }

  private portNet(name: string, width: number, { scope }: Signal): Net {
    return this.isPublic ? this.nets.addNamed(name, width) : this.nets.add(name, width, scope?.name);
  }

  private house(net: Net, signals: readonly Signal[], firstBit = 0): void {
    for (const [index, signal] of signals.entries())
      this.expressions.homes.set(signal, { net, low: index - firstBit, width: signal.width });
  }

  private declareInput({ name, signals }: Bus): void {
    const whole = signals[0].width;
    const { low, high } = this.block.imports.get(signals[0]) ?? { low: 0, high: whole - 1 };
    // A part of a word keeps that word's name and numbering.
    const isBit = high === low && whole > 1;
    const net = this.portNet(isBit ? `${name}_${low}` : name, signals.length * (high - low + 1), signals[0]);
    net.first = low;
    this.house(net, signals, low);
    this.inputs.push(net.name);
    this.ports.push(`input wire ${rangeOf(net.width, low)}${net.name}`);
  }

  private declareOutput({ name, signals }: Bus): void {
    const net = this.portNet(name, total(signals.map((signal) => signal.width)), signals[0]);
    net.read.fill(1);
    const [node] = signals;
    const isOwn = signals.length === 1 && node.scope === this.block.scope && !this.expressions.homes.has(node);
    const isHome = isOwn && (node.label ? node.name === name : node.op.kind !== "slice");
    if (isHome) {
      this.house(net, signals);
      this.outputHomes.add(node);
    } else this.assignedOutputs.push({ net, signals });
    const type = isHome && (node.op.kind === "register" || node.op.kind === "table") ? "reg" : "wire";
    this.outputs.push(net.name);
    this.ports.push(`${isHome ? attributesOf(node) : ""}output ${type} ${rangeOf(net.width)}${net.name}`);
  }

  /** Declares registers in a section of their own. */
  private declareAll(registers: readonly Signal[], heading?: string): string[] {
    for (const register of registers) this.declare(register);
    const lines = this.declarations.splice(0);
    return heading && lines.length > 0 ? [...comment(heading), ...lines] : lines;
  }

  /** Gives a node its net, and tells whether a continuous assignment drives that. */
  private declare(node: Signal): boolean {
    const { kind } = node.op;
    const isOutput = this.outputHomes.has(node);
    if (kind === "input" || kind === "instance" || (this.context.layout.isInline(node) && !isOutput)) return false;
    const type = kind === "register" || kind === "table" ? "reg" : kind === "tap" ? "wire" : undefined;
    if (!isOutput) {
      const net = this.nets.add(labelText(this.context.labelOf(node)), node.width);
      this.house(net, [node]);
      if (kind === "register" && node.note) this.declarations.push(...comment(node.note));
      // Icarus warns of an attribute on a wire that is assigned where it is declared.
      if (type || node.isKept)
        this.declarations.push(`${attributesOf(node)}${type ?? "wire"} ${rangeOf(net.width)}${net.name};`);
    }
    return type === undefined;
  }

  private declareOutputsOf(child: BlockLayout): string[] {
    return busesOf(child.exports, this.context.labelOf).map(({ name, signals }) => {
      const passedOn = this.assignedOutputs.findIndex(
        (output) =>
          output.signals.length === signals.length &&
          output.signals.every((signal, index) => signal === signals[index]),
      );
      const net =
        passedOn >= 0
          ? this.assignedOutputs.splice(passedOn, 1)[0].net
          : this.declareWire(name, signals.length * signals[0].width, child.scope.name);
      this.house(net, signals);
      return net.name;
    });
  }

  private declareWire(name: string, width: number, origin?: string): Net {
    const net = this.nets.add(name, width, origin);
    this.declarations.push(`wire ${rangeOf(width)}${net.name};`);
    return net;
  }

  private placeBlock(child: BlockLayout, outputs: string[]): string[] {
    const inputs = busesOf(child.imports.keys(), this.context.labelOf).map(({ signals }) => {
      const bits = child.imports.get(signals[0]);
      if (signals.length > 1 || !bits) return this.expressions.joined(signals);
      return readPart(this.expressions.bitsOf(signals[0], bits.low, bits.high - bits.low + 1));
    });
    return [this.instance(this.context.writeBlock(child), child.scope.name, inputs, outputs)];
  }

  private placeCell(instance: Signal, taps: readonly Signal[]): string[] {
    if (instance.op.kind !== "instance") return [];
    const { module } = instance.op;
    const name = instance.name ?? module.name;
    const outputs = module.outputs.map((port, index) => {
      const tap = taps.find(({ op }) => op.kind === "tap" && op.output === index);
      if (tap) return this.expressions.bitsOf(tap, 0, tap.width).net.name;
      const unused = this.declareWire(`${name}_${port.name}_unused`, port.signal.width);
      unused.read.fill(1);
      return unused.name;
    });
    const inputs = instance.args.map((arg) => this.expressions.of(arg));
    return [this.instance(this.context.writeCell(module), name, inputs, outputs)];
  }

  private instance(target: Written, name: string, inputs: readonly string[], outputs: readonly string[]): string {
    const implicit = [...(target.clocked ? ["clk"] : []), ...(target.resettable ? [this.context.reset.port] : [])];
    const pins = [
      ...implicit.map((port) => `.${port}(${port})`),
      ...target.inputs.map((port, index) => `.${port}(${inputs[index]})`),
      ...target.outputs.map((port, index) => `.${port}(${outputs[index]})`),
    ];
    return `${target.name} ${this.nets.freshName(`u_${name}`)} (${pins.join(", ")});`;
  }

  private localparams(): string[] {
    return [...this.expressions.localparams.values()]
      .sort((a, b) => a.symbol.width - b.symbol.width || Number((a.symbol.value ?? 0n) - (b.symbol.value ?? 0n)))
      .map(
        ({ name, symbol }) =>
          `localparam [${symbol.width - 1}:0] ${name} = ${literal(symbol.width, symbol.value ?? 0n)};`,
      );
  }

  /** Linters pass over what a wire named `*_unused` reads. */
  private unusedWires(): string[] {
    return this.nets.unread().map((parts) => {
      const name = this.nets.freshName(`${parts[0].net.name}_unused`);
      const bits = parts.toReversed().map(readPart);
      return `wire ${rangeOf(total(parts.map((part) => part.width)))}${name} = ${bits.length > 1 ? `{${bits.join(", ")}}` : bits[0]};`;
    });
  }
}

function attributesOf({ op, isKept }: Signal): string {
  if (isKept) return '(* keep = "true" *) ';
  return op.kind === "register" && op.synchronizer ? '(* ASYNC_REG = "TRUE" *) ' : "";
}
