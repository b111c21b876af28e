// A published test suite that has a file format of its own.

import type { Row } from "./number-format.js";

export interface SuiteCase {
  /** Of the file, from 1. */
  line: number;
  inputs: Row;
  given: Row;
}

export interface Suite {
  /** Whether a file that starts with these lines is of this format. */
  recognises(start: readonly string[]): boolean;
  /** Each case; or, for one that is not for this core, why it is skipped. It throws a `RowError` at a fault. */
  read(lines: Iterable<string>): Iterable<SuiteCase | { skipped: string }>;
}
