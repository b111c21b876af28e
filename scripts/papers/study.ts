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
  /** The main claim comes first. */
  findings(lab: Lab): Promise<Finding[]>;
}

export type Verdict = "holds" | "holds in part" | "does not hold" | "cannot be compared";

export function verdictOn({ holds }: Finding): Verdict {
  return holds === undefined ? "cannot be compared" : holds ? "holds" : "does not hold";
}

export function verdictOnPaper([main, ...others]: readonly Finding[]): Verdict {
  return main.holds && others.some(({ holds }) => holds === false) ? "holds in part" : verdictOn(main);
}

/** A mere reordering of gates moves a synthesised figure by a few percent. */
export const TOLERANCE = 0.05;

/** For a cost, or a ratio of costs. Where the paper's ratio is a gain, ours must be one too. */
export function noWorse(ours: number, papers: number): boolean {
  return ours <= papers * (1 + TOLERANCE) && (papers >= 1 || ours < 1);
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
