import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { catalog } from "../../index.js";
import { expectClean, expectVerified } from "../../testing/cores.js";
import { expectSilentC, SANITISING_CC, written } from "../../testing/models.js";

beforeAll(() => vi.stubEnv("DIGITLOOM_CC", SANITISING_CC));
afterAll(() => vi.unstubAllEnvs());

// Both simulators are held to the same models, so all four agree.
describe.each(catalog.map((unit) => [unit.name, unit]))("%s", (_, unit) => {
  const requests = unit.sweep.map((options) => ({ unit, ...options, model: "c,python" }));

  test.each(requests)("Icarus, C and Python agree on entry %#", async (request) => {
    expect((await expectVerified(request, { vectors: 48 })).models).toEqual(["c", "python"]);
    await expectSilentC(written({ ...request, model: "c" }));
  });

  test.each(requests)("GHDL synthesises entry %#, and agrees with them", async (request) => {
    const verdict = await expectClean({ ...request, language: "vhdl", timescale: undefined }, { vectors: 48 });
    expect(verdict).toMatchObject({ simulator: "ghdl", models: ["c", "python"] });
  });
});
