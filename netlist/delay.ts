// The delay model, in FO4 inverter delays. It describes static CMOS in general, not one cell library.
import type { Module } from "./module.js";
import type { Signal } from "./signal.js";

const GATE_DELAY = 0.9;
const XOR_DELAY = 1.8;
const MUX_DELAY = 1.8;
const MEMORY_DELAY = 8;
const DELAY_PER_DOUBLED_LOAD = 0.45;
// The next three describe an FPGA's carry chains and multiplier blocks; for an ASIC the operators are lowered first.
const CARRY_CHAIN_ENTRY = 4;
const CARRY_CHAIN_PER_BIT = 1 / 6;
const MULTIPLIER_DELAY = 18;
/** With a sign bit, a tile's operands fit the 18 x 18 multiplier that FPGAs have in common. */
export const MULTIPLIER_TILE = 17;

/** What driving `fanOut` gate inputs adds, buffers included. */
export function loadDelay(fanOut: number): number {
  return fanOut <= 1 ? 0 : DELAY_PER_DOUBLED_LOAD * Math.log2(fanOut);
}

function carryChainDelay(width: number): number {
  return CARRY_CHAIN_ENTRY + CARRY_CHAIN_PER_BIT * width;
}

/** A node's own delay. Inverters are free, since a mapper absorbs them. */
export function nodeDelay({ op, args, width }: Signal): number {
  switch (op.kind) {
    case "and":
    case "or":
      return GATE_DELAY;
    case "xor":
      return XOR_DELAY;
    case "mux":
      return MUX_DELAY;
    case "reduce":
      return Math.ceil(Math.log2(args[0].width)) * (op.gate === "xor" ? XOR_DELAY : GATE_DELAY);
    case "equal":
      return Math.ceil(Math.log2(args[0].width)) * GATE_DELAY + (args[1].value === undefined ? XOR_DELAY : 0);
    case "less":
    case "add":
    case "subtract":
      return carryChainDelay(args[0].width);
    case "multiply": {
      const [rows, columns] = args.map((arg) => Math.ceil((arg.width - Number(op.signed)) / MULTIPLIER_TILE) || 1);
      return MULTIPLIER_DELAY + Math.ceil(Math.log2(rows * columns)) * carryChainDelay(width);
    }
    case "shift":
      return MUX_DELAY * args[1].width;
    case "table":
      return MUX_DELAY * Math.min(args[0].width, Math.log2(op.keys.length + 1) + 1);
    default:
      return 0;
  }
}

/** The longest paths to each output of a module; -Infinity where there is none. */
export interface Paths {
  readonly fromInput: number[][];
  readonly fromRegisters: number[];
}

const NO_PATH = Number.NEGATIVE_INFINITY;
const knownPaths = new WeakMap<Module, Paths>();

function memoryPaths({ inputs, outputs, memory }: Module): Paths {
  const isAddress = (input: number, output: number): boolean =>
    !memory?.registeredRead && inputs[input].name === outputs[output].name.replace("data", "address");
  return {
    fromInput: outputs.map((_, output) =>
      inputs.map((_, input) => (isAddress(input, output) ? MEMORY_DELAY : NO_PATH)),
    ),
    fromRegisters: outputs.map(() => MEMORY_DELAY),
  };
}

function logicPaths(module: Module): Paths {
  const longestFrom = (source: Signal | undefined): number[] => {
    const time = new Float64Array(module.nodeCount);
    const timeOf = (signal: Signal): number => (signal.owner ? time[signal.id] : NO_PATH);
    const launch = source ? NO_PATH : 0;
    for (const node of module.nodes) time[node.id] = node === source ? 0 : settle(node, timeOf, launch, NO_PATH);
    return module.outputs.map(({ signal }) => timeOf(signal));
  };
  const columns = module.inputs.map(({ signal }) => longestFrom(signal));
  return {
    fromInput: module.outputs.map((_, output) => columns.map((column) => column[output])),
    fromRegisters: longestFrom(undefined),
  };
}

function pathsOf(module: Module): Paths {
  let paths = knownPaths.get(module);
  if (!paths) {
    paths = module.memory ? memoryPaths(module) : logicPaths(module);
    knownPaths.set(module, paths);
  }
  return paths;
}

/** The instance behind a tap, and the paths through it to that tap. */
export function pathsToTap(tap: Signal): { instance: Signal; fromInput: number[]; fromRegisters: number } {
  const [instance] = tap.args;
  if (tap.op.kind !== "tap" || instance.op.kind !== "instance") throw new TypeError(`${tap} is no tap`);
  const { fromInput, fromRegisters } = pathsOf(instance.op.module);
  return { instance, fromInput: fromInput[tap.op.output], fromRegisters: fromRegisters[tap.op.output] };
}

/** When `node` settles, given when its arguments do, when registers change, and when inputs do. */
export function settle(node: Signal, timeOf: (arg: Signal) => number, registers = 0, inputs = 0): number {
  if (node.op.kind === "register") return registers;
  if (node.op.kind === "tap") {
    const { instance, fromInput, fromRegisters } = pathsToTap(node);
    return fromInput.reduce(
      (latest, delay, index) => (delay < 0 ? latest : Math.max(latest, timeOf(instance.args[index]) + delay)),
      Math.max(registers + fromRegisters, inputs),
    );
  }
  if (node.op.kind === "instance") return inputs;
  let latest = inputs;
  for (const arg of node.args) latest = Math.max(latest, timeOf(arg));
  return latest + nodeDelay(node);
}

const arrival = (signal: Signal): number => signal.arrival;

export function arrivalOf(node: Signal): number {
  return settle(node, arrival);
}
