// From a configured unit to a finished core.
import type { Configuration } from "./configure.js";
import { defaultName, essentialOptions } from "./identity.js";
import { type Circuit, nativeCore } from "./native-core.js";
import type { OptionValues } from "./options.js";
import type { ResetStyle } from "./reset.js";
import { resetStyle } from "./reset.js";
import { streamCore } from "./stream-core.js";
import type { Port } from "./unit.js";
import { refuseOption } from "./usage-error.js";

export interface Core extends Configuration {
  /** Of the top module. */
  name: string;
  essential: OptionValues;
  reset: ResetStyle;
  /** The top module, with the interface that was asked for. */
  circuit: Circuit;
}

export function elaborate(configuration: Configuration): Core {
  const { unit, options } = configuration;
  const essential = essentialOptions(configuration);
  const name = options.name ?? defaultName(unit.name, essential);
  const native = nativeCore(configuration);
  const circuit = options.interface === "stream" ? streamCore(configuration, native) : native;
  if ([...circuit.inputs, ...circuit.outputs].some((port) => port.name === name)) {
    refuseOption("name", `"${name}" is also one of the core's ports, which linters refuse; try ${name}_core.`);
  }
  return { ...configuration, name, essential, reset: resetStyle(options.reset), circuit };
}

/** The clock and reset ports that the top module has. */
export function implicitPorts({ circuit, reset }: Core): Port[] {
  const style = `${reset.asynchronous ? "asynchronous" : "synchronous"} reset, active ${reset.activeLow ? "low" : "high"}`;
  return [
    ...(circuit.module.clocked ? [{ name: "clk", width: 1, meaning: "clock, rising edge" }] : []),
    ...(circuit.module.resettable ? [{ name: reset.port, width: 1, meaning: style }] : []),
  ];
}
