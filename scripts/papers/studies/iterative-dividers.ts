import { each } from "../lab.js";
import { against, figure, noWorse, type Study } from "../study.js";

const DIVIDER = { unit: "gf-div", width: 163, target: "fpga" } as const;

const iterativeDividers: Study = {
  title: "Iterative divider at two bits a clock",
  authors: "Meurice de Dormale and Quisquater",
  core: DIVIDER,
  async findings(lab) {
    const [serial, twoBit] = await each(["iterative", "iterative2"] as const, async (arch) => {
      const { luts, flipFlops, fmax, estimate, timing } = await lab.reportOnIce40({ ...DIVIDER, arch });
      const { mhz } = fmax ?? estimate;
      return { luts, flipFlops, mhz, time: timing.latency / mhz, isPlaced: fmax !== undefined };
    });
    const programmable = await lab.reportOnIce40({ ...DIVIDER, poly: "runtime", polyBits: 16 });
    return [
      {
        claim: "At m = 163, two bits a clock give 1.35 times the throughput of one, on a Virtex-4.",
        ours: `${figure(serial.time / twoBit.time, 2)} times, at ${figure(twoBit.mhz)} against ${figure(serial.mhz)} MHz ${twoBit.isPlaced ? "placed" : "estimated"} on an iCE40 HX`,
        holds: noWorse(twoBit.time / serial.time, 1 / 1.35),
      },
      {
        claim: "They take 1.57 times the four-input LUTs (1,124 against 716).",
        ours: `${against(twoBit.luts, serial.luts, "LUTs")}, with ${figure(twoBit.flipFlops)} against ${figure(serial.flipFlops)} flip-flops`,
        holds: noWorse(twoBit.luts / serial.luts, 1124 / 716),
        reason: "the paper puts two XORs a bit into the Virtex's carry chain",
      },
      {
        claim: "With a tenth of the polynomial programmable, it has 1.03 times the LUTs.",
        ours: against(programmable.luts, twoBit.luts, "LUTs"),
        holds: noWorse(programmable.luts / twoBit.luts, 1154 / 1124),
        reason: "each programmable coefficient enters three reductions, and is loaded into V",
      },
    ];
  },
};

export const iterativeDividersStudies = [iterativeDividers];
