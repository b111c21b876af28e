import { BINARY16 } from "../../../formats/binary-float.js";
import { range } from "../../../math/lists.js";
import { roundedCosineAndSine, twiddleFormat } from "../../../models/fft.js";
import { concat, defineModule, type Module, mux, registered, repeat, rom } from "../../../netlist/index.js";
import { formatOf } from "../../float-options.js";
import type { FftOptions } from "./plan.js";

/** The cosine and sine of `step` / 2^baseBits of a turn, up to an eighth, a clock later. `half` acts on the outputs. */
export function twiddleTable(options: FftOptions, baseBits: number): Module {
  const inputs = { en: 1, step: baseBits - 2, ...(options.dual && { half: 1 }) };
  const own = options.fixed ? twiddleFormat(options.width) : formatOf(options);
  return defineModule(
    `twiddles${2 ** baseBits}`,
    inputs as Record<string, number>,
    ({ en, step, half }) => {
      const formats = half ? [own, BINARY16] : [own];
      const [whole, narrow] = formats.map((format) => {
        const words = range(2 ** (baseBits - 3) + 1).map((entry) => {
          const [cosine, sine] = roundedCosineAndSine(format, entry, baseBits);
          return (cosine << BigInt(format.width)) | sine;
        });
        const entry = rom(step, 2 * format.width, words)
          .named(`table${format.width}`)
          .explained(
            `The cosine above the sine of step / ${2 ** baseBits} of a turn, each rounded to ${format.width} bits.`,
          );
        return registered(`entry${format.width}`, entry, { enable: en });
      });
      const doubled = narrow?.split(BINARY16.width).map((part) => repeat(part, 2));
      const [sine, cosine] = (half ? mux(half, concat(doubled[1], doubled[0]), whole) : whole).split(own.width);
      return { cosine, sine };
    },
    "The cosine and sine of each step of the first eighth of a turn, a clock later.",
  );
}
