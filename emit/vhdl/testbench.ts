// The test benches of emit/testbench.ts in VHDL. They play the same steps, but drive no X.

import templates from "#templates";
import type { Row } from "../../formats/number-format.js";
import type { Port } from "../../unit/unit.js";
import { type BenchShape, DICE_SEED, GLITCH_PERIOD, STEP, type Step } from "../bench-script.js";
import { flagNames, type SelfCheck } from "../testbench.js";
import { bodyLine } from "../verilog.js";
import { CONTEXT } from "./entity.js";
import { entityName, Names, portNames } from "./names.js";

/** Data registers start undefined, which numeric_std would warn of; and a wide ripple of carries takes many deltas. */
export const GHDL_RUN_FLAGS = ["--ieee-asserts=disable", "--stop-delta=1000000"];

interface PortView {
  name: string;
  /** In the bench every port is a vector, a single bit too. */
  net: string;
  top: number;
  pin: string;
}

function viewsOf({ inputs, outputs }: BenchShape): Record<"inputs" | "outputs", PortView[]> {
  const names = new Names([]);
  const view = ({ name, width }: Port): PortView => {
    const net = names.fresh(`port_${name}`);
    return { name, net, top: width - 1, pin: width === 1 ? `${net}(0)` : net };
  };
  return { inputs: inputs.map(view), outputs: outputs.map(view) };
}

/** Pairs of a port and its signal. Two ports that VHDL cannot tell apart must be in their module's order. */
function associations(pairs: readonly (readonly string[])[]): string[] {
  const ports = portNames(pairs.map(([port]) => port));
  return pairs.map(([, signal], index) => `${ports[index]} => ${signal}`);
}

function playerView(name: string, shape: BenchShape): object {
  const { clocked, reset, strobe, flush, handshake } = shape;
  const { inputs, outputs } = viewsOf(shape);
  const pinsOf = (ports: readonly PortView[]): string[][] => ports.map(({ name, pin }) => [name, pin]);
  const controlIn = {
    ...(clocked && { clk: "clk" }),
    ...(reset && { [reset.port]: reset.activeLow ? "not reset_pin" : "reset_pin" }),
    ...(flush && { flush: "flush_pin" }),
    ...(strobe && { [strobe]: "strobe_pin" }),
    ...(handshake === "stream" && { out_ready: "ready" }),
  };
  const controlOut = {
    ...(handshake === "iterative" && { busy: "busy", done: "has_result" }),
    ...(handshake === "stream" && { in_ready: "can_accept", out_valid: "has_result" }),
  };
  return {
    ...shape,
    context: CONTEXT,
    name: entityName(name),
    entity: entityName(shape.device),
    flags: STEP,
    dice: DICE_SEED.toString(16),
    glitchPeriod: GLITCH_PERIOD,
    handshake: handshake !== "none",
    [handshake]: true,
    pins: associations([
      ...Object.entries(controlIn),
      ...pinsOf(inputs),
      ...Object.entries(controlOut),
      ...pinsOf(outputs),
    ]),
    inputs,
    outputs,
  };
}

/** A bench that reads its steps from a file and logs what the core does. */
export function loggingVhdlBench(name: string, shape: BenchShape): string {
  return templates["vhdl-testbench"](playerView(name, shape));
}

/** The file that a logging bench reads. */
export function vhdlStepsFile({ inputs }: BenchShape, steps: readonly Step[]): string {
  const words = (data: Row): string[] =>
    inputs.map(({ name, width }) => data[name].toString(16).padStart(Math.ceil(width / 4), "0"));
  return steps.map(({ flags, clocks, data }) => `${[flags, clocks, ...words(data)].join(" ")}\n`).join("");
}

/** A bench that holds its vectors and needs nothing but a VHDL-2008 simulator. */
export function selfCheckingVhdlBench(
  name: string,
  shape: BenchShape,
  { core, steps, results, vectors, judge, unchecked }: SelfCheck,
): string {
  const views = viewsOf(shape);
  const literals = (ports: readonly Port[], row: Partial<Row>): string[] =>
    ports.map((port) => `${port.width}x"${(row[port.name] ?? 0n).toString(16)}"`);
  const table = (rows: readonly string[][]): string =>
    rows.map((fields, index) => bodyLine(`  ${index} => (${fields.join(", ")})`)).join(",\n");
  const judgePins = [
    ...views.inputs.map(({ name, pin }) => [name, `wanted.${pin}`]),
    ...views.outputs.map(({ name, pin }) => [name, pin]),
    ["holds", "relation_holds"],
  ];
  const check = {
    steps: table(
      steps.map(({ flags, clocks, data }) => [
        flagNames(flags).join(" + ") || "0",
        `${clocks}`,
        ...literals(shape.inputs, data),
      ]),
    ),
    results: table(
      results.map(({ inputs, expected }) => [
        `"${shape.outputs.map((port) => Number(expected[port.name] !== undefined)).join("")}"`,
        ...literals(shape.outputs, expected),
        ...(judge ? literals(shape.inputs, inputs) : []),
      ]),
    ),
    lastOutput: shape.outputs.length - 1,
    core,
    latency: shape.latency,
    vectors,
    unchecked,
    judge: judge && { name: entityName(judge), pins: associations(judgePins).join(", ") },
  };
  return templates["vhdl-testbench"]({ ...playerView(name, shape), check });
}
