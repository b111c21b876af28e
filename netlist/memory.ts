import { widthFor } from "../math/bits.js";
import { range } from "../math/lists.js";
import type { MemoryShape, Module, Signal, Signals } from "./graph.js";
import { defineModule, instantiate } from "./module.js";
import { HIGH } from "./signal.js";
import { zeros } from "./wiring.js";

/** A memory's size, and what its ports are connected to. */
export interface MemoryPorts {
  depth: number;
  /** Addresses are `addressWidth(depth)` bits wide. */
  write: { enable: Signal; address: Signal; data: Signal };
  /** A read's `enable` applies only to registered reads, whose data holds while it is 0. */
  reads: readonly { address: Signal; enable?: Signal }[];
  /** Data comes a clock after the address (block RAM), not in the same clock (distributed RAM). */
  registeredRead?: boolean;
}

/** The address bits of a memory of `depth` words. */
export function addressWidth(depth: number): number {
  return widthFor(depth - 1);
}

function memoryModule(name: string, shape: MemoryShape): Module {
  const address = addressWidth(shape.depth);
  const inputs: Record<string, number> = { write_enable: 1, write_address: address, write_data: shape.width };
  for (const port of range(shape.readPorts)) {
    inputs[`read${port}_address`] = address;
    if (shape.registeredRead) inputs[`read${port}_enable`] = 1;
  }
  const outline = defineModule(name, inputs, () =>
    Object.fromEntries(range(shape.readPorts).map((port) => [`read${port}_data`, zeros(shape.width)])),
  );
  return { ...outline, clocked: true, memory: shape };
}

/**
 * Places a RAM with one write port, as a module of its own, and returns the data of each read port.
 * A read in the clock of a write to the same address gives the old word. Reset does not clear it.
 */
export function memory(name: string, { depth, write, reads, registeredRead = false }: MemoryPorts): Signal[] {
  const module = memoryModule(name, { width: write.data.width, depth, readPorts: reads.length, registeredRead });
  const connections: Signals = { write_enable: write.enable, write_address: write.address, write_data: write.data };
  reads.forEach((read, port) => {
    connections[`read${port}_address`] = read.address;
    if (registeredRead) connections[`read${port}_enable`] = read.enable ?? HIGH;
  });
  return Object.values(instantiate(module, connections));
}
