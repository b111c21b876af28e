// Builds a design's own circuit, lowered for its target and pipelined if asked.

import { type CompileRequest, compile } from "../compile/index.js";
import { SlowLoopError } from "../compile/pipeline/loops.js";
import type { Compiled } from "../compile/request.js";
import { longestDelay } from "../compile/timing/paths.js";
import type { Module } from "../netlist/index.js";
import { GOALS } from "../netlist/sums.js";
import {
  type BuildOptions,
  boundsOf,
  type Circuit,
  type DescribedPorts,
  nativePorts,
  type Ports,
  wordLevelOf,
} from "./circuit.js";
import { clockOf } from "./clock.js";
import type { Configuration } from "./configure.js";
import { feedForwardCircuit } from "./feed-forward-core.js";
import { refuseSlowLoop } from "./slow-loops.js";
import type { AnyUnit, ChainDesign, Design, FeedForwardDesign } from "./unit.js";
import { UsageError } from "./usage-error.js";

function compiledClocked(wordLevel: Module, request: CompileRequest): Compiled {
  try {
    return compile(wordLevel, request);
  } catch (error) {
    throw error instanceof SlowLoopError && request.deadline ? refuseSlowLoop(error, request.deadline, 1) : error;
  }
}

/** Each core of a chain is planned alone. Where the whole then misses the clock, they are planned for these multiples of it. */
const CHAIN_MARGINS = [1, 1.08, 1.2, 1.4];

function chainCircuit(name: string, design: ChainDesign, contract: DescribedPorts, options: BuildOptions): Circuit {
  const { frequency, fo4 } = options;
  let first: unknown;
  for (const margin of frequency === undefined ? [1] : CHAIN_MARGINS) {
    try {
      return clockedCircuit(
        name,
        design.atClock({ frequency: frequency && margin * frequency, fo4 }),
        contract,
        options,
      );
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      first ??= error;
    }
  }
  throw first;
}

export function buildDesign(name: string, design: Design, contract: DescribedPorts, options: BuildOptions): Circuit {
  if (design.kind === "feed-forward") return feedForwardCircuit(name, design, contract, options);
  if ("atClock" in design) return chainCircuit(name, design, contract, options);
  try {
    return clockedCircuit(name, design, contract, options);
  } catch (error) {
    const slower =
      error instanceof UsageError && design.kind === "stream" && clockOf(options) && design.withShorterPaths?.();
    if (!slower) throw error;
    return buildDesign(name, slower, contract, options);
  }
}

function clockedCircuit(
  name: string,
  given: Exclude<Design, FeedForwardDesign>,
  contract: DescribedPorts,
  options: BuildOptions,
): Circuit {
  const { inputs, outputs } = nativePorts(given, contract);
  const wordLevel = wordLevelOf(name, given, { inputs, outputs, description: contract.description }, options, false);
  const design = "builtTiming" in given ? { ...given, ...given.builtTiming(contract.rate) } : given;
  const deadline = clockOf(options);
  const kind = design.kind === "iterative" ? design.kind : "clocked";
  const hasAlternative = design.kind === "stream" && design.withShorterPaths !== undefined;
  const { module, ranks } = compiledClocked(wordLevel, { ...options, kind, deadline, hasAlternative });
  if (deadline && longestDelay(module) > deadline.period) deadline.refuse(longestDelay(module));
  const common = { module, wordLevel, inputs, outputs, latency: boundsOf(design.latency, ranks) };
  switch (design.kind) {
    case "iterative":
      return { ...common, protocol: { kind: design.kind }, interval: common.latency };
    case "serial": {
      const { kind, order, digit = 1, slots, held } = design;
      return { ...common, protocol: { kind, order, digit, slots, held }, interval: boundsOf(slots) };
    }
    case "stream":
      return {
        ...common,
        protocol: {
          kind: design.kind,
          capacity: design.capacity + ranks,
          rate: contract.rate,
          last: contract.frames?.last,
        },
        cell: design.cell,
        interval: boundsOf(design.interval),
      };
    case "custom":
      return {
        ...common,
        protocol: { kind: design.kind, description: design.protocol },
        interval: boundsOf(design.interval),
      };
  }
}

/** A unit's name as a Verilog one. */
export function identifierOf({ name }: AnyUnit): string {
  return name.replace(/\W/g, "_").replace(/^\d/, "unit_$&");
}

/** The contract's ports and, if there is one, the tag. */
export function taggedPorts({ contract, common }: Configuration): Ports {
  const { inputs, outputs } = contract;
  const width = common.tagWidth;
  if (width === 0) return { inputs, outputs };
  return {
    inputs: [...inputs, { name: "in_tag", width, meaning: "travels with the operands", default: 0n }],
    outputs: [...outputs, { name: "out_tag", width, meaning: "the tag that came with this result's operands" }],
  };
}

export function nativeCore(configuration: Configuration): Circuit {
  const { unit, design, common, options } = configuration;
  // No wrapper can carry the tags of a core that changes their order.
  const contract = { ...configuration.contract, ...(configuration.contract.isOvertaken && taggedPorts(configuration)) };
  const simplifyFor = unit.simplify ? (GOALS.find((each) => each === options.goal) ?? "balanced") : undefined;
  return buildDesign(`${identifierOf(unit)}_core`, design, contract, { ...common, simplifyFor });
}
