import { baseBitsOf, type Rotation, rotationsOf } from "../../../math/fft-factors.js";
import { largest, leastBy, range, total } from "../../../math/lists.js";

export interface FftOptions {
  width: number;
  dual: boolean;
  fixed: boolean;
  points: number;
  lanes: number;
  order: "natural" | "bit-reversed";
  /** Ranks of registers in each fused unit, or in each fixed-point multiplier. */
  stages: number;
}

const LEAST_LOG2N = 7;

export function butterflyRanks({ fixed, stages }: FftOptions): number {
  return fixed ? 1 : stages;
}

/** Of each part of a result. In fixed point, a bit for each stage, and one since a rotation can grow a part by sqrt 2. */
export function resultWidth({ fixed, width, points }: FftOptions): number {
  return fixed ? width + Math.log2(points) + 1 : width;
}

/** From a feedback stage's input to its butterflies' outputs: the FIFO's read, then the butterflies. */
export function feedbackRanks(options: FftOptions): number {
  return 1 + butterflyRanks(options);
}

/** The values of `log2n`, rising. */
export function sizesOf(points: number): number[] {
  const most = Math.log2(points);
  const least = Math.min(most, LEAST_LOG2N);
  return range(most - least + 1).map((step) => least + step);
}

export interface StagePlan {
  /** From 1. */
  number: number;
  /** How many lanes apart its pairs are, or 0 where they are in one lane, some beats apart. */
  laneStride: number;
  /** What follows its butterflies, for each `log2n` that passes through it. The last stage has none. */
  rotations: ReadonlyMap<number, Rotation>;
  /** The finest of those. */
  baseBits: number;
}

/**
 * The stages, by index, that a smaller frame's rotations take. They go where the largest frame has twiddle tables
 * at least as fine, so that few multipliers are added for them.
 */
function route(rotations: readonly Rotation[], stages: readonly Rotation[]): number[] {
  const known = new Map<string, { cost: number; taken: number[] }>();
  const best = (next: number, from: number): { cost: number; taken: number[] } => {
    if (next === rotations.length) return { cost: 0, taken: [] };
    const key = `${next} ${from}`;
    const found =
      known.get(key) ??
      leastBy(
        range(stages.length - from - (rotations.length - next) + 1).map((skipped) => {
          const [needed, present] = [rotations[next], stages[from + skipped]].map(baseBitsOf);
          const growth = needed <= present ? 0 : 2 ** needed + (present === 2 ? 2 ** 20 : 0);
          const rest = best(next + 1, from + skipped + 1);
          return { cost: growth + rest.cost, taken: [from + skipped, ...rest.taken] };
        }),
        ({ cost }) => cost,
      );
    known.set(key, found);
    return found;
  };
  return best(0, 0).taken;
}

export function stagePlans({ points, lanes }: Pick<FftOptions, "points" | "lanes">): StagePlan[] {
  const most = Math.log2(points);
  // With one lane the last stage has a delay too, but still no rotation, so every size ends in it.
  const routed = most - Math.max(1, Math.log2(lanes));
  const duties = range(most).map(() => new Map<number, Rotation>());
  for (const log2n of sizesOf(points)) {
    const own = rotationsOf(log2n);
    const skipped = most - log2n;
    const taken = route(own.slice(0, routed - skipped), rotationsOf(most).slice(0, routed));
    own.forEach((rotation, index) => {
      duties[taken[index] ?? index + skipped].set(log2n, rotation);
    });
  }
  return duties.map((rotations, index) => {
    const stride = points >> (index + 1);
    const baseBits = largest([...rotations.values()].map(baseBitsOf));
    return { number: index + 1, laneStride: stride < lanes ? stride : 0, rotations, baseBits };
  });
}

/** How many beats apart a feedback stage's pairs are; 0 if this size passes it by. */
export function delayOf({ rotations }: StagePlan, log2n: number, lanes: number): number {
  const rotation = rotations.get(log2n);
  if (rotations.size === 0) return 1;
  return rotation ? 2 ** (log2n - rotation.subStage) / lanes : 0;
}

/** Whether a rotator starts with a rank for its power. In fixed point even a quarter turn does: it has a carry chain. */
export function holdsPower({ baseBits }: StagePlan, { fixed }: FftOptions): boolean {
  return fixed || baseBits > 2;
}

/** One for the power, one for the quarter turns and the table, and the multiplier's. */
function rotatorRanks(stage: StagePlan, options: FftOptions): number {
  if (stage.baseBits === 0) return 0;
  return Number(holdsPower(stage, options)) + 1 + (stage.baseBits > 2 ? options.stages : 0);
}

/** Clocks from a beat's acceptance to the result in the same place of the frame. */
export function latencyOf(options: FftOptions, log2n: number): number {
  const { lanes, order } = options;
  const stages = stagePlans(options).map((stage) => {
    if (stage.laneStride > 0) return butterflyRanks(options) + rotatorRanks(stage, options);
    const delay = delayOf(stage, log2n, lanes);
    return delay === 0 ? 0 : delay + feedbackRanks(options) + rotatorRanks(stage, options);
  });
  const [inputAndOutputRanks, reordering] = [2, order === "natural" ? 2 ** log2n / lanes + 1 : 0];
  return inputAndOutputRanks + total(stages) + reordering;
}
