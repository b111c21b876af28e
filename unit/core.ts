// From a configured unit to a finished core.

import { inGenericGates } from "../compile/gates/index.js";
import type { Deadline } from "../compile/request.js";
import { longestDelay } from "../compile/timing/paths.js";
import { behaviourOf } from "./behaviour.js";
import type { Circuit } from "./circuit.js";
import { clockOf } from "./clock.js";
import type { Configuration } from "./configure.js";
import { configure } from "./configure.js";
import { defaultName, essentialOptions } from "./identity.js";
import { nativeCore } from "./native-core.js";
import type { OptionValues } from "./options.js";
import { withoutOwn } from "./options.js";
import type { ResetStyle } from "./reset.js";
import { resetStyle } from "./reset.js";
import { streamCore } from "./stream-core.js";
import type { Port } from "./unit.js";
import { refuseOption, UsageError } from "./usage-error.js";

/** More stages are tried until this many in a row have gained nothing. */
const MOST_FUTILE_STAGES = 3;

export interface Core extends Configuration {
  /** Of the top module. */
  name: string;
  essential: OptionValues;
  reset: ResetStyle;
  /** The top module, with the interface that was asked for. For AXI4-Stream it is the plain stream, which emit/axis.ts renames. */
  circuit: Circuit;
}

/** For a clocked unit that has `--stages` of its own, and took its default: the fewest that meet the clock. */
function withStagesFor(clock: Deadline, { unit, options, common }: Configuration): Configuration {
  const untimed = { ...options, ...withoutOwn(unit.options, { frequency: undefined, fo4: undefined }) };
  let least = Number.POSITIVE_INFINITY;
  for (let [stages, futile] = [1, 0]; futile < MOST_FUTILE_STAGES; stages++) {
    let tried: Configuration;
    try {
      tried = configure(unit, { ...untimed, stages });
    } catch (error) {
      if (error instanceof UsageError && stages > 1) break;
      throw error;
    }
    const period = longestDelay(nativeCore(tried).module);
    if (period <= clock.period)
      return { ...tried, options: { ...options, stages: 0 }, common: { ...common, stages: 0 } };
    [least, futile] = period < least ? [period, 0] : [least, futile + 1];
  }
  return clock.refuse(least);
}

export function elaborate(given: Configuration): Core {
  const { unit } = given;
  // A model that is too large is refused before the far longer work on the gates.
  if (given.common.model) behaviourOf(given);
  const clock = clockOf(given.common);
  const configuration = clock && given.common.stages > 0 ? withStagesFor(clock, given) : given;
  const { options, common } = configuration;
  const essential = essentialOptions({ ...given, options });
  const name = common.name ?? defaultName(unit, { ...essential, ...unit.asBuilt?.(options) });
  const native = nativeCore(configuration);
  const circuit = common.interface === "native" ? native : streamCore(configuration, native);
  // A wrapper's logic is on the same clock. That of a pipeline lies outside its stages.
  if (clock && configuration.design.kind !== "feed-forward" && longestDelay(circuit.module) > clock.period)
    clock.refuse(longestDelay(circuit.module));
  if ([...circuit.inputs, ...circuit.outputs].some((port) => port.name === name)) {
    refuseOption("name", `"${name}" is also one of the core's ports, which linters refuse; try ${name}_core.`);
  }
  const module = common.gates ? inGenericGates(circuit.module) : circuit.module;
  return { ...configuration, name, essential, reset: resetStyle(common.reset), circuit: { ...circuit, module } };
}

/** The clock and reset ports that the top module has. */
export function implicitPorts({ circuit, reset }: Core): Port[] {
  const style = `${reset.asynchronous ? "asynchronous" : "synchronous"} reset, active ${reset.activeLow ? "low" : "high"}`;
  return [
    ...(circuit.module.clocked ? [{ name: "clk", width: 1, meaning: "clock, rising edge" }] : []),
    ...(circuit.module.resettable ? [{ name: reset.port, width: 1, meaning: style }] : []),
  ];
}
