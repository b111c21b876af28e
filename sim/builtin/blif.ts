// Reads Yosys's BLIF, and flattens its hierarchy. Yosys would take far longer, as it keeps a name for every bit.

import { groupBy } from "../../math/lists.js";
import { ToolError } from "../../tools/tool-error.js";
import { FALSE_NET, type Instance, TRUE_NET } from "./gates.js";

export interface BlifCell {
  type: string;
  /** The pins' names, such as `A` or `RD_DATA[3]`, and the net on each. */
  pins: readonly string[];
  nets: number[];
  parameters: ReadonlyMap<string, string>;
  /** For a flip-flop: the name of its output in its own module, and how deep that module lies. */
  output?: string;
  depth?: number;
}

/** The nets on a pin of several bits, lowest first. */
export function busOf({ pins, nets }: BlifCell, name: string): number[] {
  return nets.filter((_, index) => pins[index] === name || pins[index].startsWith(`${name}[`));
}

export interface FlatBlif {
  cells: BlifCell[];
  netCount: number;
  /** Each port's nets, lowest bit first. */
  inputs: Record<string, number[]>;
  outputs: Record<string, number[]>;
  /** Those of the module `watched`. */
  instances: Instance[];
}

const OUTPUT_PIN = /^(Y|Q|RD_DATA)(\[|$)/;

/** One module, with its nets numbered from 0. */
class Model {
  readonly numbers = new Map([
    ["$false", FALSE_NET],
    ["$true", TRUE_NET],
  ]);
  readonly cells: (BlifCell & { parameters: Map<string, string> })[] = [];
  readonly connections: [from: number, to: number][] = [];
  readonly ports: Record<string, string[]> = { ".inputs": [], ".outputs": [] };

  read([keyword, ...words]: string[]): void {
    if (keyword in this.ports) this.ports[keyword] = this.ports[keyword].concat(words);
    else if (keyword === ".conn") this.connections.push([this.numberOf(words[0]), this.numberOf(words[1])]);
    else if (keyword === ".param") this.cells.at(-1)?.parameters.set(words[0], words[1]);
    else if (keyword === ".subckt") {
      const [type, ...links] = words;
      const pins = links.map((link) => link.slice(0, link.indexOf("=")));
      const nets = links.map((link) => this.numberOf(link.slice(link.indexOf("=") + 1)));
      this.cells.push({ type, pins, nets, parameters: new Map(), output: links[pins.indexOf("Q")]?.slice(2) });
    }
  }

  numberOf(name: string): number {
    // Each X is a net of its own, so that two never cancel.
    if (name === "$undef") return this.numberOf(`$undef${this.numbers.size}`);
    const number = this.numbers.get(name) ?? this.numbers.size;
    this.numbers.set(name, number);
    return number;
  }
}

function modelsIn(text: string): Map<string, Model> {
  const models = new Map<string, Model>();
  let model: Model | undefined;
  for (const line of text.split("\n")) {
    const words = line.trim().split(" ");
    if (words[0] === ".model") {
      model = new Model();
      models.set(words[1], model);
    } else if (words[0] === ".blackbox") models.delete([...models.keys()].at(-1) ?? "");
    else model?.read(words);
  }
  for (const each of models.values()) for (const port of Object.values(each.ports).flat()) each.numberOf(port);
  return models;
}

export function flattenedBlif(text: string, top: string, watched?: string): FlatBlif {
  const models = modelsIn(text);
  const [cells, placed]: BlifCell[][] = [[], []];
  // For each net, the one that drives it through a plain connection, or itself.
  const sources = [FALSE_NET, TRUE_NET].sort();
  const driven = new Set<number>();
  // The nets that have several drivers, with their names. One that nothing reads, as a loop's counter, does no harm.
  const contested = new Map<number, () => string>();
  const expand = (type: string, depth: number): ((local: number) => number) => {
    const model = models.get(type) ?? new Model();
    const base = sources.length - 2;
    for (let local = 2; local < model.numbers.size; local++) sources.push(base + local);
    const netOf = (local: number): number => (local < 2 ? local : base + local);
    const drive = (local: number, source?: number): void => {
      const net = netOf(local);
      if (local < 2 || source === sources[net]) return;
      if (driven.has(net)) contested.set(net, () => `${[...model.numbers.keys()][local]} in ${type}`);
      driven.add(net);
      sources[net] = source ?? sources[net];
    };
    const ownOutputs = new Set(model.ports[".outputs"]);
    for (const port of model.ports[".inputs"]) if (!ownOutputs.has(port)) drive(model.numberOf(port));
    for (const [from, to] of model.connections) drive(to, netOf(from));
    for (const cell of model.cells) {
      const inner = models.get(cell.type);
      if (!inner) {
        for (const [index, pin] of cell.pins.entries()) if (OUTPUT_PIN.test(pin)) drive(cell.nets[index]);
        cells.push({ ...cell, nets: cell.nets.map(netOf), depth });
        continue;
      }
      if (cell.type === watched) placed.push({ ...cell, nets: cell.nets.map(netOf) });
      const [innerNetOf, outputs] = [expand(cell.type, depth + 1), new Set(inner.ports[".outputs"])];
      cell.pins.forEach((pin, index) => {
        const [inside, outside] = [innerNetOf(inner.numberOf(pin)), netOf(cell.nets[index])];
        if (!outputs.has(pin)) sources[inside] = outside;
        else drive(cell.nets[index], inside);
      });
    }
    return netOf;
  };
  const model = models.get(top) ?? new Model();
  const topNetOf = expand(top, 0);
  const checkRead = (net: number): void => {
    for (let [source, hops] = [net, 0]; hops < sources.length; [source, hops] = [sources[source], hops + 1]) {
      const nameOf = contested.get(source);
      if (nameOf) throw new ToolError(`the net ${nameOf()} has more than one driver`);
      if (sources[source] === source) return;
    }
  };
  if (contested.size > 0) {
    for (const port of model.ports[".outputs"]) checkRead(topNetOf(model.numberOf(port)));
    for (const { pins, nets } of cells) nets.filter((_, index) => !OUTPUT_PIN.test(pins[index])).forEach(checkRead);
  }

  // Only the nets that are no mere connections get a number, so that the evaluator's state is small.
  const numbers = new Int32Array(sources.length).fill(-1);
  [numbers[FALSE_NET], numbers[TRUE_NET]] = [FALSE_NET, TRUE_NET];
  let netCount = 2;
  const resolved = (net: number): number => {
    let source = net;
    for (let hops = 0; numbers[source] < 0 && sources[source] !== source && hops < sources.length; hops++)
      source = sources[source];
    if (numbers[source] < 0) numbers[source] = netCount++;
    numbers[net] = numbers[source];
    return numbers[net];
  };
  const [inputs, outputs] = Object.values(model.ports).map((bits) => {
    const ports = [...groupBy(bits, (bit) => bit.replace(/\[\d+\]$/, ""))];
    return Object.fromEntries(
      ports.map(([name, own]) => [name, own.map((bit) => resolved(topNetOf(model.numberOf(bit))))]),
    );
  });
  for (const cell of cells) cell.nets = cell.nets.map(resolved);
  const instances = placed.map(({ pins, nets }) =>
    Object.fromEntries(pins.map((pin, at) => [pin, resolved(nets[at])])),
  );
  return { cells, netCount, inputs, outputs, instances };
}
