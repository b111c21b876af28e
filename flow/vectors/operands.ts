// Operands that are given by name, such as `a=5` and `rm=up`.

import type { Row } from "../../formats/number-format.js";
import { FormatError, unsigned } from "../../formats/number-format.js";
import { hex } from "../../math/bits.js";
import type { Port } from "../../unit/unit.js";
import { refuseStrayInputs, UsageError } from "../../unit/usage-error.js";

export type Operands = Readonly<Record<string, string | number | bigint>>;

/** Modes have defaults, and may change how the other ports are read, so they come first. */
export function modesFirst(ports: readonly Port[]): Port[] {
  return ports.toSorted((a, b) => Number(a.default === undefined) - Number(b.default === undefined));
}

export function impliedModes(ports: readonly Port[], operands: Partial<Operands>): Row {
  return Object.assign({}, ...ports.map(({ name, format }) => format?.implies?.(String(operands[name] ?? ""))));
}

/** The bits of the operands that are given, and the defaults of the others that have one. */
export function parseOperands(ports: readonly Port[], operands: Operands, remark: (text: string) => void): Row {
  refuseStrayInputs(
    operands,
    ports.map((port) => port.name),
  );
  const [row, implied]: Row[] = [{}, impliedModes(ports, operands)];
  for (const { name, width, format = unsigned, default: usual } of modesFirst(ports)) {
    const [value, fallback] = [operands[name], implied[name] ?? usual];
    if (value === undefined && fallback !== undefined) row[name] = fallback;
    if (value === undefined) continue;
    try {
      row[name] = format.parse(String(value), width, { modes: row, remark });
    } catch (error) {
      throw error instanceof FormatError ? new UsageError(`${name}: ${error.message}.`) : error;
    }
  }
  return row;
}

/** Each port's value as it is shown, without its remark; or in hexadecimal, if that would not read back the same. */
export function cellsOf(ports: readonly Port[], row: Row): Record<string, string> {
  const cellOf = ({ name, width, format = unsigned }: Port): string => {
    if (format.takesCommas?.(row)) return hex(row[name]);
    const text = format.show(row[name], width).replace(/ \(.*\)$/, "");
    try {
      if (format.equals || format.parse(text, width) === row[name]) return text;
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
    }
    return hex(row[name]);
  };
  return Object.fromEntries(ports.map((port) => [port.name, cellOf(port)]));
}
