import type { AsicFigures } from "../../../flow/report/asic.js";
import { BINARY16, BINARY32, type FloatFormat } from "../../../formats/binary-float.js";
import { noise } from "../../../generators/float/fft/frames.js";
import { range, total } from "../../../math/lists.js";
import { Random } from "../../../math/random.js";
import { type Complex, roundedTransform, sqnrOf } from "../../../models/fft.js";
import { each } from "../lab.js";
import { figuresByParts } from "../parts.js";
import { against, figure, notComparable, noWorse, type Study } from "../study.js";

/** The least, over the paper's five sizes, of the mean over five frames of uniform noise. */
function leastSqnr(format: FloatFormat): number {
  const random = new Random(1);
  const ofFrame = (points: number): number => {
    const samples = range(points).map((): Complex => [noise(format, random), noise(format, random)]);
    return sqnrOf(format, samples, roundedTransform(format, samples, false), false);
  };
  return Math.min(...[128, 256, 512, 1024, 2048].map((points) => total(range(5).map(() => ofFrame(points))) / 5));
}

const dualModeFft: Study = {
  title: "Dual-mode floating-point FFT",
  authors: "Wei, Huang and Yang",
  core: { unit: "fft", width: 32, dual: true, order: "bit-reversed" },
  async findings(lab) {
    const [single, half] = [BINARY32, BINARY16].map(leastSqnr);
    const modes = (
      request: { unit: "fp-dot2"; arch?: "twin-path" } | { unit: "fp-addsub"; arch?: "concurrent-correction" },
    ): Promise<AsicFigures[]> => each([undefined, true], (dual) => lab.report({ ...request, width: 32, dual }));
    const [dot, dualDot] = await modes({ unit: "fp-dot2" });
    const [twin, dualTwin] = await modes({ unit: "fp-dot2", arch: "twin-path" });
    const [sum, dualSum] = await modes({ unit: "fp-addsub", arch: "concurrent-correction" });
    const late = await lab.report({ unit: "fp-addsub", width: 32 });
    const core = lab.generate(this.core);
    const whole = await figuresByParts(core, ["fp_addsub_core", "fp_dot2_core"]);
    const small = { unit: "fft", width: 32, dual: true, points: 16, target: "fpga" } as const;
    const interval = (await lab.verify(small)).interval?.max ?? Number.NaN;
    return [
      notComparable(
        "12 times the throughput for its area of other floating-point FFTs.",
        "those are not built, and the paper gives no count of gates",
        `${8 / interval} samples a clock of at least ${figure(whole.delayFo4)} FO4, in ${figure(whole.areaNand2 / 1e6, 2)} million NAND2 and ${figure(whole.ramBits)} bits of RAM; synthesised by parts`,
      ),
      {
        claim: "From 128 to 2048 points, the SQNR is 135 dB in single precision and 60 dB in half.",
        ours: `at least ${figure(single, 1)} and ${figure(half, 1)} dB, on the model that \`verify\` holds the Verilog to bit for bit`,
        holds: single >= 135 && half >= 60,
      },
      {
        claim: "It takes 8 samples a clock, or 16 in half precision.",
        ours: `${8 / interval} and ${16 / interval}, simulated on frames of 16 points`,
        holds: interval === 1,
      },
      {
        claim: "The dual-mode dot product has 1.04 times the area of a single-precision one.",
        ours: `${against(dualTwin.areaNand2, twin.areaNand2, "NAND2")} with twin paths; ${against(dualDot.areaNand2, dot.areaNand2, "NAND2")} with one`,
        holds: noWorse(dualTwin.areaNand2 / twin.areaNand2, 10701 / 10336),
        reason:
          "the second lane needs its own exponents, exceptions, normaliser and rounding. The paper's baseline was also synthesised for a 15% faster clock, which enlarges it",
      },
      {
        claim: "The dual-mode add-subtract unit has 0.87 times the area of a single-precision one.",
        ours: against(dualSum.areaNand2, sum.areaNand2, "NAND2"),
        holds: noWorse(dualSum.areaNand2 / sum.areaNand2, 2317 / 2665),
        reason: "our baseline is the same circuit without the second lane, and so cannot be the larger",
      },
      {
        claim: "A tree beside the anticipator corrects its count, which shortens the path.",
        ours: `beside a correction after the shift, the delay is ${against(sum.delayFo4, late.delayFo4, "FO4")} and the area ${against(sum.areaNand2, late.areaNand2, "NAND2")}`,
        holds: sum.delayFo4 < late.delayFo4,
        reason: "the tree takes only the select of one multiplexer off the path, and it loads the anticipator's inputs",
      },
      {
        claim: "Twin paths, which add and round both differences at once, make the dot product efficient.",
        ours: `beside one path, the delay is ${against(twin.delayFo4, dot.delayFo4, "FO4")} and the area ${against(twin.areaNand2, dot.areaNand2, "NAND2")}`,
        holds: twin.delayFo4 < dot.delayFo4 || twin.areaNand2 < dot.areaNand2,
        reason:
          "to be right after a cancellation, each path must find its leading one before it can round, which the paper's fixed place avoids",
      },
    ];
  },
};

export const floatStudies = [dualModeFft];
