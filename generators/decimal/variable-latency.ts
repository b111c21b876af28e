// The dual-path adder as a stream, in which equal exponents skip the alignment's stages.

import { pipelineOf } from "../../blocks/stream/pipeline.js";
import { skidBuffer } from "../../blocks/stream/skid-buffer.js";
import type { DecimalFormat } from "../../formats/decimal-encoding.js";
import { mapValues, range } from "../../math/lists.js";
import { and, not, or, registered, type Signal, type Signals, wire } from "../../netlist/index.js";
import type { StreamDesign } from "../../unit/unit.js";
import type { NearlyAligned } from "./alignment.js";
import { type Aligned, choosePath, closePath, completeAlignment, farPath, unpackOperation } from "./alignment.js";
import { addAligned } from "./injection-adder.js";

/** One rank where the paths meet, and one on the outputs. */
export const LEAST_VARIABLE_STAGES = 2;
/** The far path's delay, as a share of the addition's. */
const FAR_PATH_SHARE = 0.8;

interface Settings {
  /** The ranks that every operation passes. The far path has more of its own. */
  stages: number;
  registerInputs: boolean;
}

export function variableLatencyAdder(format: DecimalFormat, { stages, registerInputs }: Settings): StreamDesign {
  const sumStages = stages - 1;
  const farStages = Math.max(2, Math.round(FAR_PATH_SHARE * sumStages));
  const ranks = Number(registerInputs) + farStages + sumStages;
  return {
    kind: "stream",
    usesStages: true,
    latency: { min: ranks - (farStages - 1), max: ranks },
    interval: 1,
    capacity: ranks + 1,
    circuit({ in_valid, out_ready, ...offered }) {
      const skid = skidBuffer();
      const enable = skid.ready;
      /** A valid bit, and then that bit after each of `count` ranks. */
      const validBits = (name: string, first: Signal, count: number): Signal[] => {
        const bits = [first];
        for (const rank of range(count))
          bits.push(registered(`${name}_r${rank + 1}`, bits[rank], { enable, reset: 0 }));
        return bits;
      };
      const held = <Fields extends Signals>(suffix: string, isValid: Signal, signals: Fields): Fields =>
        mapValues(signals, (value, name) =>
          registered(`${name}_${suffix}`, value, { enable: and(enable, isValid).named(`${suffix}_loads`) }),
        ) as Fields;

      const valid = validBits("offered", in_valid, Number(registerInputs))[Number(registerInputs)];
      const operands = registerInputs ? held("r0", in_valid, offered) : offered;
      // Each path unpacks for itself, so that the far path's cuts allow for the decoders. Synthesis merges the copies.
      const close = closePath(unpackOperation(format, operands));
      const farPathOf = (ports: Signals): NearlyAligned => farPath(format, unpackOperation(format, ports));
      const { out_valid: _, ...far } = pipelineOf(
        ["far_path", "Aligns operands whose exponents differ."],
        { en: enable, in_valid: valid, ...operands },
        { stages: farStages, registerOutputs: false },
        farPathOf,
      );

      // The close path is open only while the far path is empty, so nothing overtakes. The far path can add anything.
      const skips = wire("skips", 1);
      const [, ...aligning] = validBits("aligning", and(valid, not(skips)), farStages - 1);
      skips.drive(and(close.eq, and(valid, not(or(...aligning)))));
      const isFar = aligning[farStages - 2];
      const [, adding] = validBits("adding", or(skips, isFar), 1);

      // The comparator steers only the valid bit, so the wide multiplexer's select comes straight from a register.
      const aligned = held("aligned", or(valid, isFar), completeAlignment(choosePath(not(isFar), close.aligned, far)));
      const { out_valid, ...results } = pipelineOf(
        ["addition", "Adds the aligned operands, rounds and packs."],
        { en: enable, in_valid: adding, ...aligned },
        { stages: sumStages },
        (ports) => addAligned(format, ports as Aligned),
      );
      return { in_ready: enable, ...skid.offer(out_valid, results, out_ready) };
    },
  };
}
