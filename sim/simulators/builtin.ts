// Needs nothing installed: the bundled Yosys reads the Verilog, and its gates are evaluated bit-parallel.

import type { BenchShape, Step } from "../../emit/bench-script.js";
import { verilogOf } from "../../emit/verilog.js";
import { chunks, range, total } from "../../math/lists.js";
import type { Trace, TraceEvent } from "../../testbench/plan.js";
import { ToolError } from "../../tools/process.js";
import { askWorker } from "../../tools/threads.js";
import type { Port } from "../../unit/unit.js";
import type { GateNetlist } from "../builtin/gates.js";
import { EVENT_HEADER, type PlayReply, type PlayRequest, STATUS, STEP_HEADER } from "../builtin/player.js";
import { readGates } from "../builtin/read-gates.js";
import { portWaveform } from "../builtin/waveform.js";
import type { Simulation, SimulationSetup, Simulator } from "./simulator.js";

const wordsOf = (port: Port): number => Math.ceil(port.width / 32);

function pack(ports: readonly Port[], steps: readonly Step[]): Uint32Array {
  const packed = new Uint32Array(steps.length * (STEP_HEADER + total(ports.map(wordsOf))));
  let at = 0;
  for (const { flags, clocks, data } of steps) {
    packed[at++] = flags;
    packed[at++] = clocks;
    for (const { name, width } of ports) {
      let rest = data[name];
      for (let left = width; left > 32; left -= 32, rest >>= 32n) packed[at++] = Number(rest & 0xffffffffn);
      packed[at++] = Number(rest);
    }
  }
  return packed;
}

function unpack(ports: readonly Port[], { events: packed, unknown }: PlayReply["traces"][number]): TraceEvent[] {
  const events: TraceEvent[] = [];
  for (let at = 0; at < packed.length; ) {
    const status = packed[at + 2];
    const flagOf = (flag: number): boolean | undefined =>
      status & STATUS.UNKNOWN_HANDSHAKE ? undefined : Boolean(status & flag);
    const event: TraceEvent = {
      clock: packed[at],
      step: packed[at + 1],
      canAccept: flagOf(STATUS.CAN_ACCEPT),
      hasResult: flagOf(STATUS.HAS_RESULT),
      ready: Boolean(status & STATUS.READY),
      outputs: {},
    };
    at += EVENT_HEADER;
    for (const port of ports) {
      const words = wordsOf(port);
      let value = BigInt(packed[at + words - 1]);
      for (let word = words - 2; word >= 0; word--) value = (value << 32n) | BigInt(packed[at + word]);
      event.outputs[port.name] = value;
      at += words;
    }
    events.push(event);
  }
  const nameOfWord = ports.flatMap((port) => range(wordsOf(port)).map(() => port.name));
  for (const [event, word] of unknown) events[event].outputs[nameOfWord[word]] = undefined;
  return events;
}

export function checkPorts(
  netlist: GateNetlist,
  { clocked, reset, strobe, flush, handshake, inputs, outputs }: BenchShape,
): void {
  const controlInputs = [
    clocked && "clk",
    reset?.port,
    strobe,
    flush && "flush",
    handshake === "stream" && "out_ready",
  ];
  const controlOutputs = { none: [], iterative: ["busy", "done"], stream: ["in_ready", "out_valid"] }[handshake];
  const check = (direction: string, found: GateNetlist["inputs"], data: readonly Port[], control: unknown[]): void => {
    const wanted = [...control.flatMap((name) => (typeof name === "string" ? [{ name, width: 1 }] : [])), ...data];
    const wrong = wanted.find(({ name, width }) => found[name]?.length !== width);
    if (wrong)
      throw new ToolError(
        `the design's ports are not the core's: it has no ${wrong.width}-bit ${direction} ${wrong.name}`,
      );
  };
  check("input", netlist.inputs, inputs, controlInputs);
  check("output", netlist.outputs, outputs, controlOutputs);
}

/** Plays up to 32 scripts. `probes` are nets that are recorded in every clock of the first. */
export async function playOnGates(
  netlist: GateNetlist,
  { handshake, reset, strobe, flush, patience, stall, inputs, outputs }: BenchShape,
  scripts: readonly (readonly Step[])[],
  { probes, seconds }: { probes?: number[]; seconds?: number },
): Promise<{ traces: Trace[]; probed: string[] }> {
  const request = {
    netlist,
    handshake,
    reset,
    strobe,
    flush,
    patience,
    stall,
    inputWords: inputs.flatMap((port) => chunks(netlist.inputs[port.name], 32)),
    outputWords: outputs.flatMap((port) => chunks(netlist.outputs[port.name], 32)),
    scripts: scripts.map((steps) => pack(inputs, steps)),
    probes,
  };
  const { traces, probed } = await askWorker<PlayRequest, PlayReply>("evaluator", request, seconds);
  return { traces: traces.map((trace) => ({ events: unpack(outputs, trace), timedOut: trace.timedOut })), probed };
}

async function compile({ sources, fixture = [], shape, seconds }: SimulationSetup): Promise<Simulation> {
  const netlist = await readGates([...sources, ...fixture.map(verilogOf)], shape.device, {
    seconds,
    keepMemories: true,
  });
  checkPorts(netlist, shape);
  return {
    play: async (scripts) => (await playOnGates(netlist, shape, scripts, { seconds })).traces,
    async waveform(steps) {
      const ports = Object.entries({ ...netlist.inputs, ...netlist.outputs });
      const probes = ports.flatMap(([, nets]) => nets);
      const { probed } = await playOnGates(netlist, shape, [steps], { probes, seconds });
      return portWaveform(
        shape.device,
        ports.map(([name, nets]) => ({ name, width: nets.length })),
        probed,
      );
    },
    close(): void {},
  };
}

export function builtin(): Simulator {
  return { name: "builtin", lanes: 32, speed: 1e8, compile };
}
