// One level of a core's block diagram, drawn from the netlist that its Verilog is written from.

import { mask } from "../../../math/bits.js";
import { groupBy, total } from "../../../math/lists.js";
import type { Signal } from "../../../netlist/index.js";
import { withoutNumbers } from "../../../netlist/name-hints.js";
import type { Core } from "../../../unit/core.js";
import { boxesOf } from "./boxes.js";
import type { Grouping } from "./grouping.js";
import { coarsened } from "./grouping.js";
import { type Connection, type Region, rankOf, wholeOf, wiringOf } from "./region.js";
import { sizeOf, sizeText } from "./size.js";

export interface Box {
  id: string;
  kind: Grouping["kind"] | "input" | "output";
  title: string;
  purpose?: string;
  size: string;
  /** Where a pipeline's ranks are in view: the box's stage, or the one that a rank ends. */
  stage?: number;
  opens: boolean;
}

export interface Wire {
  from: string;
  to: string;
  bits: number;
  names: string[];
}

export interface Level {
  /** The boxes that were opened to get here, after the core itself. */
  trail: { id: string; title: string }[];
  purpose?: string;
  size: string;
  boxes: Box[];
  wires: Wire[];
}

const UNNAMED = "…";
const MOST_PORTS = 14;

/** An id stays the same while the options change, so that the diagram can stay open where it is. */
function identified(region: Region): Map<string, Grouping> {
  const alike = groupBy(boxesOf(region, wiringOf(region.module)), ({ kind, title }) => `${kind} ${title}`);
  return new Map([...alike].flatMap(([name, boxes]) => boxes.map((box, index) => [`${name} ${index}`, box])));
}

/** A bit that is read twice counts once. */
function bitsIn(connections: readonly Connection[]): number {
  const read = new Map<Signal, bigint>();
  for (const { signal, low, width } of connections)
    read.set(signal, (read.get(signal) ?? 0n) | (mask(width) << BigInt(low)));
  return total([...read.values()].map((bits) => bits.toString(2).replaceAll("0", "").length));
}

function portsOf(
  kind: "input" | "output",
  connections: Connection[],
  nameOf: (each: Connection) => string,
): [Box, Connection[]][] {
  const ways = [nameOf, (each: Connection): string => withoutNumbers(nameOf(each))];
  return [...coarsened(connections, kind === "input" ? 2 * MOST_PORTS : MOST_PORTS, ways, `${kind}s`)].map(
    ([title, own]) => [{ id: `${kind} ${title}`, kind, title, size: `${bitsIn(own)}`, opens: false }, own],
  );
}

function boxOf(id: string, { kind, title, purpose, nodes, inner }: Grouping, stage?: number): Box {
  const size = sizeOf(nodes);
  const isRegister = kind === "rank" || (kind === "register" && !inner);
  const text = kind === "gate" ? "" : sizeText(isRegister ? { "flip-flop": size["flip-flop"] } : size);
  return { id, kind, title, purpose, size: text, stage, opens: inner !== undefined };
}

function drawn(region: Region): Pick<Level, "boxes" | "wires"> {
  const { connections, stageOf } = wiringOf(region.module);
  const groupings = [...identified(region)];
  const idOf = new Map<Signal | string, string>();
  for (const [id, { nodes }] of groupings) for (const node of nodes) idOf.set(node, id);
  const isWhole = region.nodes.length === wholeOf(region.module).nodes.length;
  const shown = connections.filter(
    ({ driver, reader }) => idOf.get(driver) !== idOf.get(reader) || (isWhole && !idOf.has(driver)),
  );
  const inputs = portsOf(
    "input",
    shown.filter(({ driver }) => !idOf.has(driver)),
    ({ driver, name }) =>
      (driver.op.kind === "input" ? driver.name : name) ??
      `from ${driver.scope?.parent ? driver.scope.name : "outside"}`,
  );
  const outputs = portsOf(
    "output",
    shown.filter(({ reader }) => !idOf.has(reader)),
    ({ reader, name }) =>
      typeof reader === "string" ? reader : (name ?? `to ${reader.scope?.parent ? reader.scope.name : "outside"}`),
  );
  const [sources, sinks] = [inputs, outputs].map(
    (ports) => new Map(ports.flatMap(([{ id }, own]) => own.map((each) => [each, id]))),
  );
  const endsOf = (each: Connection): [string, string] => [
    idOf.get(each.driver) ?? sources.get(each) ?? "",
    idOf.get(each.reader) ?? sinks.get(each) ?? "",
  ];
  const wires = [...groupBy(shown, (each) => endsOf(each).join("\n")).values()].map((bundle) => {
    const [from, to] = endsOf(bundle[0]);
    return { from, to, bits: bitsIn(bundle), names: [...new Set(bundle.map(({ name }) => name ?? UNNAMED))] };
  });
  const isStaged = groupings.some(([, { kind }]) => kind === "rank");
  const stageFor = ({ kind, nodes }: Grouping): number | undefined =>
    kind === "rank"
      ? rankOf(nodes.find(({ op }) => op.kind === "register"))
      : stageOf(nodes.find(({ op }) => op.kind === "register") ?? nodes[0]);
  const boxes = groupings.map(([id, grouping]) => boxOf(id, grouping, isStaged ? stageFor(grouping) : undefined));
  return { boxes: [...inputs.map(([box]) => box), ...boxes, ...outputs.map(([box]) => box)], wires };
}

/** Opens the boxes of `path` in turn, as far as the core has them. */
export function diagramAt({ name, circuit }: Pick<Core, "name" | "circuit">, path: readonly string[]): Level {
  let region = wholeOf(circuit.module);
  let purpose = region.scope.purpose;
  const trail = [{ id: "", title: name }];
  for (const id of path) {
    const box = identified(region).get(id);
    if (!box?.inner) break;
    [region, purpose] = [box.inner, box.purpose];
    trail.push({ id, title: box.title });
  }
  return { trail, purpose, size: sizeText(sizeOf(region.nodes)), ...drawn(region) };
}
