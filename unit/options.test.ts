import { expect, test } from "vitest";
import { defineUnit, generate, integerOption, not } from "../index.js";
import { commonOptions } from "./options.js";

test.each(Object.keys(commonOptions))("a unit's own option %s wins over the common one", (key) => {
  const unit = defineUnit({
    name: "own",
    summary: "inverts",
    options: { [key]: integerOption(1, 8, "bits") },
    contract: (options) => ({
      description: "Inverts.",
      inputs: [{ name: "a", width: options[key], meaning: "a word" }],
      outputs: [{ name: "y", width: options[key], meaning: "its complement" }],
      model: { expect: ({ a }) => ({ y: BigInt.asUintN(options[key], ~a) }) },
    }),
    design: () => ({ kind: "feed-forward", circuit: ({ a }) => ({ y: not(a) }) }),
    sweep: [{ [key]: 3 }],
  });
  const { manifest, verilog } = generate({ unit, [key]: 5 });
  expect(manifest.ports.map(({ name, width }) => `${name} ${width}`)).toEqual(["a 5", "y 5"]);
  expect(manifest.timing.latency).toBe(0);
  expect(verilog).toContain("assign y = ~a;");
});
