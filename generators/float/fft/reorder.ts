// From bit-reversed to natural order, through a RAM for each lane that holds two frames.
import { bitReversed } from "../../../math/fft-factors.js";
import { range } from "../../../math/lists.js";
import {
  and,
  concat,
  controlRegister,
  LOW,
  memory,
  mux,
  not,
  or,
  registered,
  resize,
  reverse,
  type Signal,
  shiftDown,
  when,
  xor,
  zeroExtend,
} from "../../../netlist/index.js";
import type { Beat, Pipeline } from "./pipeline.js";
import { positionOf } from "./rotator.js";

/** Word i of the result is word i XOR `key`. */
function exchanged(words: readonly Signal[], key: Signal): readonly Signal[] {
  return range(Math.log2(words.length)).reduce(
    (row, level) => row.map((word, index) => mux(key.bit(level), row[index ^ (1 << level)], word)),
    words,
  );
}

/**
 * The bins of a beat differ in their top bits as they come, and in their low bits as they go. A bin's bank is the XOR
 * of the two, so that each beat touches every bank once.
 */
export function naturalOrder(pipeline: Pipeline, beat: Beat): Beat {
  const { points, lanes } = pipeline.options;
  const [most, laneBits] = [Math.log2(points), Math.log2(lanes)];
  const topStart = (log2n: number): number => Math.max(log2n - laneBits, laneBits);
  const bankOf = (bin: Signal): Signal =>
    lanes === 1 ? LOW : pipeline.bySize((log2n) => resize(xor(bin, shiftDown(bin, topStart(log2n))), laneBits));

  const written = pipeline.beatCounter("written", beat.valid);
  const complete = and(beat.valid, written.atEnd).named("frame_complete");
  const [page, reading] = [controlRegister("write_page"), controlRegister("reading")];
  const read = pipeline.beatCounter("read", reading);
  when(pipeline.enable, () => {
    page.set(xor(page, complete));
    reading.set(or(complete, and(reading, not(read.atEnd))));
  });

  const bins = range(lanes).map((lane) =>
    pipeline.bySize((log2n) => zeroExtend(reverse(resize(positionOf(written.count, lane, lanes), log2n)), most)),
  );
  // A lane's bank differs from lane 0's by a constant, the same for every size that a core has.
  const entries: Signal[] = [];
  beat.samples.forEach((sample, lane) => {
    const bin = bitReversed(lane, most);
    entries[(bin ^ (bin >> topStart(most))) % lanes] = concat(bins[lane].slice(most - 1, laneBits), sample);
  });
  const { width } = beat.samples[0];
  const banks = exchanged(entries, bankOf(bins[0]).named("write_bank")).map(
    (entry, bank) =>
      memory(`bank${bank}`, {
        depth: (2 * points) / lanes,
        write: {
          enable: and(pipeline.enable, beat.valid),
          address: concat(page, entry.slice(entry.width - 1, width)),
          data: resize(entry, width),
        },
        reads: [{ address: concat(not(page), read.count), enable: pipeline.enable }],
        registeredRead: true,
      })[0],
  );
  const readBank = pipeline.later("read_bank", bankOf(positionOf(read.count, 0, lanes)));
  const mode = registered("frame_mode", beat.mode, { enable: and(pipeline.enable, complete) });
  return pipeline.following("ordered", { valid: reading, mode }, 1, [...exchanged(banks, readBank)]);
}
