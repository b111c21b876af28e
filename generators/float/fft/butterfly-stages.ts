// A sub-stage's butterflies: across the lanes, or along each lane with a delay that feeds back.

import { ceilLog2, widthFor } from "../../../math/bits.js";
import { largest } from "../../../math/lists.js";
import {
  allSet,
  and,
  anySet,
  constant,
  controlRegister,
  fromBits,
  HIGH,
  memory,
  mux,
  not,
  ones,
  or,
  registered,
  resize,
  type Signal,
  shiftDown,
  when,
  wire,
  xor,
} from "../../../netlist/index.js";
import { type Beat, chooseBeat, type Pipeline, slotOf } from "./pipeline.js";
import { butterflyRanks, delayOf, feedbackRanks, type StagePlan, sizesOf } from "./plan.js";

export function acrossLanes(pipeline: Pipeline, { laneStride }: StagePlan, beat: Beat): Beat {
  const results = [...beat.samples];
  beat.samples.forEach((sample, lane) => {
    if (lane & laneStride) return;
    const { sum, difference } = pipeline.cells.butterfly(
      `lane${lane}`,
      sample,
      beat.samples[lane + laneStride],
      slotOf(beat),
    );
    [results[lane], results[lane + laneStride]] = [sum, difference];
  });
  return pipeline.following("joined", beat, butterflyRanks(pipeline.options), results);
}

/** Gives the word that was popped a clock ago. */
function delayFifo(pipeline: Pipeline, depth: number, push: Signal, data: Signal, pop: Signal): Signal {
  const enable = and(pipeline.enable, push);
  if (depth === 1) return registered("delayed", data, { enable });
  const last = ones(Math.log2(depth));
  return memory("fifo", {
    depth,
    write: { enable, address: pipeline.counter("fifo_tail", push, last).count, data },
    reads: [{ address: pipeline.counter("fifo_head", pop, last).count, enable: pipeline.enable }],
    registeredRead: true,
  })[0];
}

/**
 * The first half of a block waits in the FIFO for the second. Their sums leave at once; their differences go back
 * into the FIFO, and leave after the last sum whether or not more input comes. The last few differences are still in
 * the butterflies when the next block needs the FIFO's write port, so they have a small store of their own.
 */
export function alongLanes(pipeline: Pipeline, stage: StagePlan, beat: Beat): Beat {
  const { points, lanes } = pipeline.options;
  const ranks = feedbackRanks(pipeline.options);
  const depth = largest(sizesOf(points).map((log2n) => delayOf(stage, log2n, lanes)));
  const blockEnd = pipeline
    .bySize((log2n) => constant(widthFor(depth), 2 * (delayOf(stage, log2n, lanes) || depth) - 1))
    .named("block_end");
  const halfEnd = shiftDown(blockEnd, 1).named("half_end");
  const lateCount = Math.min(depth, 2 ** ceilLog2(ranks));
  const isLate = (count: Signal): Signal =>
    depth === lateCount ? HIGH : allSet(or(count, not(halfEnd), constant(count.width, lateCount - 1)));
  const lateSlot = (count: Signal): Signal => resize(and(count, halfEnd), widthFor(lateCount - 1));

  const arrived = pipeline.counter("arrived", beat.valid, blockEnd);
  const inSecondHalf = anySet(and(arrived.count, xor(blockEnd, halfEnd))).named("in_second_half");
  const pairs = and(beat.valid, inSecondHalf).named("pairs");
  const second = pipeline.rank("second", { ...beat, valid: pairs });
  const fetched = wire("fetched", fromBits(beat.samples).width);
  const stored = fetched.split(beat.samples[0].width);
  const results = stored.map((first, lane) =>
    pipeline.cells.butterfly(`lane${lane}`, first, second.samples[lane], slotOf(second)),
  );
  const sums = pipeline.following(
    "sum",
    second,
    butterflyRanks(pipeline.options),
    results.map(({ sum }) => sum),
  );
  const differences = fromBits(results.map(({ difference }) => difference)).named("differences");
  const comesLate = pipeline.later("comes_late", isLate(arrived.count), ranks);

  // Draining runs one clock ahead of the output, for the FIFO's read.
  const draining = controlRegister("draining");
  const drained = pipeline.counter("drained", draining, halfEnd);
  const blockDone = pipeline.laterFlag("block_done", and(pairs, arrived.atEnd), ranks - 1);
  when(pipeline.enable, () => draining.set(or(blockDone, and(draining, not(drained.atEnd)))));

  const feedsBack = and(sums.valid, not(comesLate)).named("feeds_back");
  const push = or(feedsBack, and(beat.valid, not(inSecondHalf))).named("push");
  const pop = or(pairs, and(draining, not(isLate(drained.count)))).named("pop");
  fetched.drive(delayFifo(pipeline, depth, push, mux(feedsBack, differences, fromBits(beat.samples)), pop));

  const hasSums = and(pipeline.enable, sums.valid);
  const [late] =
    depth === 1
      ? [registered("late_difference", differences, { enable: hasSums })]
      : memory("late_differences", {
          depth: lateCount,
          write: {
            enable: and(hasSums, comesLate),
            address: pipeline.later("late_slot", lateSlot(arrived.count), ranks),
            data: differences,
          },
          reads: [{ address: pipeline.later("leaving_slot", lateSlot(drained.count)) }],
        });
  const leaving = {
    valid: pipeline.laterFlag("leaving", draining),
    mode: registered("block_mode", sums.mode, { enable: hasSums }),
    samples: mux(pipeline.later("leaves_late", isLate(drained.count)), late, fetched)
      .named("leaving_differences")
      .split(stored[0].width),
  };
  return { ...chooseBeat(sums.valid, sums, leaving), valid: or(sums.valid, leaving.valid) };
}
