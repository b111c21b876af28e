// The multi-path delay-feedback processor: input, a chain of sub-stages that smaller frames partly pass by, output.

import { occupancy } from "../../../blocks/stream/fifo.js";
import { skidBuffer } from "../../../blocks/stream/skid-buffer.js";
import { widthFor } from "../../../math/bits.js";
import {
  and,
  block,
  cases,
  concat,
  constant,
  controlRegister,
  equal,
  fromBits,
  isZero,
  LOW,
  mux,
  not,
  registered,
  type Signal,
  type Signals,
  type Variable,
  when,
  wire,
} from "../../../netlist/index.js";
import { acrossLanes, alongLanes } from "./butterfly-stages.js";
import { partsOf } from "./cells.js";
import { type Beat, chooseBeat, Pipeline } from "./pipeline.js";
import { delayOf, type FftOptions, latencyOf, type StagePlan, sizesOf, stagePlans } from "./plan.js";
import { naturalOrder } from "./reorder.js";
import { rotator } from "./rotator.js";

/** Exchanging the real and imaginary parts on the way in and on the way out gives the inverse transform. */
function exchangedIfInverse(beat: Beat): Beat {
  const samples = beat.samples.map((sample) => mux(beat.mode.bit(0), fromBits(partsOf(sample)), sample));
  return { ...beat, samples };
}

/** The input rank. A frame of a new size waits in it until the pipeline is empty, and then sets `size`. */
function intake(pipeline: Pipeline, ports: Signals, size: Variable, empty: Signal): { ready: Signal; beat: Beat } {
  const { points, width } = pipeline.options;
  const occupied = controlRegister("input_occupied");
  const sizes = sizesOf(points);
  const wanted = controlRegister("wanted_size", size.width, sizes.length - 1);
  // An unknown size counts as the largest.
  const places = sizes.map((log2n, place) => [log2n, constant(size.width, place)] as const);
  const offered = cases(ports.log2n, places, constant(size.width, sizes.length - 1)).named("offered_size");
  const waits = sizes.length > 1 ? and(occupied, not(equal(wanted, size))).named("waits") : LOW;
  const ready = and(pipeline.enable, not(waits));
  const accept = and(ready, ports.in_valid).named("accept");
  const opens = and(accept, isZero(pipeline.beatCounter("accepted", accept, wanted).count)).named("opens_frame");
  when(ready, () => occupied.set(ports.in_valid));
  when(opens, () => wanted.set(offered));
  when(empty, () => size.set(mux(and(opens, not(occupied)), offered, wanted)));
  const mode = registered("input_mode", ports.half ? concat(ports.half, ports.inverse) : ports.inverse, {
    enable: opens,
  });
  const samples = registered("input_samples", ports.x, { enable: accept }).split(2 * width);
  return { ready, beat: exchangedIfInverse({ valid: and(occupied, not(waits)).named("enters"), mode, samples }) };
}

function subStage(pipeline: Pipeline, stage: StagePlan, beat: Beat): Beat {
  const isUsed = (log2n: number): boolean => stage.laneStride > 0 || delayOf(stage, log2n, pipeline.options.lanes) > 0;
  const used = pipeline.bySize((log2n) => constant(1, isUsed(log2n))).named("in_route");
  const butterflies = stage.laneStride > 0 ? acrossLanes : alongLanes;
  const entering = { ...beat, valid: and(used, beat.valid).named("entering") };
  const joined = block("butterflies", "Forms the sum and the difference of each pair of samples.", () =>
    named("joined", butterflies(pipeline, stage, entering)),
  );
  const rotated =
    stage.baseBits > 0
      ? block("rotator", "Turns each sample by its twiddle factor.", () =>
          named("rotated", rotator(pipeline, stage, joined)),
        )
      : joined;
  return chooseBeat(used, rotated, beat);
}

function named(name: string, { valid, mode, samples }: Beat): Beat {
  return {
    valid: valid.named(`${name}_valid`),
    mode: mode.named(`${name}_mode`),
    samples: samples.map((sample, lane) => sample.named(`${name}_lane${lane}`)),
  };
}

export function fftCircuit(options: FftOptions, ports: Signals): Signals {
  const most = Math.log2(options.points);
  const skid = skidBuffer({ registersReady: true });
  const largestSize = sizesOf(options.points).length - 1;
  const size = controlRegister("present_size", widthFor(largestSize), largestSize);
  const pipeline = new Pipeline(options, skid.ready, size);
  const empty = wire("empty", 1);
  const input = block("intake", "Input register. A frame of a new size waits here until the pipeline is empty.", () =>
    intake(pipeline, ports, size, empty),
  );
  const spectrum = stagePlans(options).reduce(
    (beat, stage) =>
      block(
        `stage${stage.number}`,
        "One stage of the transform: butterflies and a rotation, which smaller frames may pass by.",
        () => named(`stage${stage.number}`, subStage(pipeline, stage, pipeline.widened(beat))),
      ),
    named("input", pipeline.widened(input.beat)),
  );
  const ordered =
    options.order === "natural"
      ? block("reorder", "Puts each frame from bit-reversed into natural order.", () =>
          named("natural", naturalOrder(pipeline, spectrum)),
        )
      : spectrum;
  const output = pipeline.rank("result", exchangedIfInverse(ordered));
  const [enters, leaves] = [input.beat, output].map(({ valid }) => and(pipeline.enable, valid));
  empty.drive(not(occupancy("in_flight", latencyOf(options, most), enters, leaves).any));
  const results = { y: fromBits(output.samples), last: pipeline.beatCounter("delivered", output.valid).atEnd };
  return { in_ready: input.ready, ...skid.offer(output.valid, results, ports.out_ready) };
}
