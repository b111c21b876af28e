// Builds one block of a netlist's module as the ports and the body of an RTL module.

import { groupBy, total } from "../../math/lists.js";
import { type Bus, wordName } from "../../netlist/buses.js";
import type { Label, Module, Signal } from "../../netlist/graph.js";
import { stemOf } from "../../netlist/names.js";
import type { ResetStyle } from "../../unit/reset.js";
import { Expressions } from "./expressions.js";
import type { KeptGates } from "./kept-gates.js";
import type { BitRange, BlockLayout, Layout } from "./layout.js";
import { Nets } from "./nets.js";
import type { Pitfalls } from "./pitfalls.js";
import { type BlockPorts, portsOf } from "./ports.js";
import { byRank, Processes, rankHeading } from "./processes.js";
import type { Expression, Item, Net, RtlModule, RtlPort } from "./tree.js";
import { wholeOf } from "./tree.js";

export interface BlockContext {
  module: Module;
  layout: Layout;
  pitfalls: Pitfalls;
  gates: KeptGates;
  labelOf(signal: Signal): Label;
  topName: string;
  reset: ResetStyle;
  cellFor(module: Module): RtlModule;
  moduleFor(block: BlockLayout, ports: BlockPorts): RtlModule;
}

/** The bits of a signal that a port carries. */
type RangeOf = (signal: Signal) => BitRange;

/** Icarus selects a bit anew for each place that reads it, whenever any bit of its vector changes. */
const FEWEST_READS_FOR_ALIAS = 2;

const allBits: RangeOf = ({ width }) => ({ low: 0, high: width - 1 });
const sizeOf = ({ low, high }: BitRange): number => high - low + 1;
const importedBy =
  ({ imports }: BlockLayout): RangeOf =>
  (signal) =>
    imports.get(signal) ?? allBits(signal);

export class BlockBuilder {
  private readonly nets: Nets;
  private readonly expressions: Expressions;
  private readonly ports: RtlPort[] = [];
  private readonly declarations: Item[] = [];
  /** Wires for the parts of a bus: to give them their own names back, or because they are read often. */
  private readonly aliases: Item[] = [];
  /** Outputs that are not a node's own net, and so are assigned. */
  private readonly assignedOutputs: { net: Net; signals: readonly Signal[] }[] = [];
  private readonly outputHomes = new Set<Signal>();
  private readonly clock?: Net;
  private readonly reset?: Net;

  constructor(
    private readonly context: BlockContext,
    private readonly block: BlockLayout,
    /** The ports' names are a promise, and may not be changed to avoid a clash. */
    private readonly isPublic: boolean,
  ) {
    this.nets = new Nets(context.topName, stemOf(block.scope));
    this.expressions = new Expressions(this.nets, context.pitfalls);
    const control = (name: string): Net => this.addPort("input", this.nets.read(this.nets.addNamed(name, 1)).net);
    this.clock = block.clocked ? control("clk") : undefined;
    this.reset = block.resettable ? control(context.reset.port) : undefined;
  }

  build({ inputs, outputs }: BlockPorts): Pick<RtlModule, "ports" | "paragraphs"> {
    const { block, context, expressions } = this;
    const { layout, pitfalls, labelOf } = context;
    for (const bus of inputs) this.declareInput(bus);
    for (const bus of outputs) this.declareOutput(bus);
    const nodes = block.nodes.filter((node) => !layout.isStatement(node));
    const ofKind = (kind: string): Signal[] => nodes.filter((node) => node.op.kind === kind);
    const ranks = byRank(ofKind("register")).map((rank) => this.declareRank(rank));
    const wires = nodes.filter((node) => node.op.kind !== "register" && this.declare(node));
    const children = block.children.map((child) => {
      const ports = portsOf(child, layout, labelOf);
      return { child, ports, results: ports.outputs.map((bus) => this.declareResult(bus, child)) };
    });
    const taps = groupBy(ofKind("tap"), (tap) => tap.args[0]);
    const processes = new Processes(layout, expressions, pitfalls);
    const reset = this.reset && { ...context.reset, net: this.reset };
    const body: Item[][] = [
      wires.map((node) => this.driverOf(node)),
      ...ofKind("table").map((table) => [processes.table(table)]),
      ...children.map(({ child, ports, results }) => [this.placeBlock(child, ports, results)]),
      ofKind("instance").flatMap((instance) => this.placeCell(instance, taps.get(instance) ?? [])),
      ...processes.registers(ofKind("register"), this.clock, reset).map((process) => [process]),
      this.assignedOutputs.map(({ net, signals }) => {
        const value = expressions.joined(
          signals.map((signal) => expressions.of(signal)),
          signals,
        );
        return { kind: "assignment", net, value, declares: false };
      }),
    ];
    const head = [expressions.constantDeclarations(), ...ranks, this.declarations, this.aliases];
    return {
      ports: this.ports,
      paragraphs: [...head, ...body, this.nets.unusedWires()].filter(({ length }) => length > 0),
    };
  }

  /** An FPGA's gates must share LUTs, so there only a gate's wire is kept. */
  private isKeptGate(node: Signal): boolean {
    return this.context.layout.isKept(node) && this.context.module.target.arithmetic === "gates";
  }

  private driverOf(node: Signal): Item {
    const [{ net }, value] = [this.expressions.homeOf(node), this.expressions.driverOf(node)];
    if (this.isKeptGate(node)) {
      const { module, inputs } = this.context.gates.gateFor(value);
      return {
        kind: "instance",
        name: this.nets.freshName(`u_${net.name}`),
        module,
        pins: [...inputs, wholeOf(net)],
        comment: node.note,
      };
    }
    const declares = !this.outputHomes.has(node) && net.attributes.length === 0;
    const remark = this.context.pitfalls.remarkOn(node);
    return {
      kind: "assignment",
      net,
      value,
      declares,
      comment: remark ? [node.note ?? [], remark].flat().join("\n") : node.note,
    };
  }

  private addPort(direction: RtlPort["direction"], net: Net): Net {
    this.ports.push({ direction, net });
    return net;
  }

  private portNet({ name, signals, first = 0 }: Bus, width: number, skipped = 0): Net {
    return this.isPublic
      ? this.nets.addNamed(name, width)
      : this.nets.add(name, width, signals[0].scope?.name, first + skipped);
  }

  /** A net for some bits of a word keeps that word's name and numbering. */
  private partName(name: string, { width, label }: Signal, { low, high }: BitRange): string {
    return low === high && width > 1 ? `${label?.base ?? name}_${(label?.index ?? 0) + low}` : name;
  }

  private house(net: Net, { signals, isMixed }: Bus, rangeOf = allBits): void {
    let offset = 0;
    for (const signal of signals) {
      const bits = rangeOf(signal);
      let home = { net, low: offset - bits.low };
      const reads = this.block.reads.get(signal) ?? 0;
      const hasOwnName = isMixed && !signal.label?.provisional;
      if (signal.label && signals.length > 1 && reads >= (hasOwnName ? 1 : FEWEST_READS_FOR_ALIAS)) {
        const alias = this.nets.add(
          this.partName(signal.name ?? "", signal, bits),
          sizeOf(bits),
          signal.scope?.name,
          (signal.label.index ?? 0) + bits.low,
        );
        this.aliases.push({
          kind: "assignment",
          net: alias,
          value: this.nets.read(net, offset, alias.width),
          declares: true,
        });
        home = { net: alias, low: -bits.low };
      }
      this.expressions.homes.set(signal, home);
      offset += sizeOf(bits);
    }
  }

  private declareInput(bus: Bus): void {
    const [rangeOf, [only, other]] = [importedBy(this.block), bus.signals];
    const width = total(bus.signals.map((signal) => sizeOf(rangeOf(signal))));
    const net = other
      ? this.portNet(bus, width)
      : this.portNet({ ...bus, name: this.partName(bus.name, only, rangeOf(only)) }, width, rangeOf(only).low);
    this.house(this.addPort("input", net), bus, rangeOf);
  }

  private declareOutput(bus: Bus): void {
    const { name, signals } = bus;
    const net = this.addPort("output", this.portNet(bus, total(signals.map(({ width }) => width))));
    this.nets.read(net);
    const [node] = signals;
    const isOwn = signals.length === 1 && node.scope === this.block.scope && !this.expressions.homes.has(node);
    const fitsPort = isOwn && !this.context.pitfalls.needsPadding(node);
    if (fitsPort && (node.label ? wordName(node.label, node) === name : node.op.kind !== "slice")) {
      this.settle(node, net);
      this.outputHomes.add(node);
    } else this.assignedOutputs.push({ net, signals });
  }

  /** Makes a net a node's own. */
  private settle(node: Signal, net: Net): Net {
    const { op } = node;
    const { layout, pitfalls } = this.context;
    net.isVariable = op.kind === "register" || op.kind === "table";
    if ((layout.isKept(node) && !this.isKeptGate(node)) || pitfalls.needsKeptNet(node)) net.attributes.push("keep");
    if (op.kind === "register" && op.synchronizer) net.attributes.push("async_reg");
    this.expressions.homes.set(node, { net, low: net.width - node.width });
    return net;
  }

  /** Declares registers in a paragraph of their own. */
  private declareRank(registers: readonly Signal[]): Item[] {
    for (const register of registers) this.declare(register);
    const heading = rankHeading(registers[0]);
    return this.declarations
      .splice(0)
      .map((item, index) => (index === 0 && heading ? { ...item, comment: heading } : item));
  }

  /** Gives a node its net, and tells whether a continuous assignment drives that. */
  private declare(node: Signal): boolean {
    const { kind } = node.op;
    const isOutput = this.outputHomes.has(node);
    if (kind === "input" || kind === "instance" || (this.context.layout.isInline(node) && !isOutput)) return false;
    const isAssigned = kind !== "register" && kind !== "table" && kind !== "tap";
    if (isOutput) return isAssigned;
    const label = this.context.labelOf(node);
    const name = wordName(label, node);
    const net = this.settle(
      node,
      this.context.pitfalls.needsPadding(node)
        ? this.nets.add(`${name}_padded`, node.width + 1)
        : this.nets.add(name, node.width, undefined, label.index),
    );
    // Icarus warns of an attribute on a wire that is assigned where it is declared.
    if (!isAssigned || net.attributes.length > 0 || this.isKeptGate(node))
      this.declarations.push({ kind: "declaration", net, comment: kind === "register" ? node.note : undefined });
    return isAssigned;
  }

  /** The net on an output of an inner block: an output of this one if that is all that it feeds. */
  private declareResult(bus: Bus, child: BlockLayout): Net {
    const { name, signals } = bus;
    const passedOn = this.assignedOutputs.findIndex(
      (output) =>
        output.signals.length === signals.length && output.signals.every((signal, at) => signal === signals[at]),
    );
    const net =
      passedOn >= 0
        ? this.assignedOutputs.splice(passedOn, 1)[0].net
        : this.declareWire(name, total(signals.map(({ width }) => width)), child.scope.name, bus.first);
    this.house(net, bus);
    return net;
  }

  private declareWire(name: string, width: number, origin?: string, first?: number): Net {
    const net = this.nets.add(name, width, origin, first);
    this.declarations.push({ kind: "declaration", net });
    return net;
  }

  private placeBlock(child: BlockLayout, ports: BlockPorts, results: readonly Net[]): Item {
    const rangeOf = importedBy(child);
    const inputs = ports.inputs.map(({ signals }) =>
      this.expressions.joined(
        signals.map((signal) => this.expressions.bitsOf(signal, rangeOf(signal).low, sizeOf(rangeOf(signal)))),
        signals,
      ),
    );
    return this.instance(this.context.moduleFor(child, ports), child.scope.name, child, inputs, results);
  }

  private placeCell(instance: Signal, taps: readonly Signal[]): Item[] {
    if (instance.op.kind !== "instance") return [];
    const { module } = instance.op;
    const name = instance.name ?? module.name;
    const results = module.outputs.map((port, index) => {
      const tap = taps.find(({ op }) => op.kind === "tap" && op.output === index);
      return (
        tap
          ? this.expressions.homeOf(tap)
          : this.nets.read(this.declareWire(`${name}_${port.name}_unused`, port.signal.width))
      ).net;
    });
    const inputs = instance.args.map((arg) => this.expressions.of(arg));
    return [this.instance(this.context.cellFor(module), name, module, inputs, results)];
  }

  private instance(
    module: RtlModule,
    name: string,
    { clocked, resettable }: Pick<Module, "clocked" | "resettable">,
    inputs: readonly Expression[],
    results: readonly Net[],
  ): Item {
    const controls = [clocked && this.clock, resettable && this.reset].flatMap((net) => (net ? wholeOf(net) : []));
    return {
      kind: "instance",
      name: this.nets.freshName(`u_${name}`),
      module,
      pins: [...controls, ...inputs, ...results.map(wholeOf)],
    };
  }
}
