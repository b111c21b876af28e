import { Evaluator } from "../../../netlist/evaluate.js";
import type { Core } from "../../../unit/core.js";
import { structureIn } from "../counts.js";
import { each } from "../lab.js";
import { against, figure, noWorse, type Study } from "../study.js";

/** From start to done: for the first product modulo `f`, and for the next. */
function clocksOf({ circuit }: Core, f: bigint): Record<"first" | "again", number> {
  const core = new Evaluator(circuit.module);
  const product = (new_field: bigint): number => {
    let clocks = 1;
    for (core.step({ a: 3n, f, new_field, start: 1n }); !core.step({}).done; ) clocks++;
    return clocks;
  };
  return { first: product(1n), again: product(0n) };
}

const programmableMultiplier: Study = {
  title: "Multiplier for a field chosen at run time",
  authors: "Satzoda, Muralidharan and Chang",
  core: { unit: "gf-mul-prog", width: 32 },
  async findings(lab) {
    const [small, large] = await each([32, 571], (width) => lab.report({ unit: "gf-mul-prog", width }));
    const pipelined = [32, 571].map((width) => ({ unit: "gf-mul-prog", width, lookahead: true }) as const);
    const [smallAhead, largeAhead] = await each(pipelined, (request) => lab.report(request));
    const [shallow, deep] = pipelined.map((request) => structureIn(lab.generate(request)).depth);
    const core = lab.generate(this.core);
    const [low, high] = [0x11bn, 0x1002bn].map((f) => clocksOf(core, f));
    const [plain, ahead] = [{ unit: "gf-mul-prog", width: 571 } as const, pipelined[1]].map(
      (request) => clocksOf(lab.generate(request), 0x11bn).again,
    );
    return [
      {
        claim: "Any degree m up to the largest, in m + 1 clocks: 9 at m = 8, and 17 at 16.",
        ours: `${low.again} and ${high.again}; ${low.first} and ${high.first} in a new field`,
        holds: low.again === 8 + 1 && high.again === 16 + 1,
      },
      {
        claim: "The area is proportional to the largest degree.",
        ours: `${figure(small.areaNand2 / 32, 1)} NAND2 a bit at 32, and ${figure(large.areaNand2 / 571, 1)} at 571`,
        holds: noWorse(large.areaNand2 / 571 / (small.areaNand2 / 32), 1),
      },
      {
        claim: "The longest path has as many gates at any largest degree.",
        ours: `with \`--lookahead\`, ${shallow} levels at 32 and ${deep} at 571, where it costs ${ahead - plain} clocks and ${against(largeAhead.areaNand2, large.areaNand2, "NAND2")} the area`,
        holds: deep <= shallow,
      },
      {
        claim: "The delay therefore does not depend on the largest degree.",
        ours: `from 32 to 571, ${against(largeAhead.delayFo4, smallAhead.delayFo4, "FO4")} with \`--lookahead\`, and ${against(large.delayFo4, small.delayFo4, "FO4")} without`,
        holds: noWorse(largeAhead.delayFo4 / smallAhead.delayFo4, 1),
        reason: "a few bits are broadcast to every cell, and the paper does not count their buffers",
      },
    ];
  },
};

export const programmableMultiplierStudies = [programmableMultiplier];
