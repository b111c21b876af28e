// A memory as a module of its own, in a pattern that FPGA tools infer as RAM.

import { chunks, range } from "../../math/lists.js";
import type { MemoryShape, Module } from "../../netlist/graph.js";
import { Nets } from "./nets.js";
import type { Expression, Item, Net, Place, RtlModule, Statement } from "./tree.js";
import { concatOf, wholeOf } from "./tree.js";

export function memoryBody(
  module: Module,
  { width, depth, registeredRead }: MemoryShape,
  topName: string,
  widestBank: number,
): Pick<RtlModule, "ports" | "paragraphs"> {
  const nets = new Nets(topName);
  const clock = nets.addNamed("clk", 1);
  const [inputs, outputs] = [module.inputs, module.outputs].map((ports) =>
    ports.map(({ name, signal }) => nets.add(name, signal.width)),
  );
  for (const net of outputs) net.isVariable = registeredRead;
  const banks = chunks(range(width), widestBank).map(({ 0: low, length }, index) => ({
    low,
    net: { ...nets.add(width > widestBank ? `bank${index}` : "words", length), isVariable: true, depth },
  }));
  const wordIn = (net: Net, address: Net): Place => ({
    kind: "word",
    net,
    address: wholeOf(address),
    width: net.width,
  });
  const wordAt = (address: Net): Expression => concatOf(banks.map(({ net }) => wordIn(net, address)).reverse());
  const copied = (enable: Net, target: Place, value: Expression): Statement => ({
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
    ...banks.map(({ net, low }) =>
      copied(writeEnable, wordIn(net, writeAddress), nets.read(writeData, low, net.width)),
    ),
    ...(registeredRead ? reads.map(({ enable, net, value }) => copied(enable, wholeOf(net), value)) : []),
  ];
  const assignments = reads.map(({ net, value }): Item => ({ kind: "assignment", net, value, declares: false }));
  return {
    ports: [
      ...[clock, ...inputs].map((net) => ({ direction: "input", net }) as const),
      ...outputs.map((net) => ({ direction: "output", net }) as const),
    ],
    paragraphs: [
      banks.map(({ net }, index) => ({ kind: "declaration", net, comment: index === 0 ? comment : undefined })),
      [{ kind: "process", clock, body }],
      ...(registeredRead ? [] : [assignments]),
    ],
  };
}
