// A module as an FPGA sees it: single bits, and the gates, carries and hard blocks between them.

import { chunks, range } from "../../math/lists.js";
import { pathsToTap } from "../../netlist/delay.js";
import { Expansion, isWiring } from "../../netlist/expansion.js";
import type { Module, Signal } from "../../netlist/graph.js";
import type { Fabric } from "../../targets/target.js";
import { DspBlocks } from "./dsp-blocks.js";

/** How a bit reads another. A `wire` costs nothing, and a `cell` what its module's longest path does. */
export type Step =
  | "wire"
  | "lut"
  | "chainEntry"
  | "carry"
  | "chainExit"
  | "multiplier"
  | "multiplierAlone"
  | "multiplierAdder"
  | "ram"
  | "enable"
  | "cell";

export interface Link {
  readonly from: Bit;
  readonly step: Step;
}

export class Bit {
  /** What drives it, past any wiring. */
  readonly driver: Bit;

  constructor(
    /** Its place in the graph, after all that it reads. */
    readonly id: number,
    /** The node that it is a part of; for a cell's output, the instance. */
    readonly node: Signal,
    /** A `gate` may share a LUT with its neighbours, and a `sum` with the gate that reads it. A `lut` stays alone. */
    readonly kind: "wire" | "gate" | "sum" | "lut" | "hard",
    readonly links: readonly Link[],
  ) {
    this.driver = kind === "wire" ? links[0].from.driver : this;
  }
}

/** Undefined is a constant. */
type Level = Bit | undefined;

const linksFrom = (bits: readonly Level[], step: Step): Link[] => bits.flatMap((from) => (from ? { from, step } : []));

/** Whether a node is a table of constants that is worth a block RAM. */
export function isLargeTable({ op, args, width }: Signal, { leastRamBits }: Fabric): boolean {
  return (
    op.kind === "table" &&
    op.keys.length * width >= leastRamBits &&
    args.slice(1).every(({ value }) => value !== undefined)
  );
}

/** The multiplexers that synthesis adds to a flip-flop's enable or synchronous reset, each with the arm that is the data. */
function controlMultiplexers({ nodes }: Module): Map<Signal, Signal> {
  const dataArms = new Map<Signal, Signal>();
  for (const register of nodes.filter(({ op }) => op.kind === "register")) {
    const waiting = [register.args[0]];
    let isOutermost = true;
    for (const next of waiting) {
      if (next.op.kind !== "mux" || dataArms.has(next)) continue;
      const arms = next.args.slice(1);
      const idle = arms.findIndex((arm) => arm === register || (isOutermost && arm.value !== undefined));
      if (idle >= 0) dataArms.set(next, arms[1 - idle]);
      else isOutermost = false;
      waiting.push(...arms.filter((arm) => !waiting.includes(arm)));
    }
  }
  return dataArms;
}

/** The large tables that go straight into a register, which synthesis joins into a block RAM. */
function registeredTables({ nodes }: Module, fabric: Fabric, dataArms: Map<Signal, Signal>): Map<Signal, Signal> {
  const pairs = nodes.flatMap((node): [Signal, Signal][] => {
    if (node.op.kind !== "register" || node.op.reset !== undefined) return [];
    const data = dataArms.get(node.args[0]) ?? node.args[0];
    return isLargeTable(data, fabric) ? [[data, node]] : [];
  });
  return new Map(pairs);
}

/** The registers of hard blocks that a pipeline is yet to get. */
export interface PlannedRegisters {
  /** One behind each large table, which makes a block RAM of it. */
  rams?: boolean;
  /** One behind each DSP block's multiplier, and one behind its adder. */
  dsps?: boolean;
}

export class FabricGraph {
  readonly bits: Bit[] = [];
  /** What outputs, registers and memories take in. */
  readonly ends: Bit[] = [];
  /** The tables that are in block RAM. */
  readonly rams = new Set<Signal>();
  /** The nodes that a cut must follow. */
  readonly awaited: Set<Signal>;
  /** LUTs that have no bit of their own: those inside tables. */
  hiddenLuts = 0;
  private readonly words = new Expansion<Level>({
    zero: undefined,
    one: undefined,
    not: (bit) => this.inverter(bit),
    and: (a, b) => this.gate(a, b),
    or: (a, b) => this.gate(a, b),
    xor: (a, b) => this.gate(a, b),
    mux: (select, ifOne, ifZero) => this.gate(select, ifOne, ifZero),
  });
  private readonly dataArms: Map<Signal, Signal>;
  private readonly ramOutputs: Set<Signal>;
  private readonly dsps: DspBlocks;
  private node!: Signal;

  constructor(
    private readonly module: Module,
    private readonly fabric: Fabric,
    planned: PlannedRegisters = {},
  ) {
    this.dataArms = controlMultiplexers(module);
    const registered = registeredTables(module, fabric, this.dataArms);
    this.rams = new Set(planned.rams ? module.nodes.filter((node) => isLargeTable(node, fabric)) : registered.keys());
    this.ramOutputs = new Set(registered.values());
    this.dsps = new DspBlocks(module);
    const inBlocks = this.dsps.products.flatMap((product) => [
      product,
      this.dsps.onlyReaderOf(product).reader ?? product,
    ]);
    this.awaited = new Set([...(planned.rams ? this.rams : []), ...(planned.dsps ? inBlocks : [])]);
    for (const node of module.nodes) {
      this.node = node.op.kind === "tap" ? node.args[0] : node;
      this.words.add(node, this.onFabric(node));
    }
    const stored = module.nodes.filter(
      ({ op }) => op.kind === "register" || (op.kind === "instance" && op.module.memory),
    );
    const taken = stored.flatMap(({ args, enable }) => (enable ? args[0] : args));
    for (const word of [...module.outputs.map(({ signal }) => signal), ...taken])
      for (const bit of this.bitsOf(word)) if (bit) this.ends.push(bit);
    for (const register of stored) {
      this.node = register;
      if (register.enable) this.endAtEnable(register.enable);
    }
  }

  bitsOf(word: Signal): readonly Level[] {
    return this.words.bitsOf(word);
  }

  private add(kind: Bit["kind"], links: readonly Link[]): Bit {
    const bit = new Bit(this.bits.length, this.node, kind, links);
    this.bits.push(bit);
    return bit;
  }

  private wire(from: Level): Level {
    return from && this.add("wire", [{ from, step: "wire" }]);
  }

  private gate(...inputs: Level[]): Level {
    const links = linksFrom(inputs, "lut");
    return links.length > 1 ? this.add("gate", links) : this.wire(links[0]?.from);
  }

  private inverter(from: Level): Level {
    return from && this.add("gate", [{ from, step: "lut" }]);
  }

  private tree(inputs: readonly Level[]): Level {
    let level: Level[] = inputs.filter(Boolean);
    do level = chunks(level, this.fabric.lutInputs).map((group) => this.gate(...group));
    while (level.length > 1);
    return level[0];
  }

  /** A hard block's outputs, which all depend on all of its inputs. */
  private hardBlock(links: readonly Link[], width: number): Bit[] {
    const inside = this.add("hard", links);
    return range(width).map(() => this.add("hard", [{ from: inside, step: "wire" }]));
  }

  /** The sum's bits, then the carry out. */
  private chain(a: readonly Level[], b: readonly Level[], carryIn: Level): Level[] {
    let carry = carryIn && this.add("hard", [{ from: carryIn, step: "chainEntry" }]);
    const sums = a.map((_, index) => {
      const operands = [a[index], b[index]];
      if (!carry && !operands.some(Boolean)) return undefined;
      const sum = this.add("sum", [...linksFrom(operands, "chainEntry"), ...linksFrom([carry], "chainExit")]);
      carry = this.add("hard", [...linksFrom(operands, "chainEntry"), ...linksFrom([carry], "carry")]);
      return sum;
    });
    return [...sums, carry && this.add("sum", [{ from: carry, step: "chainExit" }])];
  }

  private isProduct(node: Signal): boolean {
    // One rank fits between a multiplier and its adder.
    const [next] = node.args;
    return (node.op.kind === "register" ? (this.dataArms.get(next) ?? next) : node).op.kind === "multiply";
  }

  /** The product whose own DSP block can do this addition, if there is one. */
  private productIn({ op, args, width }: Signal): Signal | undefined {
    if (op.kind !== "add" || width > (this.module.target.dsp?.adder ?? 0)) return undefined;
    const lowest = args.slice(0, 2).map((word) => this.bitsOf(word)[0]?.driver);
    return lowest.find((bit) => bit && this.isProduct(bit.node) && this.bitsOf(bit.node)[0] === bit)?.node;
  }

  private addition(node: Signal): Level[] {
    const [a, b, [carry] = []] = node.args.map((arg) => this.bitsOf(arg));
    const product = this.productIn(node);
    if (product) {
      const links = linksFrom([...a, ...b, carry], "multiplierAdder");
      return this.hardBlock(
        links.map((link) => (link.from.driver.node === product ? { ...link, step: "wire" } : link)),
        node.width,
      );
    }
    const inverts = node.op.kind !== "add" && this.fabric.logicAfterCarry;
    const bits = this.chain(a, inverts ? b.map((bit) => this.inverter(bit)) : b, carry);
    return node.op.kind === "less" ? bits.slice(-1) : bits.slice(0, -1);
  }

  private table(node: Signal, keys: number): Level[] {
    const [selector, ...entries] = node.args.map((arg) => this.bitsOf(arg));
    if (this.rams.has(node)) return this.hardBlock(linksFrom(selector, "lut"), node.width);
    const { lutInputs } = this.fabric;
    const decoded = this.tree(selector);
    const leaves = Math.min(keys, 2 ** selector.length) / 2 ** lutInputs;
    // Constants fill LUTs, which multiplexers of half as many inputs then choose among.
    const levels =
      selector.length <= lutInputs ? 0 : 1 + Math.ceil(Math.log2(Math.max(leaves, 2)) / (lutInputs / 2 - 1));
    const variable = entries.filter((_, index) => node.args[index + 1].owner);
    if (variable.length > 0)
      return range(node.width).map(
        (index) => this.tree(variable.map((entry) => this.gate(entry[index], decoded))) ?? this.wire(decoded),
      );
    this.hiddenLuts += node.width * Math.max(0, Math.ceil(1.3 * leaves) - levels);
    return range(node.width).map(() =>
      levels === 0
        ? this.add("gate", linksFrom(selector, "lut"))
        : range(levels - 1).reduce(
            (from) => this.add("lut", [{ from, step: "lut" }]),
            this.add("lut", linksFrom(selector, "lut")),
          ),
    );
  }

  /** An enable that comes straight from a port is the user's to time. */
  private endAtEnable(enable: Signal): void {
    const [bit] = this.bitsOf(enable);
    if (bit && bit.driver.node.op.kind !== "input") this.ends.push(this.add("hard", [{ from: bit, step: "enable" }]));
  }

  private cellOutput(tap: Signal): Level[] {
    const { instance, fromInput } = pathsToTap(tap);
    const cell = instance.op.kind === "instance" ? instance.op.module : undefined;
    // A loop's slowest path may start or end at its own registers.
    const hasLoop = cell?.clocked && !cell.memory;
    const read = instance.args.flatMap((arg, index) => (fromInput[index] < 0 && !hasLoop ? [] : this.bitsOf(arg)));
    if (hasLoop) read.push(this.add("hard", []));
    if (!cell?.memory) return this.hardBlock(linksFrom(read, "cell"), tap.width);
    return this.hardBlock(linksFrom(read.length > 0 ? read : [this.add("hard", [])], "ram"), tap.width);
  }

  /** A block RAM's register is slow to show its word. So is the first behind a multiplier, as the DSP's adder follows it. */
  private launchOf(node: Signal): Link[] {
    const isProduct = this.module.target.dsp?.adder && this.isProduct(node);
    const step = this.ramOutputs.has(node) ? "ram" : isProduct ? "multiplierAdder" : undefined;
    return step ? [{ from: this.add("hard", []), step }] : [];
  }

  /** The bits of a node that is more than plain gates on a device. */
  private onFabric(node: Signal): Level[] | undefined {
    const { op, width } = node;
    const arg = (index: number): readonly Level[] => this.bitsOf(node.args[index]);
    if (isWiring(node)) return this.words.gatesFor(node).map((bit) => this.wire(bit));
    switch (op.kind) {
      case "input":
      case "register":
        return this.hardBlock(this.launchOf(node), width);
      case "instance":
        return [];
      case "tap":
        return this.cellOutput(node);
      case "reduce":
        return [this.tree(arg(0))];
      case "equal": {
        const others = arg(1);
        return [this.tree(arg(0).map((bit, index) => this.gate(bit, others[index])))];
      }
      case "mux": {
        const data = this.dataArms.get(node);
        if (data) this.endAtEnable(node.args[0]);
        return data && this.bitsOf(data).map((bit) => this.wire(bit));
      }
      case "table":
        return this.table(node, op.keys.length);
      case "add":
      case "subtract":
      case "less":
        return this.addition(node);
      case "multiply": {
        const isAlone = this.awaited.has(node) || this.dsps.hasInnerRegister(node);
        return this.hardBlock(linksFrom([...arg(0), ...arg(1)], isAlone ? "multiplierAlone" : "multiplier"), width);
      }
      default:
        return undefined;
    }
  }
}
