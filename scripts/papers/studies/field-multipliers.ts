import { localityFinding, timingFinding } from "../arrays.js";
import { wiredMultiplier } from "../baselines.js";
import { each } from "../lab.js";
import { against, figure, notComparable, noWorse, type Study } from "../study.js";

const poly = "runtime";
/** The all-one polynomial is irreducible at this degree, and at none of NIST's. */
const RING_DEGREE = 162;
const RING = { unit: "gf-mul", arch: "ca-aop", width: RING_DEGREE } as const;

const systolicMultiplier: Study = {
  title: "Bit-serial systolic multiplier",
  authors: "Lee and Yoo",
  core: { unit: "gf-mul", arch: "systolic", width: 163, poly },
  async findings(lab) {
    const m = 163;
    const { timing, core } = await lab.verify(this.core, { vectors: 8 });
    const { flipFlops } = await lab.report(this.core);
    const inputs = core.circuit.module.inputs.length;
    return [
      timingFinding(
        "A product takes 3m - 1 clocks, one fewer than in earlier arrays, and one follows every m",
        `m = ${m}`,
        timing,
        [3 * m - 1, m],
      ),
      { claim: "It has four inputs, not five.", ours: `${inputs}`, holds: inputs <= 4 },
      {
        claim: `It has 10m - 7 latches: ${figure(10 * m - 7)}.`,
        ours: `${figure(flipFlops)} flip-flops`,
        holds: flipFlops <= 10 * m - 7,
      },
      localityFinding(core, lab.generate({ unit: "gf-mul", arch: "systolic", width: 16, poly })),
    ];
  },
};

const ringMultiplier: Study = {
  title: "Ring-automaton multiplier",
  authors: "Jeon, Kim, Lee and Yoo",
  core: RING,
  async findings(lab) {
    const cells = RING_DEGREE + 1;
    const { timing } = await lab.verify(RING);
    const { flipFlops } = await lab.report(RING);
    return [
      {
        claim: `For the all-one polynomial, a ring of m + 1 cells multiplies in m + 1 steps: ${cells} at m = ${RING_DEGREE}.`,
        ours: `${timing.latency - 1}, after a clock that loads`,
        holds: timing.latency - 1 <= cells,
      },
      {
        claim: `It has 3(m + 1) flip-flops: ${3 * cells}.`,
        ours: `${flipFlops}, with a controller`,
        reason: "the paper counts no controller",
      },
      notComparable(
        "Its area times time is a third of Choudhury's automaton's, or less.",
        "that design is not built; the next paper's general multiplier is of the same kind",
      ),
    ];
  },
};

const generalAndRing: Study = {
  title: "General and ring automaton multipliers",
  authors: "Kim and Yoo",
  core: RING,
  async findings(lab) {
    const request = { unit: "gf-mul", arch: "ca", width: RING_DEGREE, poly } as const;
    const { timing } = await lab.verify(request);
    const [ring, general] = await each([RING, wiredMultiplier(RING_DEGREE)], (core) => lab.report(core));
    return [
      {
        claim: "The all-one polynomial makes the multiplier smaller than the general one.",
        ours: `${against(ring.areaNand2, general.areaNand2, "NAND2")}, with ${ring.flipFlops} against ${general.flipFlops} flip-flops`,
        holds: ring.areaNand2 < general.areaNand2,
        reason: "folding the ring back to m bits takes the XORs that it saves",
      },
      {
        claim: "Its path, of an AND and an XOR, is no longer than the general one's.",
        ours: against(ring.delayFo4, general.delayFo4, "FO4"),
        holds: noWorse(ring.delayFo4 / general.delayFo4, 1),
        reason: "the ring's top bit drives every output",
      },
      {
        claim: `The general multiplier takes m steps: ${RING_DEGREE}.`,
        ours: `${timing.latency - 1}, after a clock that loads`,
        holds: timing.latency - 1 <= RING_DEGREE,
      },
    ];
  },
};

const residueMultiplier: Study = {
  title: "Automaton multiplier modulo 127",
  authors: "York, Srisuchinwong, Hicks, Tsalides and Thanailakis",
  core: { unit: "mod-mul-ca" },
  async findings(lab) {
    const { vectors, timing } = await lab.verify(this.core, { exhaustive: true });
    const [full, lean] = await each([this.core, { unit: "mod-mul-ca", encoder: false } as const], (core) =>
      lab.report(core),
    );
    return [
      {
        claim: "Two triangular automata of 15 cells multiply modulo 127, in at most 126 clocks.",
        ours: `all ${figure(vectors)} products are right, in at most ${timing.latency - 1} after a clock that loads`,
        holds: timing.latency - 1 <= 126,
      },
      {
        claim: "Without the encoder it is smaller, and slower.",
        ours: `the area is ${against(lean.areaNand2, full.areaNand2, "NAND2")}, and the longest wait ${against(lean.timing.latency, full.timing.latency, "clocks")}`,
        holds: lean.areaNand2 < full.areaNand2,
      },
      notComparable(
        "The chip has about 4,600 transistors.",
        "the chip's encoder and decoder are pseudo-nMOS arrays, and ours are static gates",
        figure(4 * full.areaNand2),
      ),
    ];
  },
};

export const fieldMultipliersStudies = [systolicMultiplier, ringMultiplier, generalAndRing, residueMultiplier];
