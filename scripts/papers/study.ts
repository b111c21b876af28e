// A paper's claims beside our measurements, and the rules that judge them.

import type { CoreRequest } from "../../flow/request.js";
import type { Lab } from "./lab.js";

export interface Finding {
  claim: string;
  ours: string;
  /** Absent where the claim cannot be compared with anything that we measure. */
  holds?: boolean;
  /** Shown unless the claim holds. */
  reason?: string;
}

export interface Study {
  /** The heading of its section. */
  title: string;
  /** The paper is the one by `authors` that this core cites. */
  authors: string;
  core: CoreRequest;
  /** The headline of its abstract comes first, and gives the paper's verdict. */
  findings(lab: Lab): Promise<Finding[]>;
}

export type Verdict = "holds" | "does not hold" | "cannot be compared";

export function verdictOn({ holds }: Finding): Verdict {
  return holds === undefined ? "cannot be compared" : holds ? "holds" : "does not hold";
}

/** The share of a claimed gain, or cost, by which ours may be worse. */
export const TOLERANCE = 0.1;
/** A mere reordering of gates moves a synthesised figure by a few percent. */
export const NOISE = 0.05;

/** For a ratio of costs. */
export function noWorse(ours: number, papers: number): boolean {
  return ours <= papers + (papers === 1 ? NOISE : TOLERANCE * Math.abs(papers - 1));
}

export function notComparable(claim: string, reason: string, ours = ""): Finding {
  return { claim, ours, reason };
}

export function figure(value: number, decimals = 0): string {
  return value.toLocaleString("en-US", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

export function percent(share: number): string {
  return `${figure(100 * share)}%`;
}

/** Such as "1.03 times (7,574 against 7,352 NAND2)". */
export function against(ours: number, baseline: number, unit: string): string {
  const [shown, base] = [ours, baseline].map((value) => figure(value, unit === "FO4" ? 1 : 0));
  return `${figure(ours / baseline, 2)} times (${shown} against ${base} ${unit})`;
}
