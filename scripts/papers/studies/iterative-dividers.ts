import { each } from "../lab.js";
import { against, figure, noWorse, type Study } from "../study.js";

const iterativeDividers: Study = {
  title: "Iterative divider at two bits a clock",
  authors: "Meurice de Dormale and Quisquater",
  core: { unit: "gf-div", width: 163 },
  async findings(lab) {
    const m = 163;
    const [serial, twoBit] = await each(["iterative", "iterative2"] as const, async (arch) => {
      const { luts, fmax, estimate, timing } = await lab.reportOnIce40({ unit: "gf-div", arch, width: m });
      const { mhz } = fmax ?? estimate;
      return { luts, mhz, time: timing.latency / mhz, isPlaced: fmax !== undefined };
    });
    const [fixed, programmable] = await each([{}, { poly: "runtime", polyBits: 16 }], (field) =>
      lab.report({ unit: "gf-div", width: m, ...field }),
    );
    return [
      {
        claim: "At m = 163, two bits a clock give 1.35 times the throughput of one, on a Virtex-4.",
        ours: `${figure(serial.time / twoBit.time, 2)} times, at ${figure(twoBit.mhz)} against ${figure(serial.mhz)} MHz ${twoBit.isPlaced ? "placed" : "estimated"} on an iCE40 HX`,
        holds: noWorse(twoBit.time / serial.time, 1 / 1.35),
      },
      {
        claim: "They take 1.57 times the four-input LUTs (1,124 against 716).",
        ours: against(twoBit.luts, serial.luts, "LUTs"),
        holds: noWorse(twoBit.luts / serial.luts, 1124 / 716),
        reason:
          "each of a coefficient's four bits is a function of five or seven signals, and takes two LUTs. The paper borrows the XOR gates of the Virtex's carry chain, which an iCE40 lacks",
      },
      {
        claim: "With a tenth of the polynomial programmable, it has 1.03 times the LUTs.",
        ours: against(programmable.areaNand2, fixed.areaNand2, "NAND2"),
        holds: noWorse(programmable.areaNand2 / fixed.areaNand2, 1154 / 1124),
      },
    ];
  },
};

export const iterativeDividersStudies = [iterativeDividers];
