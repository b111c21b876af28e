import { Evaluator } from "../../../netlist/evaluate.js";
import type { Core } from "../../../unit/core.js";
import { clocksToLastSlot, localityFinding, timingFinding } from "../arrays.js";
import { cellStructure, cellsOf, structureIn } from "../counts.js";
import { each } from "../lab.js";
import { against, figure, notComparable, noWorse, type Study } from "../study.js";

const poly = "runtime";

/** The clocks from a word's first slot in to its result's last slot out, both included. */
function streamed({ circuit }: Core, slots: number, divides: boolean): number {
  const array = new Evaluator(circuit.module);
  let clock = 0;
  while (!array.step({ in_first: BigInt(clock === 0), div: BigInt(divides && clock < slots) }).out_first) clock++;
  return clock + slots;
}

const radix4Array: Study = {
  title: "Radix-4 systolic divider",
  authors: "Kim and Park",
  core: { unit: "gf-div", arch: "systolic-radix4", width: 193 },
  async findings(lab) {
    const m = 193;
    const { timing, core } = await lab.verify(this.core, { vectors: 8 });
    const { flipFlops } = cellStructure(core, "radix4_cell");
    const cells = cellsOf(core).radix4_cell;
    const [radix4, radix2] = await each(["systolic-radix4", "systolic"] as const, (arch) =>
      lab.report({ unit: "gf-div", arch, width: 33, poly }),
    );
    const [ours, baseline] = [radix4, radix2].map(
      ({ areaNand2, delayFo4, timing }) => areaNand2 * delayFo4 * timing.interval,
    );
    return [
      {
        claim: "More throughput for its area than the bit-serial array.",
        ours: `${figure(baseline / ours, 2)} times as much as Guo and Wang's, at m = 33`,
        holds: ours < baseline,
      },
      {
        claim: `The first digit leaves after 2(m - 1) clocks, and a quotient follows every (m + 1)/2: 384 and 97 at m = ${m}.`,
        ours: `${timing.latency} and ${timing.interval}; the last digit leaves in clock ${clocksToLastSlot(timing)}`,
        holds: timing.latency <= 2 * (m - 1) && timing.interval <= (m + 1) / 2,
      },
      {
        claim: "It has m - 1 cells of 39 flip-flops.",
        ours: `${cells} of ${flipFlops}`,
        holds: cells <= m - 1 && flipFlops <= 39,
      },
      notComparable(
        "It is smaller and faster than the earlier digit-serial array with digits of 2 bits.",
        "that array is not built. The paper's table also sets its own first digit against the others' last bit",
      ),
    ];
  },
};

const euclidArray: Study = {
  title: "Bit-serial systolic divider and inverter",
  authors: "Guo and Wang",
  core: { unit: "gf-div", arch: "systolic", width: 163, poly },
  async findings(lab) {
    const m = 163;
    const { timing, core } = await lab.verify(this.core, { vectors: 8 });
    const [small, large] = await each([16, 32], (width) =>
      lab.report({ unit: "gf-div", arch: "systolic", width, poly }),
    );
    const inverter = await lab.report({ unit: "gf-inv", width: 32, poly });
    return [
      timingFinding("A quotient takes 5m - 4 clocks, and one follows every m", `m = ${m}`, timing, [5 * m - 4, m]),
      {
        claim: "The area grows as m, not as its square: 2.07 times from m = 16 to 32.",
        ours: against(large.areaNand2, small.areaNand2, "NAND2"),
        holds: noWorse(large.areaNand2 / small.areaNand2, 18848 / 9120),
      },
      {
        claim: "The inverter has 0.87 times the divider's transistors.",
        ours: against(inverter.areaNand2, large.areaNand2, "NAND2"),
        holds: noWorse(inverter.areaNand2 / large.areaNand2, 264 / 304),
      },
      localityFinding(core, lab.generate({ unit: "gf-div", arch: "systolic", width: 16, poly })),
    ];
  },
};

const sharedArray: Study = {
  title: "Systolic array that divides and multiplies",
  authors: "Kim, Kwon, Hong and Yoo",
  core: { unit: "gf-muldiv", width: 163, poly },
  async findings(lab) {
    const m = 163;
    const { core } = await lab.verify(this.core, { vectors: 8 });
    const [quotient, product] = [true, false].map((divides) => streamed(core, m, divides));
    const { flipFlops } = structureIn(core);
    return [
      {
        claim: `One array gives a quotient in 5m - 2 clocks and a product in 3m: 813 and 489 at m = ${m}.`,
        ours: `${quotient} and ${product}`,
        holds: quotient <= 5 * m - 2 && product <= 3 * m,
      },
      {
        claim: `Its area grows as m, with 44m - 24 latches: ${figure(44 * m - 24)}.`,
        ours: `${figure(flipFlops)} flip-flops`,
        holds: flipFlops <= 44 * m - 24,
      },
      localityFinding(core, lab.generate({ unit: "gf-muldiv", width: 16, poly })),
      notComparable("At m = 571 it runs at 121 MHz, in 52% of an Altera EP2A70.", "no open tool maps to that device"),
    ];
  },
};

export const fieldDividersStudies = [radix4Array, euclidArray, sharedArray];
