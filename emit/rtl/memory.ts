// A memory as a module of its own, in a pattern that FPGA tools infer as RAM.

import { chunks } from "../../math/lists.js";
import type { MemoryShape, Module } from "../../netlist/graph.js";
import { Nets } from "./nets.js";
import type { Item, Net, Place, RtlModule, Statement } from "./tree.js";
import { wholeOf } from "./tree.js";

export function memoryBody(
  module: Module,
  { width, depth, registeredRead }: MemoryShape,
  topName: string,
): Pick<RtlModule, "ports" | "paragraphs"> {
  const nets = new Nets(topName);
  const clock = nets.addNamed("clk", 1);
  const [inputs, outputs] = [module.inputs, module.outputs].map((ports) =>
    ports.map(({ name, signal }) => nets.add(name, signal.width)),
  );
  for (const net of outputs) net.isVariable = registeredRead;
  const words = { ...nets.add("words", width), isVariable: true, depth };
  const wordAt = (address: Net): Place => ({ kind: "word", net: words, address: wholeOf(address), width });
  const copied = (enable: Net, target: Place, value: Place): Statement => ({
    kind: "if",
    test: wholeOf(enable),
    ifOne: [{ kind: "assign", target, value }],
    ifZero: [],
  });

  const [writeEnable, writeAddress, writeData, ...readPins] = inputs;
  const reads = chunks(readPins, registeredRead ? 2 : 1).map(([address, enable], port) => ({
    value: wordAt(address),
    enable,
    net: outputs[port],
  }));
  const comment = [
    "Reset does not clear it. A macro that behaves alike may replace it.",
    registeredRead
      ? "Read data comes a clock after its address. A read in the clock of a write to the same word gives the old word."
      : "Reads are combinational. A word that is written shows from the next clock on.",
  ].join("\n");
  const body = [
    copied(writeEnable, wordAt(writeAddress), wholeOf(writeData)),
    ...(registeredRead ? reads.map(({ enable, net, value }) => copied(enable, wholeOf(net), value)) : []),
  ];
  const assignments = reads.map(({ net, value }): Item => ({ kind: "assignment", net, value, declares: false }));
  return {
    ports: [
      ...[clock, ...inputs].map((net) => ({ direction: "input", net }) as const),
      ...outputs.map((net) => ({ direction: "output", net }) as const),
    ],
    paragraphs: [
      [{ kind: "declaration", net: words, comment }],
      [{ kind: "process", clock, body }],
      ...(registeredRead ? [] : [assignments]),
    ],
  };
}
