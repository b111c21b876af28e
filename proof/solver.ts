// Asks the SAT engines of ABC, which comes with Yosys, whether a signal can ever be 1.

import { complaintsIn, TimeLimitError, ToolError } from "../tools/process.js";
import type { SynthesisSettings } from "../tools/yosys.js";
import { attemptAbc } from "./abc.js";
import { type Aig, FALSE, NODE, TRUE } from "./aig.js";

export type Solution =
  | { answer: "never" }
  /** `ones` are the inputs that are 1 in the first clock. */
  | { answer: "possible"; ones: Set<number> }
  | { answer: "unknown"; reason: string };

const ENGINES = {
  // SAT sweeping: inner signals that are equal are merged, then SAT decides what is left.
  combinational: ["iprove"],
  // For many small goals, on which sweeping would only waste time.
  direct: ["dsat"],
  // The same with a bound on its effort, which ends at one point on every machine.
  limited: ["dsat -C 200000"],
  // Property-directed reachability: induction that finds its own invariant.
  sequential: ["scleanup", "pdr"],
};
export type Engine = keyof typeof ENGINES;

export interface SolverSettings extends SynthesisSettings {
  /** The shapes of the goals that were found impossible, in any graph. They are not asked again. */
  impossible?: Set<string>;
}

/** The values of a node's operands for which it is 1. */
const CUBES: Record<number, readonly string[]> = {
  [NODE.AND]: ["11"],
  [NODE.XOR]: ["10", "01"],
  [NODE.MUX]: ["11-", "0-1"],
};

/** The logic that `goal` depends on, with the inputs named `n` and their number. */
function blifOf(aig: Aig, goal: number): string {
  const inputs = ["spare"];
  const lines = [".names n0"];
  const gate = (operands: readonly number[], name: string, cubes: readonly string[]): void => {
    lines.push(`.names ${operands.map((literal) => `n${literal >> 1}`).join(" ")} ${name}`);
    for (const cube of cubes)
      lines.push(
        `${operands.map((literal, at) => (cube[at] === "-" ? "-" : Number(cube[at]) ^ (literal & 1))).join("")} 1`,
      );
  };
  for (const node of aig.cone([goal])) {
    const next = aig.latches.get(node);
    if (aig.kinds[node] !== NODE.INPUT) gate(aig.operands[node], `n${node}`, CUBES[aig.kinds[node]]);
    else if (next !== undefined) {
      lines.push(`.latch next${node} n${node} 0`);
      gate([next], `next${node}`, ["1"]);
    } else if (node > 0) inputs.push(`n${node}`);
  }
  gate([goal], "goal", ["1"]);
  return [".model goal", `.inputs ${inputs.join(" ")}`, ".outputs goal", ...lines, ".end", ""].join("\n");
}

/** The same for goals whose combinational logic differs only in the numbers of its nodes. */
function shapeOf(aig: Aig, goal: number): string {
  const cone = aig.cone([goal]);
  const places = new Map(cone.map((node, place) => [node, place + 1]));
  const renumbered = (literal: number): number =>
    literal <= TRUE ? literal : 2 * (places.get(literal >> 1) ?? 0) + (literal & 1);
  return [...cone.map((node) => `${aig.kinds[node]}:${aig.operands[node].map(renumbered)}`), renumbered(goal)].join(
    " ",
  );
}

async function solvedByAbc(
  aig: Aig,
  goals: readonly number[],
  engine: Engine,
  settings: SynthesisSettings,
): Promise<Solution[]> {
  if (goals.length === 0) return [];
  const commands = goals.flatMap((_, index) => [
    `read_blif goal${index}.blif`,
    "strash",
    ...ENGINES[engine],
    "print_status",
    `write_cex -n model${index}.txt`,
  ]);
  const files = Object.fromEntries(goals.map((goal, index) => [`goal${index}.blif`, blifOf(aig, goal)]));
  const result = await attemptAbc(commands, { files, outputs: goals.map((_, index) => `model${index}.txt`) }, settings);
  const statuses = [...result.log.matchAll(/Status = (-?\d)/g)].map(([, status]) => status);
  return goals.map((_, index): Solution => {
    const [status, model] = [statuses.length === goals.length && statuses[index], result.files[`model${index}.txt`]];
    if (status === "1") return { answer: "never" };
    if (status === "-1") return { answer: "unknown", reason: "the solver gave up" };
    if (status !== "0" || model === undefined) throw new ToolError(`the solver failed:\n${complaintsIn(result.log)}`);
    const ones = [...model.matchAll(/^n(\d+)(?:@0)?=1/gm)].map(([, node]) => Number(node));
    return { answer: "possible", ones: new Set(ones) };
  });
}

/** Decides each goal, in one run of ABC. The time limit is for them all. */
export async function solveAll(
  aig: Aig,
  goals: readonly number[],
  settings: SolverSettings,
  engine: Engine = "combinational",
): Promise<Solution[]> {
  const { impossible } = settings;
  const distinct = [...new Set(goals)].filter((goal) => goal > TRUE);
  const open = distinct.filter((goal) => !impossible?.has(shapeOf(aig, goal)));
  const solutions = await solvedByAbc(aig, open, engine, settings).catch((error: unknown) => {
    if (!(error instanceof TimeLimitError)) throw error;
    return open.map((): Solution => ({ answer: "unknown", reason: `the time limit of ${settings.timeout} s ran out` }));
  });
  const known = new Map(distinct.map((goal): [number, Solution] => [goal, { answer: "never" }]));
  for (const [index, goal] of open.entries()) {
    known.set(goal, solutions[index]);
    if (solutions[index].answer === "never") impossible?.add(shapeOf(aig, goal));
  }
  known.set(FALSE, { answer: "never" }).set(TRUE, { answer: "possible", ones: new Set() });
  return goals.map((goal) => known.get(goal) ?? { answer: "unknown", reason: "it depends on unknown values" });
}

export async function solve(aig: Aig, goal: number, engine: Engine, settings: SynthesisSettings): Promise<Solution> {
  return (await solveAll(aig, [goal], settings, engine))[0];
}
