// The result of a sweep, its Pareto front, and the merging of shards.

import * as z from "zod";
import { distinctBy } from "../../math/lists.js";
import { quoted, refuseOption } from "../../unit/usage-error.js";
import { readUserFile } from "../user-files.js";

const figuresSchema = z.object({
  area: z.number(),
  flipFlops: z.number(),
  /** The longest path, which is the shortest clock period. */
  period: z.number(),
  /** In clocks, the worst case. */
  interval: z.number(),
  latencyClocks: z.number(),
  timePerResult: z.number(),
  latency: z.number(),
});

const pointSchema = z.object({
  /** Its place in the whole sweep. */
  index: z.number(),
  label: z.string(),
  options: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]).optional()),
  command: z.string(),
  pareto: z.boolean(),
  figures: figuresSchema.optional(),
  error: z.string().optional(),
});

const explorationSchema = z.object({
  format: z.literal(1),
  generator: z.string(),
  unit: z.string(),
  /** The same in all shards of one sweep. */
  sweep: z.string(),
  /** Of the whole sweep; a shard has fewer `points`. */
  pointCount: z.number(),
  tool: z.string(),
  library: z.string(),
  areaUnit: z.string(),
  timeUnit: z.string(),
  points: z.array(pointSchema),
});

export type Figures = z.output<typeof figuresSchema>;
export type Point = z.output<typeof pointSchema>;
export type Exploration = z.output<typeof explorationSchema>;

const COSTS = ["area", "timePerResult", "latency"] as const;

function beats(a: Figures, b: Figures): boolean {
  return COSTS.every((cost) => a[cost] <= b[cost]) && COSTS.some((cost) => a[cost] < b[cost]);
}

/** Marks the points that no other beats in area, time per result and latency at once, and sorts by area. */
export function withFront(exploration: Exploration): Exploration {
  const measured = exploration.points.flatMap(({ figures }) => figures ?? []);
  const points = exploration.points.map(({ figures, ...point }) => ({
    ...point,
    pareto: figures !== undefined && !measured.some((other) => beats(other, figures)),
    figures,
  }));
  const areaOf = ({ figures }: Point): number => figures?.area ?? Number.MAX_VALUE;
  return { ...exploration, points: points.sort((a, b) => areaOf(a) - areaOf(b) || a.index - b.index) };
}

function readExploration(path: string): Exploration {
  const text = readUserFile("--merge", path);
  try {
    return explorationSchema.parse(JSON.parse(text));
  } catch {
    return refuseOption("merge", `${quoted(path)} is not the whole output of \`digitloom explore --json\`.`);
  }
}

export function mergeShards(paths: readonly string[]): Exploration {
  const shards = paths.map(readExploration);
  for (const key of ["unit", "sweep", "tool", "library", "timeUnit"] as const) {
    const other = shards.findIndex((shard) => shard[key] !== shards[0][key]);
    if (other >= 0)
      refuseOption(
        "merge",
        `${quoted(paths[0])} and ${quoted(paths[other])} differ in their ${key}, so they cannot be compared.`,
      );
  }
  // A point that failed in one shard may have been measured in a second try.
  const all = shards
    .flatMap(({ points }) => points)
    .sort((a, b) => Number(Boolean(a.figures)) - Number(Boolean(b.figures)));
  return withFront({ ...shards[0], points: distinctBy(all, (point) => point.index) });
}
