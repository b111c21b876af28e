import { structureIn } from "../counts.js";
import { each } from "../lab.js";
import { against, figure, noWorse, type Study } from "../study.js";

const programmableMultiplier: Study = {
  title: "Multiplier for a field chosen at run time",
  authors: "Satzoda, Muralidharan and Chang",
  core: { unit: "gf-mul-prog", width: 32 },
  async findings(lab) {
    const [small, large] = await each([32, 571], (width) => lab.report({ unit: "gf-mul-prog", width }));
    const pipelined = [32, 571].map((width) => ({ unit: "gf-mul-prog", width, lookahead: true }) as const);
    const [smallAhead, largeAhead] = await each(pipelined, (request) => lab.report(request));
    const [shallow, deep] = pipelined.map((request) => structureIn(lab.generate(request)).depth);
    const [low, high] = await each(["0x11b", "0x1002b"], (f) => lab.clocks(this.core, { a: "3", b: "5", f }));
    return [
      {
        claim: "A product takes a clock for each bit of the degree in use, whatever the largest degree.",
        ours: `${low} clocks at degree 8 and ${high} at 16, with the field's set-up`,
        holds: high - low === 16 - 8,
      },
      {
        claim: "The area is proportional to the largest degree.",
        ours: `${figure(small.areaNand2 / 32, 1)} NAND2 a bit at 32, and ${figure(large.areaNand2 / 571, 1)} at 571`,
        holds: noWorse(large.areaNand2 / 571, small.areaNand2 / 32),
      },
      {
        claim: "The longest path has as many gates at any largest degree.",
        ours: `with \`--lookahead\`, ${shallow} levels at 32 and ${deep} at 571, where it costs 4 clocks and ${against(largeAhead.areaNand2, large.areaNand2, "NAND2")} the area`,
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
