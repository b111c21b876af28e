// Has Yosys reduce Verilog to simple gates, and reads them from its BLIF.

import { chunks, range } from "../../math/lists.js";
import { ToolError } from "../../tools/process.js";
import { runYosys } from "../../tools/yosys.js";
import type { BlifCell, FlatBlif } from "./blif.js";
import { busOf, flattenedBlif } from "./blif.js";
import { FALSE_NET, GATE, type GateNetlist, type Memory, TRUE_NET } from "./gates.js";
import { OPERATOR_CELLS, operatorBits } from "./operator-cells.js";

const KINDS: Record<string, number> = {
  $_AND_: GATE.AND,
  $_OR_: GATE.OR,
  $_XOR_: GATE.XOR,
  $_NOT_: GATE.NOT,
  $_MUX_: GATE.MUX,
};

/** Flip-flops with a reset, a set and a reset, or a load. P and N are the pins' polarities, and 0 or 1 a reset's value. */
const ASYNCHRONOUS = /^\$_(DFF|DFFSR|ALDFF)_P([PN])([PN01]?)_$/;

/** Yosys would take a bit beyond the word for a don't-care, where it is X. */
const PART_SELECT = "$shiftx";

export interface ReadSettings {
  /** The module whose instances are wanted. */
  watchedModule?: string;
  /** A native Yosys, instead of the bundled one. */
  program?: string;
  seconds?: number;
  /** Leaves RAMs as memories, instead of making flip-flops of them. */
  keepMemories?: boolean;
  /** Builds `+`, `-`, `*`, `<` and the shifts as `word-gates.ts` does, and not as Yosys would. */
  plainOperators?: boolean;
}

/** Nothing here optimises, so the gates are those of the text. */
function gateScript(files: readonly string[], top: string, { keepMemories, plainOperators }: ReadSettings): string {
  const spared = [PART_SELECT, ...(plainOperators ? OPERATOR_CELLS : [])];
  return [
    `read_verilog ${files.join(" ")}`,
    `hierarchy -check -top ${top}`,
    // The steps of `proc`, but a branch that gives X is kept, and not taken for a don't-care.
    "proc_clean; proc_rmdead; proc_prune; proc_init; proc_arst",
    `proc_mux${keepMemories || plainOperators ? " -ifx" : ""}`,
    "proc_dlatch; proc_dff; proc_memwr; proc_clean",
    "memory_collect",
    keepMemories ? "memory_map -rom-only" : "memory_map",
    // A selection would also spare the cells that techmap itself makes on the way, so these get a type that it does not know.
    ...spared.map((type) => `chtype -map ${type} spared${type}`),
    "techmap",
    ...spared.map((type) => `chtype -map spared${type} ${type}`),
    "dffunmap",
    `write_blif -icells -conn -impltf -param -top ${top} gates.blif`,
  ].join("\n");
}

/** Sorts by level, and within a level by kind, so that the evaluator's branches are predictable. */
function inEvaluationOrder(gates: number[][], netCount: number): Int32Array {
  const isDriven = new Uint8Array(netCount);
  for (const gate of gates) isDriven[gate[1]] = 1;
  const readers = Array.from({ length: netCount }, (): number[] => []);
  const unsettled = gates.map(
    (gate, index) =>
      gate.slice(2, gate[0] === GATE.READ ? 3 : 5).filter((net) => isDriven[net] && readers[net].push(index)).length,
  );
  const order: number[] = [];
  let level = [...gates.keys()].filter((index) => unsettled[index] === 0);
  while (level.length > 0) {
    for (const index of level.sort((a, b) => gates[a][0] - gates[b][0])) order.push(index);
    level = level.flatMap((index) => readers[gates[index][1]].filter((reader) => --unsettled[reader] === 0));
  }
  if (order.length < gates.length) throw new ToolError("the design has a combinational loop");
  return Int32Array.from(order.flatMap((index) => gates[index]));
}

function refuseCell(type: string): never {
  throw new ToolError(`only gates, and state on the rising edge of clk, can be read; not this ${type}`);
}

function registersIn({ cells }: FlatBlif): GateNetlist["registers"] {
  const registers: GateNetlist["registers"] = Object.create(null);
  const flipFlops = cells.filter(({ output }) => output).sort((a, b) => (a.depth ?? 0) - (b.depth ?? 0));
  for (const { output = "", pins, nets } of flipFlops) {
    const [name, bit = 0] = output.split(/[[\]]/);
    registers[name] ??= [];
    registers[name][Number(bit)] ??= nets[pins.indexOf("Q")];
  }
  return registers;
}

class GateReader {
  private readonly gates: number[][] = [];
  private readonly flipFlops: number[] = [];
  private readonly asynchronous: number[] = [];
  private readonly memories: Memory[] = [];
  private readonly clock?: number;
  private netCount: number;

  constructor(private readonly blif: FlatBlif) {
    this.netCount = blif.netCount;
    this.clock = blif.inputs.clk?.[0];
  }

  read(): GateNetlist {
    for (const cell of this.blif.cells) {
      const { type, pins, nets } = cell;
      const pin = (name: string): number => nets[pins.indexOf(name)] ?? FALSE_NET;
      if (type in KINDS) this.gates.push([KINDS[type], pin("Y"), pin("A"), pin("B"), pin("S")]);
      else if (type === "$_DFF_P_" && pin("C") === this.clock) this.flipFlops.push(pin("D"), pin("Q"));
      else if (ASYNCHRONOUS.test(type) && pin("C") === this.clock) this.addAsynchronous(type, pin);
      else if (OPERATOR_CELLS.includes(type)) this.addOperator(cell);
      else if (type === PART_SELECT) this.addPartSelect(cell);
      else if (type === "$mem_v2") this.addMemory(cell);
      else if (type !== "$scopeinfo") refuseCell(type);
    }
    const { gates, flipFlops, memories, netCount } = this;
    return {
      netCount,
      gates: inEvaluationOrder(gates, netCount),
      flipFlops: Int32Array.from(flipFlops),
      asynchronous: Int32Array.from(this.asynchronous),
      memories,
      inputs: this.blif.inputs,
      outputs: this.blif.outputs,
      registers: registersIn(this.blif),
      instances: this.blif.instances,
    };
  }

  private addOperator(cell: BlifCell): void {
    const gate = (kind: number, a: number, b = FALSE_NET, select = FALSE_NET): number => {
      this.gates.push([kind, this.netCount, a, b, select]);
      return this.netCount++;
    };
    const result = operatorBits(cell, {
      zero: FALSE_NET,
      one: TRUE_NET,
      not: (a) => gate(GATE.NOT, a),
      and: (a, b) => gate(GATE.AND, a, b),
      or: (a, b) => gate(GATE.OR, a, b),
      xor: (a, b) => gate(GATE.XOR, a, b),
      mux: (select, ifOne, ifZero) => gate(GATE.MUX, ifZero, ifOne, select),
    });
    for (const [index, net] of busOf(cell, "Y").entries())
      this.gates.push([GATE.OR, net, result[index] ?? FALSE_NET, FALSE_NET, FALSE_NET]);
  }

  private addPartSelect(cell: BlifCell): void {
    const [word, index] = [busOf(cell, "A"), busOf(cell, "B")];
    const isSigned = cell.parameters.get("B_SIGNED")?.includes("1");
    const built = new Map<string, number>();
    // The bit at `place` plus the index's lowest `bits`.
    const bitAt = (bits: number, place: number): number => {
      const isSign = isSigned && bits === index.length;
      if (!isSign && (place >= word.length || place + 2 ** bits <= 0)) return this.netCount++;
      if (bits === 0) return word[place];
      const [select, key] = [index[bits - 1], `${bits} ${place}`];
      const choice = (bit: number): number => bitAt(bits - 1, place + (isSign ? -bit : bit) * 2 ** (bits - 1));
      if (select === FALSE_NET || select === TRUE_NET) return choice(Number(select === TRUE_NET));
      if (!built.has(key)) {
        const [ifZero, ifOne] = [choice(0), choice(1)];
        if (ifZero !== ifOne) this.gates.push([GATE.MUX, this.netCount++, ifZero, ifOne, select]);
        built.set(key, ifZero === ifOne ? ifZero : this.netCount - 1);
      }
      return built.get(key) as number;
    };
    for (const [place, net] of busOf(cell, "Y").entries())
      this.gates.push([GATE.OR, net, bitAt(index.length, place), FALSE_NET, FALSE_NET]);
  }

  /** A plain flip-flop, with multiplexers that override both what it takes and what it shows. */
  private addAsynchronous(type: string, pin: (name: string) => number): void {
    const [, kind, first, second] = ASYNCHRONOUS.exec(type) ?? [];
    const overrides: [pin: string, polarity: string, value: number][] =
      kind === "DFFSR"
        ? [
            ["S", first, TRUE_NET],
            ["R", second, FALSE_NET],
          ]
        : [kind === "DFF" ? ["R", first, second === "1" ? TRUE_NET : FALSE_NET] : ["L", first, pin("AD")]];
    const fresh = (): number => this.netCount++;
    const overridden = (start: number, end: number): number =>
      overrides.reduce((net, [name, polarity, value], index) => {
        const next = index === overrides.length - 1 ? end : fresh();
        this.gates.push([GATE.MUX, next, ...(polarity === "P" ? [net, value] : [value, net]), pin(name)]);
        return next;
      }, start);
    const stored = fresh();
    this.flipFlops.push(overridden(pin("D"), fresh()), stored);
    this.asynchronous.push(stored, overridden(stored, pin("Q")));
  }

  private addMemory(cell: BlifCell): void {
    const { parameters } = cell;
    const [size, width, offset, addressBits] = ["SIZE", "WIDTH", "OFFSET", "ABITS"].map((key) =>
      Number.parseInt(parameters.get(key) ?? "0", 2),
    );
    const bus = (name: string, bits: number): number[][] => chunks(busOf(cell, name), bits);
    const isOnClk =
      bus("WR_CLK", 1).every(([net]) => net === this.clock) && !parameters.get("WR_CLK_POLARITY")?.includes("0");
    if (!isOnClk || parameters.get("RD_CLK_ENABLE")?.includes("1")) refuseCell("memory");

    const reads = bus("RD_ADDR", addressBits).map((address, port) => ({ address, data: bus("RD_DATA", width)[port] }));
    const writes = bus("WR_ADDR", addressBits).map((address, port) => ({
      address,
      data: bus("WR_DATA", width)[port],
      enable: bus("WR_EN", width)[port],
    }));
    const index = this.memories.push({ size, width, offset, reads, writes }) - 1;
    reads.forEach(({ address, data }, port) => {
      // A chain of ORs makes the read wait for every bit of its address.
      const steps = range(address.length + 1).map(() => this.netCount++);
      for (const [step, net] of address.entries())
        this.gates.push([GATE.OR, steps[step], net, steps[step - 1] ?? FALSE_NET, FALSE_NET]);
      this.gates.push([GATE.READ, steps[address.length], steps[address.length - 1], index, port]);
      for (const net of data) this.gates.push([GATE.READ_BIT, net, steps[address.length], FALSE_NET, FALSE_NET]);
    });
  }
}

export async function readGates(sources: readonly string[], top: string, settings: ReadSettings): Promise<GateNetlist> {
  const { program, seconds } = settings;
  const files = Object.fromEntries(sources.map((text, index) => [`design${index}.v`, text]));
  const script = gateScript(Object.keys(files), top, settings);
  const result = await runYosys({ script, files, outputs: ["gates.blif"] }, program, seconds);
  // Yosys would cut or pad a port of the wrong width.
  const resized = [...result.log.matchAll(/Resizing cell port (\S+)\.u_\w+\.(\S+) from (\d+) bits to (\d+) bits/g)];
  const [, , port, wanted, found] = resized.find(([, parent]) => parent.includes("__") && parent.startsWith(top)) ?? [];
  if (port) throw new ToolError(`the design's ports are not the core's: ${port} has ${found} bits, not ${wanted}`);
  return new GateReader(flattenedBlif(result.files["gates.blif"], top, settings.watchedModule)).read();
}
