// The digit-serial ports that the two signed-digit GCD cores share.

import type { Bounds } from "../../unit/circuit.js";
import type { CustomDesign } from "../../unit/unit.js";
import { flagPort } from "../../unit/unit.js";
import { digitPort } from "./digits.js";
import { OVERFLOW } from "./thesis.js";

/** What comes with the GCD: u and v with u*a + v*b = g, or p = a/g and q = b/g. */
export type Extension = "bezout" | "fraction";

export const PAIR_NAMES = { bezout: ["u", "v"], fraction: ["p", "q"] } as const;

export interface GcdShape {
  width: number;
  extension?: Extension;
}

/** `latency` runs from `start` to `done`, which comes with the last digit. `busy` falls a clock later. */
export function serialTiming(latency: Bounds): Pick<CustomDesign, "latency" | "interval"> {
  return { latency, interval: { min: latency.min + 1, max: latency.max + 1 } };
}

function diagramOf(pair: readonly string[]): Record<string, string> {
  const thenPair = (cells: string): string => (pair.length > 0 ? cells : "");
  return {
    start: `1 0 ~ 0 ~ 0 ~ 0 ${thenPair("~ 0 ~ 0")}`,
    a: `. top ~ units ~ . ~ . ${thenPair("~ . ~ .")}`,
    b: `. top ~ units ~ . ~ . ${thenPair("~ . ~ .")}`,
    busy: `0 1 ~ 1 ~ 1 ~ 1 ${thenPair("~ 1 ~ 1")}`,
    g_valid: `0 0 ~ 0 ~ 1 ~ 1 ${thenPair("~ 0 ~ 0")}`,
    g: `. . ~ . ~ top ~ units ${thenPair("~ . ~ .")}`,
    ...(pair.length > 0 && { pair_valid: "0 0 ~ 0 ~ 0 ~ 0 ~ 1 ~ 1" }),
    ...Object.fromEntries(pair.map((name) => [name, ". . ~ . ~ . ~ . ~ top ~ units"])),
    done: `0 0 ~ 0 ~ 0 ~ ${thenPair("0 ~ 0 ~")} 1`,
  };
}

export function gcdPorts(
  { width, extension }: GcdShape,
  { mayOverflow }: { mayOverflow: boolean },
): Pick<CustomDesign, "inputs" | "outputs" | "protocol" | "diagram"> {
  const names = extension ? PAIR_NAMES[extension] : [];
  const pair = names.map((name) => digitPort(name, `a digit of ${name}`));
  return {
    inputs: [
      flagPort("start", "the operands follow, unless busy"),
      digitPort("a", "a digit of the first operand"),
      digitPort("b", "a digit of the second operand"),
    ],
    outputs: [
      flagPort("busy", "an operation is under way"),
      flagPort("done", "marks the last digit of the results"),
      flagPort("g_valid", "g carries a digit"),
      digitPort("g", "a digit of the GCD or of its negative"),
      ...(extension ? [flagPort("pair_valid", `${names.join(" and ")} carry digits`), ...pair] : []),
      ...(mayOverflow ? [OVERFLOW] : []),
    ],
    protocol: [
      `Raise start while busy is 0, and give a and b in the next ${width} clocks, highest digit first.`,
      "A digit is worth its bit 1 less its bit 0.",
      "The GCD or its negative comes on g while g_valid is 1, highest digit first, down to the units.",
      ...(extension ? [`Then ${names.join(" and ")}, which go with that sign, come likewise with pair_valid.`] : []),
      "The last digit comes with done.",
    ].join(" "),
    diagram: diagramOf(names),
  };
}
