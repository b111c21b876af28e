// A stream under AXI4-Stream's names. The top module only renames and packs the ports of the plain stream inside it.

import { total } from "../math/lists.js";
import type { Core } from "../unit/core.js";
import type { Port } from "../unit/unit.js";
import { refuseOption } from "../unit/usage-error.js";
import { outlineOf } from "./rtl/index.js";
import { Nets } from "./rtl/nets.js";
import type { Attribute, Expression, Item, Net, RtlModule } from "./rtl/tree.js";
import { concatOf, literalOf, wholeOf } from "./rtl/tree.js";

type Direction = "input" | "output";

/** A data port's place in `tdata`. */
export interface AxisField {
  name: string;
  direction: Direction;
  offset: number;
  width: number;
  meaning: string;
  format: string;
  [detail: string]: unknown;
}

interface AxisPort {
  name: string;
  direction: Direction;
  width: number;
  meaning: string;
}

/** Some bits of an AXI port that are some bits of a plain one. */
export interface Link {
  outer: string;
  outerLow: number;
  inner: string;
  innerLow: number;
  width: number;
  /** Of a field: the bits that follow it, and whether they repeat its sign. */
  padding?: number;
  signed?: boolean;
}

const BUSES = { input: "s_axis", output: "m_axis" };

const padded = (width: number): number => 8 * Math.ceil(width / 8);

export function clockPortOf({ common }: Core): string {
  return common.interface === "axis" ? "aclk" : "clk";
}

export function axisFields({ contract }: Core): AxisField[] {
  const fieldsOf = (direction: Direction, ports: readonly Port[]): AxisField[] => {
    let next = 0;
    return ports.map(({ name, width, meaning, format }) => {
      const offset = next;
      next += padded(width);
      return { name, direction, offset, width, meaning, format: format?.name ?? "unsigned", ...format?.details };
    });
  };
  return [...fieldsOf("input", contract.inputs), ...fieldsOf("output", contract.outputs)];
}

/** Every port with what it carries. */
function layoutOf(core: Core): (AxisPort & { links: Link[] })[] {
  const { tagWidth, tlast, flush } = core.common;
  const userWidth = tagWidth - Number(tlast);
  const port = (
    outer: string,
    direction: Direction,
    meaning: string,
    inner: string,
    width = 1,
    innerLow = 0,
  ): AxisPort & { links: Link[] } => ({
    name: outer,
    direction,
    width,
    meaning,
    links: [{ outer, outerLow: 0, inner, innerLow, width }],
  });
  const bus = (direction: Direction, side: string, what: string): ReturnType<typeof layoutOf> => {
    const [name, back] = [BUSES[direction], direction === "input" ? "output" : "input"] as const;
    const fields = axisFields(core).filter((field) => field.direction === direction);
    const links = fields.map(({ name: inner, offset, width, format, signed }) => ({
      outer: `${name}_tdata`,
      outerLow: offset,
      inner,
      innerLow: 0,
      width,
      padding: padded(width) - width,
      signed: format === "signed" || signed === true,
    }));
    const width = total(fields.map((field) => padded(field.width)));
    const meaning = `the ${what}, the first lowest: ${fields.map((field) => field.name).join(", ")}`;
    return [
      port(`${name}_tvalid`, direction, `${what} are offered`, `${side}_valid`),
      port(`${name}_tready`, back, `${what} can be taken`, `${side}_ready`),
      { name: `${name}_tdata`, direction, width, meaning, links },
      ...(userWidth > 0 ? [port(`${name}_tuser`, direction, "travels with its beat", `${side}_tag`, userWidth)] : []),
      ...(tlast ? [port(`${name}_tlast`, direction, "marks a packet's last beat", `${side}_tag`, 1, userWidth)] : []),
    ];
  };
  return [
    port("aclk", "input", "clock, rising edge", "clk"),
    port(
      "aresetn",
      "input",
      `${core.reset.asynchronous ? "asynchronous" : "synchronous"} reset, active low`,
      core.reset.port,
    ),
    ...(flush
      ? [port("flush", "input", "discards all work in flight; no operands are taken in this clock", "flush")]
      : []),
    ...bus("input", "in", "operands"),
    ...bus("output", "out", "results"),
  ];
}

export function axisPorts(core: Core): AxisPort[] {
  return layoutOf(core).map(({ links: _, ...port }) => port);
}

export function axisLinks(core: Core): Link[] {
  return layoutOf(core).flatMap(({ links }) => links);
}

/** By these, Vivado's block designer finds the buses, and their clock and reset. */
function attributesOf(port: string): Attribute[] {
  const info = (value: string): Attribute => ({ name: "X_INTERFACE_INFO", value: `xilinx.com:${value}` });
  const parameter = (value: string): Attribute => ({ name: "X_INTERFACE_PARAMETER", value });
  if (port === "aclk")
    return [info("signal:clock:1.0 aclk CLK"), parameter("ASSOCIATED_BUSIF s_axis:m_axis, ASSOCIATED_RESET aresetn")];
  if (port === "aresetn") return [info("signal:reset:1.0 aresetn RST"), parameter("POLARITY ACTIVE_LOW")];
  const [, bus, signal] = /^(._axis)_(\w+)$/.exec(port) ?? [];
  return bus ? [info(`interface:axis:1.0 ${bus} ${signal.toUpperCase()}`)] : [];
}

function axisOutline(core: Core): RtlModule {
  const ports = layoutOf(core).map(({ name, direction, width }) => ({
    direction,
    net: { name, width, first: 0, isVariable: false, attributes: attributesOf(name) },
  }));
  return { name: core.name, attributes: [], ports, paragraphs: [] };
}

/** A module with the ports of `outline` around `inside`. `drive` gives an input of `inside`, or an output of its own. */
function around(
  outline: RtlModule,
  inside: RtlModule,
  drive: (port: string, read: (port: string, low: number, width: number) => Expression) => Expression,
): RtlModule {
  const nets = new Nets(outline.name);
  const ports = outline.ports.map(({ direction, net }) => {
    const own = nets.addNamed(net.name, net.width);
    own.attributes.push(...net.attributes);
    if (direction === "output") nets.read(own);
    return { direction, net: own };
  });
  const results = inside.ports.filter(({ direction }) => direction === "output").map(({ net }) => net);
  const wires = new Map(results.map(({ name, width }) => [name, nets.add(name, width, "core")]));
  const own = new Map(ports.map(({ net }) => [net.name, net]));
  const reading =
    (from: Map<string, Net>) =>
    (port: string, low: number, width: number): Expression =>
      nets.read(from.get(port) as Net, low, width);
  const pins = inside.ports.map(({ direction, net: { name } }) =>
    direction === "input" ? drive(name, reading(own)) : wholeOf(wires.get(name) as Net),
  );
  const assignments = ports.flatMap(({ direction, net }): Item[] =>
    direction === "output"
      ? [{ kind: "assignment", net, value: drive(net.name, reading(wires)), declares: false }]
      : [],
  );
  const paragraphs: Item[][] = [
    [...wires.values()].map((net) => ({ kind: "declaration", net })),
    [{ kind: "instance", name: nets.freshName("u_core"), module: inside, pins }],
    assignments,
    nets.unusedWires(),
  ];
  return { ...outline, ports, paragraphs: paragraphs.filter(({ length }) => length > 0) };
}

/** Joins the two kinds of port, for a module of either kind around one of the other. */
function linked(core: Core, outline: RtlModule, inside: RtlModule, isAxisOutside: boolean): RtlModule {
  const links = axisLinks(core);
  const directions = new Map(axisPorts(core).map(({ name, direction }) => [name, direction]));
  return around(outline, inside, (port, read) => {
    const unpacked = links.filter(
      ({ inner, outer }) => inner === port && (directions.get(outer) === "input") === isAxisOutside,
    );
    if (unpacked.length > 0)
      return concatOf(unpacked.map(({ outer, outerLow, width }) => read(outer, outerLow, width)).reverse());
    const pieces = links
      .filter(({ outer }) => outer === port)
      .flatMap(({ inner, innerLow, width, padding, signed }): Expression[] => {
        const bits = read(inner, innerLow, width);
        if (!padding) return [bits];
        // A bench sets an input's padding, to show that it is ignored.
        if (isAxisOutside && !signed) return [bits, literalOf(padding, 0n)];
        const fill = isAxisOutside ? read(inner, width - 1, 1) : literalOf(1, 1n);
        return [bits, { kind: "repeat", count: padding, of: fill, width: padding }];
      });
    return concatOf(pieces.reverse());
  });
}

/** `modules` are those of the plain stream, the top one first. */
export function withAxisTop(core: Core, [stream, ...inner]: readonly RtlModule[]): RtlModule[] {
  const taken = new Set(axisPorts(core).map(({ name }) => name));
  if (taken.has(core.name))
    refuseOption(
      "name",
      `"${core.name}" is also one of the core's ports, which linters refuse; try ${core.name}_core.`,
    );
  const clash = axisFields(core).find(({ name }) => name !== "flush" && taken.has(name));
  if (clash) refuseOption("interface", `AXI4-Stream has a port ${clash.name} of its own; rename the unit's.`);
  let name = `${core.name}__stream`;
  while (inner.some((module) => module.name.toLowerCase() === name.toLowerCase())) name += "_core";
  const renamed = { ...stream, name };
  const purpose = "Gives the stream AXI4-Stream's names, with each data port padded to whole bytes in tdata.";
  return [linked(core, { ...axisOutline(core), purpose }, renamed, true), renamed, ...inner];
}

/** The plain stream's ports around the AXI top module, for benches and proofs. */
export function plainStreamView(core: Core, name: string): RtlModule {
  const purpose = "Gives the AXI4-Stream core the ports of a plain stream.";
  return linked(core, { ...outlineOf(core.circuit.module, name, core.reset), purpose }, axisOutline(core), false);
}
