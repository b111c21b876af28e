// When signals settle, by the delays of the target that they are built for.

import type { Target } from "../targets/target.js";
import type { Module, Signal } from "./graph.js";

/** What driving `fanOut` gate inputs adds, buffers included. */
export function loadDelay({ delays }: Target, fanOut: number): number {
  return fanOut <= 1 ? 0 : delays.perDoubledLoad * Math.log2(fanOut);
}

function carryChainDelay({ delays }: Target, width: number): number {
  return delays.carryChainEntry + delays.carryChainPerBit * width;
}

/** How many hard multipliers a product takes along each operand. All but the top one lose a bit to their sign. */
function tileCounts({ dsp }: Target, [a, b]: readonly Signal[], signed: boolean): [number, number] {
  if (!dsp) return [1, 1];
  const count = ({ width }: Signal, size: number): number => Math.ceil((width - Number(signed)) / (size - 1)) || 1;
  return [count(a, dsp.a), count(b, dsp.b)];
}

/** A node's own delay. Inverters are free, since a mapper absorbs them. */
export function nodeDelay({ op, args, width, owner }: Signal): number {
  if (!owner) return 0;
  const { target } = owner;
  const { gate, xor, mux, multiplier } = target.delays;
  switch (op.kind) {
    case "and":
    case "or":
      return gate;
    case "xor":
      return xor;
    case "mux":
      return mux;
    case "reduce":
      return Math.ceil(Math.log2(args[0].width)) * (op.gate === "xor" ? xor : gate);
    case "equal":
      return Math.ceil(Math.log2(args[0].width)) * gate + (args[1].value === undefined ? xor : 0);
    case "less":
    case "add":
    case "subtract":
    case "compound":
      return carryChainDelay(target, args[0].width);
    case "multiply": {
      if (!target.dsp) return Math.log2(2 * args[1].width) * carryChainDelay(target, args[0].width);
      const [rows, columns] = tileCounts(target, args, op.signed);
      return multiplier + Math.ceil(Math.log2(rows * columns)) * carryChainDelay(target, width);
    }
    case "sum": {
      const products = args.length > op.terms.length ? multiplier : 0;
      return products + 2 * xor * Math.log2(op.terms.length) + carryChainDelay(target, width);
    }
    case "shift":
      return mux * args[1].width;
    case "table":
      return mux * Math.min(args[0].width, Math.log2(op.keys.length + 1) + 1);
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

function memoryPaths({ inputs, outputs, memory, target }: Module): Paths {
  const isAddress = (input: number, output: number): boolean =>
    !memory?.registeredRead && inputs[input].name === outputs[output].name.replace("data", "address");
  return {
    fromInput: outputs.map((_, output) =>
      inputs.map((_, input) => (isAddress(input, output) ? target.delays.memory : NO_PATH)),
    ),
    fromRegisters: outputs.map(() => target.delays.memory),
  };
}

function logicPaths(module: Module): Paths {
  const time = new Float64Array(module.nodeCount);
  const timeOf = (signal: Signal): number => (signal.owner ? time[signal.id] : NO_PATH);
  const longestFrom = (source: Signal | undefined): number[] => {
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
  for (let index = 0; index < node.args.length; index++) latest = Math.max(latest, timeOf(node.args[index]));
  return latest === NO_PATH ? NO_PATH : latest + nodeDelay(node);
}

const arrival = (signal: Signal): number => signal.arrival;

export function arrivalOf(node: Signal): number {
  return settle(node, arrival);
}
