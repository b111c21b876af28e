// Reads a published suite in its own format, and counts what is skipped.

import { RowError } from "../../formats/csv.js";
import type { Suite, SuiteCase } from "../../formats/suite.js";
import { total } from "../../math/lists.js";
import type { Ports } from "../../unit/circuit.js";
import { refuseOption, UsageError } from "../../unit/usage-error.js";
import type { Operands } from "./operands.js";

export interface TableSettings {
  /** The ports in the columns of a file that has no header, as a list or between commas. `_` passes a column over. */
  columns?: string | readonly string[];
  /** The headings of columns to pass over, as a list or between commas. */
  skip?: string | readonly string[];
  /** The file's values are bits in hexadecimal, without `0x`. */
  hex?: boolean;
  /** Inputs that hold for every row, such as `{ rm: "up" }`. */
  operands?: Operands;
}

export class SuiteReader {
  remarks: string[] = [];

  constructor(
    private readonly suite: Suite,
    private readonly ports: Ports,
    { columns, hex, skip, operands = {} }: TableSettings,
  ) {
    const reason = "this file is a test suite with a format of its own, which says everything itself.";
    const [operand] = Object.keys(operands);
    if (columns !== undefined || hex) refuseOption(hex ? "hex" : "columns", reason);
    if (skip !== undefined) refuseOption("skip", reason);
    if (operand) throw new UsageError(`${operand}: ${reason}`);
  }

  *read(lines: Iterable<string>): Generator<SuiteCase> {
    const defaults = Object.fromEntries(this.ports.inputs.map(({ name, default: value = 0n }) => [name, value]));
    const skipped = new Map<string, number>();
    let count = 0;
    for (const entry of this.suite.read(lines)) {
      if ("skipped" in entry) skipped.set(entry.skipped, (skipped.get(entry.skipped) ?? 0) + 1);
      else {
        count++;
        yield { ...entry, inputs: { ...defaults, ...entry.inputs } };
      }
    }
    const reasons = [...skipped].map(([reason, times]) => `${times} ${reason}`).join(", ");
    if (count === 0) throw new RowError(undefined, `it has no case for this core${reasons && `; skipped: ${reasons}`}`);
    const others = total([...skipped.values()]);
    this.remarks = others > 0 ? [`${count} of ${count + others} cases are run; skipped: ${reasons}`] : [];
  }
}
