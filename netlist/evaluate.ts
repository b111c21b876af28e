// The meaning of the IR, as a plain two-state interpreter.

import { bitField, mask } from "../math/bits.js";
import { flatten } from "./flatten.js";
import type { MemoryShape, Module, Signal } from "./graph.js";
import { applyGate, applyReduction } from "./logic.js";
import { applyOperator } from "./operators.js";
import { termsOf, termValue } from "./sums.js";

type Values = Record<string, bigint>;

/** Runs a module clock by clock. It starts as after reset, with data registers and memories at zero. */
export class Evaluator {
  /** Whether the last clock changed a register or a memory's output, or wrote a memory. */
  hasMoved = false;
  private readonly module: Module;
  private readonly values: bigint[];
  /** By node: those that read it, and whether it must be computed again. Most of a machine rests in most clocks. */
  private readonly readers: number[][];
  private readonly isStale: Uint8Array;
  private readonly registers: Signal[];
  private readonly memories = new Map<Signal, { shape: MemoryShape; words: Map<bigint, bigint>; read: bigint[] }>();

  constructor(module: Module) {
    this.module = flatten(module);
    this.values = new Array<bigint>(this.module.nodeCount).fill(0n);
    this.readers = this.values.map(() => []);
    this.isStale = new Uint8Array(this.module.nodeCount).fill(1);
    this.registers = this.module.nodes.filter((node) => node.op.kind === "register");
    for (const node of this.module.nodes) {
      for (const arg of node.args) if (arg.value === undefined) this.readers[arg.id].push(node.id);
      const shape = node.op.kind === "instance" && node.op.module.memory;
      if (shape) this.memories.set(node, { shape, words: new Map(), read: [] });
    }
    this.reset();
  }

  reset(): void {
    for (const { id, op } of this.registers) if (op.kind === "register") this.write(id, op.reset ?? this.values[id]);
  }

  /** Applies the inputs (0 where left out), and returns the outputs as they are just before the clock's edge. */
  step(inputs: Partial<Values> = {}): Values {
    for (const { name, signal } of this.module.inputs)
      this.write(signal.id, BigInt.asUintN(signal.width, inputs[name] ?? 0n));
    for (const node of this.module.nodes) {
      if (!this.isStale[node.id]) continue;
      // What a memory gives can change while its ports do not.
      this.isStale[node.id] = Number(node.op.kind === "tap");
      this.write(node.id, this.compute(node));
    }
    const outputs = Object.fromEntries(this.module.outputs.map(({ name, signal }) => [name, this.read(signal)]));
    this.hasMoved = false;
    this.clockMemories();
    const next = this.registers.map((register) =>
      this.read(register.enable && !this.read(register.enable) ? register : register.args[0]),
    );
    this.hasMoved ||= this.registers.some(({ id }, index) => this.values[id] !== next[index]);
    for (const [index, { id }] of this.registers.entries()) this.write(id, next[index]);
    return outputs;
  }

  private read(signal: Signal): bigint {
    return signal.value ?? this.values[signal.id];
  }

  private write(id: number, value: bigint): void {
    if (this.values[id] === value) return;
    this.values[id] = value;
    for (const reader of this.readers[id]) this.isStale[reader] = 1;
  }

  private clockMemories(): void {
    for (const [instance, { shape, words, read }] of this.memories) {
      const [write, address, data, ...ports] = instance.args.map((arg) => this.read(arg));
      for (let port = 0; shape.registeredRead && port < shape.readPorts; port++) {
        const word = ports[2 * port + 1] ? (words.get(ports[2 * port]) ?? 0n) : read[port];
        this.hasMoved ||= word !== read[port];
        read[port] = word;
      }
      this.hasMoved ||= write === 1n;
      if (write) words.set(address, data);
    }
  }

  private readMemory(instance: Signal, port: number): bigint {
    const memory = this.memories.get(instance);
    if (memory?.shape.registeredRead) return memory.read[port] ?? 0n;
    return memory?.words.get(this.read(instance.args[3 + port])) ?? 0n;
  }

  private compute(node: Signal): bigint {
    const { op, args, width } = node;
    switch (op.kind) {
      case "constant":
      case "input":
      case "register":
      case "instance":
        return this.read(node);
      case "wire":
        return this.read(args[0]);
      case "not":
        return this.read(args[0]) ^ mask(width);
      case "and":
      case "or":
      case "xor":
        return applyGate(op.kind, this.read(args[0]), this.read(args[1]));
      case "reduce":
        return BigInt(applyReduction(op.gate, this.read(args[0]), args[0].width));
      case "mux":
        return this.read(this.read(args[0]) ? args[1] : args[2]);
      case "slice":
        return bitField(this.read(args[0]), op.low, width);
      case "concat":
        if (args[0].width === 1 && args.every((piece) => piece === args[0])) return this.read(args[0]) * mask(width);
        return args.reduce((word, piece, index) => word | (this.read(piece) << BigInt(op.offsets[index])), 0n);
      case "table": {
        const selector = this.read(args[0]);
        return this.read(args[2 + op.keys.findIndex((key) => key.value === selector)]);
      }
      case "sum": {
        const values = termsOf(op, args).map((term) => termValue(term, (word) => this.read(word)));
        return BigInt.asUintN(
          width,
          values.reduce((sum, value) => sum + value, op.offset ?? 0n),
        );
      }
      case "compound":
        return bitField(this.read(args[0]) + this.read(args[1]) + this.read(args[2]), op.low, width);
      case "tap":
        return this.readMemory(args[0], op.output);
      default: {
        const values = args.map((arg) => this.read(arg));
        return BigInt.asUintN(width, applyOperator(op, args, values));
      }
    }
  }
}
