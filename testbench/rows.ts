import { type Row, unsigned } from "../formats/number-format.js";
import type { Random } from "../math/random.js";
import type { Port } from "../unit/unit.js";

export function rowOf(ports: readonly Port[], bitsOf: (port: Port) => bigint): Row {
  const row: Row = {};
  for (const port of ports) row[port.name] = bitsOf(port);
  return row;
}

/** What stands on idle inputs in a simulator that has no X. */
export function garbage(ports: readonly Port[], random: Random): Row {
  return rowOf(ports, (port) => random.bits(port.width));
}

export function sameOutputs(a: Partial<Row>, b: Partial<Row>): boolean {
  return Object.keys(a).every((name) => a[name] === b[name]);
}

/** The ports that `row` mentions, each in its own format. */
export function showRow(ports: readonly Port[], row: Partial<Row>): Record<string, string> {
  const shown = ports
    .filter((port) => port.name in row)
    .map(({ name, width, format = unsigned }) => {
      const bits = row[name];
      return [name, bits === undefined ? "unknown (X)" : format.show(bits, width)];
    });
  return Object.fromEntries(shown);
}
