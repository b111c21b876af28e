// The multiplication by twiddle factors that follows a stage's butterflies.

import { baseBitsOf, powerAt, type Rotation } from "../../../math/fft-factors.js";
import { range, reduceTree } from "../../../math/lists.js";
import {
  add,
  block,
  concat,
  constant,
  gated,
  isZero,
  mux,
  resize,
  reverse,
  type Signal,
  shiftUp,
  subtract,
  xor,
  zeroExtend,
  zeros,
} from "../../../netlist/index.js";
import type { Cells, Twiddle } from "./cells.js";
import { partsOf } from "./cells.js";
import { type Beat, halfOf, type Pipeline, slotOf } from "./pipeline.js";
import type { StagePlan } from "./plan.js";
import { holdsPower } from "./plan.js";

/** The position in its frame of a lane's sample. */
export function positionOf(beatCount: Signal, lane: number, lanes: number): Signal {
  return lanes === 1 ? beatCount : concat(beatCount, constant(Math.log2(lanes), lane));
}

/** The rotation for a position, in steps of 1 / 2^baseBits of a turn. */
function powerOf(pipeline: Pipeline, { rotations, baseBits }: StagePlan, position: Signal): Signal {
  const [usual] = rotations.values();
  const factor = (of: (rotation: Rotation) => Signal): Signal =>
    pipeline.bySize((log2n) => of(rotations.get(log2n) ?? usual));
  const finishedBits = Math.max(...[...rotations.values()].map(({ subStage, first }) => subStage - first + 1));
  const finished = factor(({ log2n, subStage, first }) =>
    zeroExtend(reverse(position.slice(log2n - first, log2n - subStage)), finishedBits),
  ).named("finished_bits");
  const pending = factor((rotation) => {
    const { log2n, subStage, last } = rotation;
    const bits = zeroExtend(position.slice(log2n - subStage - 1, log2n - last), baseBits);
    return shiftUp(bits, baseBits - baseBitsOf(rotation));
  }).named("pending_bits");
  // Shifts and sums, since so small a product should not take one of an FPGA's multipliers.
  return reduceTree(
    finished.bits().map((bit, place) => gated(bit, shiftUp(pending, place))),
    (x, y) => add(x, y),
  );
}

/** Times (-j)^quarters: the parts change places and signs. */
function quarterTurns({ negatedIf }: Cells, sample: Signal, quarters: Signal, half?: Signal): Signal {
  const [a, b] = partsOf(sample);
  const [odd, opposite] = quarters.bits();
  return concat(negatedIf(opposite, mux(odd, b, a), half), negatedIf(xor(odd, opposite), mux(odd, a, b), half));
}

function needsMultiplier({ rotations }: StagePlan, lane: number, lanes: number): boolean {
  return [...rotations.values()].some((rotation) =>
    range(2 ** rotation.log2n / lanes).some(
      (beat) => powerAt(rotation, beat * lanes + lane) % 2 ** (baseBitsOf(rotation) - 2) !== 0,
    ),
  );
}

/** For an angle in the first quadrant, a clock later. The table has its first half; the second is its mirror image. */
function lookUp(pipeline: Pipeline, power: Signal, half?: Signal): Twiddle {
  const step = resize(power, power.width - 2);
  const folded = mux(step.msb, subtract(zeros(step.width), step), step).named("folded_step");
  const { cosine, sine } = pipeline.twiddle(power.width, folded, half);
  const mirrored = pipeline.later("mirrored", step.msb);
  return {
    cosine: mux(mirrored, sine, cosine).named("cosine"),
    sine: mux(mirrored, cosine, sine).named("sine"),
    isOne: pipeline.later("factor_is_one", isZero(step)),
  };
}

export function rotator(pipeline: Pipeline, stage: StagePlan, beat: Beat): Beat {
  const { lanes, stages } = pipeline.options;
  const { count } = pipeline.beatCounter("beat", beat.valid);
  const powers = range(lanes).map((lane) =>
    powerOf(pipeline, stage, positionOf(count, lane, lanes)).named(`power${lane}`),
  );
  const turned = (from: Beat, by: readonly Signal[]): Beat => {
    const samples = from.samples.map((sample, lane) =>
      quarterTurns(pipeline.cells, sample, by[lane].slice(stage.baseBits - 1, stage.baseBits - 2), halfOf(from)).named(
        `turning${lane}`,
      ),
    );
    return pipeline.rank("turned", { ...from, samples });
  };
  if (!holdsPower(stage, pipeline.options)) return turned(beat, powers);

  // Lanes that always turn alike share one register and one table.
  const leaders = powers.map((power) => powers.indexOf(power));
  const ofLeaders = <T>(build: (lane: number) => T): T[] => {
    const built = new Map([...new Set(leaders)].map((lane) => [lane, build(lane)]));
    return leaders.map((lane) => built.get(lane) as T);
  };
  const heldPowers = ofLeaders((lane) => pipeline.later(`held_power${lane}`, powers[lane]));
  const ready = turned(pipeline.rank("held", beat), heldPowers);
  if (stage.baseBits === 2) return ready;
  const twiddles = ofLeaders((lane) =>
    block("twiddle_factor", "Looks up a twiddle factor, from a table of one eighth of the circle.", () =>
      lookUp(pipeline, heldPowers[lane], halfOf(ready)),
    ),
  );
  const products = ready.samples.map((sample, lane) =>
    needsMultiplier(stage, lane, lanes)
      ? pipeline.cells.product(sample, twiddles[lane], slotOf(ready))
      : pipeline.later(`unmultiplied${lane}`, sample, stages),
  );
  return pipeline.following("rotated", ready, stages, products);
}
