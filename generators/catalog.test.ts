import { describe, expect, test } from "vitest";
import { expectClean } from "../testing/cores.js";
import { describeOptions } from "../unit/options.js";
import { catalog } from "./catalog.js";

// Most of the time goes to the tools, so several cores are checked at once.
describe.concurrent.each(catalog.map((unit) => [unit.name, unit]))("%s", (_, unit) => {
  test("its first core is lint-clean and right", async () => {
    await expectClean({ unit, ...unit.sweep[0] }, { vectors: 24 });
  });

  test("the sweep reaches every architecture", () => {
    const arch = describeOptions(unit.options).find(({ key }) => key === "arch");
    const swept = new Set(unit.sweep.map((options) => options.arch ?? arch?.default));
    expect([...swept].sort()).toEqual([...(arch?.choices ?? [undefined])].sort());
  });
});
