// Reads Yosys's BLIF, and flattens its hierarchy. Yosys would take far longer, as it keeps a name for every bit.

import { groupBy } from "../../math/lists.js";
import { FALSE_NET, TRUE_NET } from "./gates.js";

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
}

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

export function flattenedBlif(text: string, top: string): FlatBlif {
  const models = modelsIn(text);
  const cells: BlifCell[] = [];
  // For each net, the one that drives it through a plain connection, or itself.
  const sources = [FALSE_NET, TRUE_NET].sort();
  const expand = (model: Model, depth: number): ((local: number) => number) => {
    const base = sources.length - 2;
    for (let local = 2; local < model.numbers.size; local++) sources.push(base + local);
    const netOf = (local: number): number => (local < 2 ? local : base + local);
    for (const [from, to] of model.connections) sources[netOf(to)] = netOf(from);
    for (const cell of model.cells) {
      const inner = models.get(cell.type);
      if (!inner) {
        cells.push({ ...cell, nets: cell.nets.map(netOf), depth });
        continue;
      }
      const [innerNetOf, outputs] = [expand(inner, depth + 1), new Set(inner.ports[".outputs"])];
      cell.pins.forEach((pin, index) => {
        const [inside, outside] = [innerNetOf(inner.numberOf(pin)), netOf(cell.nets[index])];
        if (!outputs.has(pin)) sources[inside] = outside;
        else if (outside > 1) sources[outside] = inside;
      });
    }
    return netOf;
  };
  const model = models.get(top) ?? new Model();
  const topNetOf = expand(model, 0);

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
  return { cells, netCount, inputs, outputs };
}
