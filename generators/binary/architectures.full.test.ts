import { describe, expect, test } from "vitest";
import { PREFIX_NETWORKS } from "../../blocks/integer/prefix.js";
import { longestDelay } from "../../compile/timing/paths.js";
import { generate, report } from "../../index.js";
import { expectClean, expectRight, expectVerified, moduleFor, structureFor, sweptWidths } from "../../testing/cores.js";

const code = (request) => generate(request).verilog.replace(/\/\/.*/g, "");

describe("add", () => {
  test.each(["auto", ...PREFIX_NETWORKS, "carry-select"])("%s is right at every swept width", async (arch) => {
    for (const width of sweptWidths(128)) await expectRight({ unit: "add", arch, width, carryIn: width % 2 === 1 }, 40);
  });

  test.each(["sklansky", "brent-kung"])(
    "%s keeps its network through a device's synthesis, and so its clock",
    async (arch) => {
      const request = { unit: "add", arch, width: 48, device: "ice40-hx", frequency: 80 };
      expect((await report(request, { place: false })).estimate.mhz).toBeGreaterThan(80);
      await expectClean(request, { vectors: 20 });
      expect(code({ unit: "add", arch, width: 48, device: "ice40-hx", keep: false })).not.toContain("(*");
    },
  );

  test("each goal is best at what it names", () => {
    const [area, balanced, delay] = ["area", "balanced", "delay"].map((goal) => ({ unit: "add", width: 50, goal }));
    expect(structureFor(area).gates).toBeLessThan(structureFor(balanced).gates);
    expect(structureFor(balanced).gates).toBeLessThan(structureFor(delay).gates);
    expect(longestDelay(moduleFor(delay))).toBeLessThan(longestDelay(moduleFor(balanced)));
  });
});

describe("sum", () => {
  test.each(["auto", "wallace", "dadda", "redundant-binary"])("%s is right for few and many operands", async (arch) => {
    for (const [width, operands] of [
      [1, 1],
      [1, 2],
      [1, 11],
      [2, 5],
      [3, 4],
      [4, 1],
      [5, 2],
      [9, 3],
      [17, 8],
      [33, 17],
    ]) {
      for (const signed of [false, true]) await expectRight({ unit: "sum", arch, width, operands, signed }, 40);
    }
  });
});

describe("mul", () => {
  test.each(["auto", "array", "wallace", "dadda", "booth4", "redundant-binary"])(
    "%s is right at small and uneven widths",
    async (arch) => {
      for (const [width, widthB] of [
        [1, 1],
        [1, 4],
        [2, 2],
        [3, 1],
        [3, 4],
        [5, 5],
        [9, 9],
        [7, 16],
        [17, 15],
      ]) {
        for (const signed of [false, true]) await expectRight({ unit: "mul", arch, width, widthB, signed }, 40);
      }
    },
  );

  test.each([false, true])("auto (signed: %s) is right for all 8-bit operands", async (signed) => {
    await expectRight({ unit: "mul", width: 8, signed });
  });

  test("auto recodes only where that pays", () => {
    expect([4, 16].map((width) => code({ unit: "mul", width }).includes("booth"))).toEqual([false, true]);
  });

  test("the redundant binary tree has log2 levels, and one conversion", () => {
    const text = code({ unit: "mul", width: 16, arch: "redundant-binary", name: "m" });
    expect(text).toMatch(/module m__level3_adder/);
    expect(text).not.toMatch(/level5/);
    expect(text.match(/module m__final_adder/g)).toHaveLength(1);
  });
});

test.each(["add", "sum", "mul"])("%s writes an operator for an FPGA, and none for an ASIC", (unit) => {
  expect(["fpga", "asic"].map((target) => / [+*] /.test(code({ unit, width: 12, target })))).toEqual([true, false]);
});

describe("pipelines", () => {
  test("an FPGA's long carry chain is split between the stages", async () => {
    const request = { unit: "add", width: 256, target: "fpga" };
    expect(longestDelay(moduleFor({ ...request, stages: 4, enable: false }))).toBeLessThan(
      0.4 * longestDelay(moduleFor(request)),
    );
    await expectVerified({ ...request, stages: 4 }, { vectors: 100 });
  });

  test("an FPGA's multiplier tiles have unreset registers behind them", () => {
    const module = moduleFor({ unit: "mul", width: 34, target: "fpga", stages: 2, enable: false });
    const registered = module.nodes.filter(({ op }) => op.kind === "register").map(({ args }) => args[0].op.kind);
    expect(registered.filter((kind) => kind === "multiply")).toHaveLength(4);
    expect(module.resettable).toBe(false);
  });

  test.each([12, 20, 35])("--target-delay %i takes the fewest stages that meet it", (targetDelay) => {
    const request = { unit: "mul", width: 12, enable: false };
    const stages = generate({ ...request, targetDelay }).manifest.timing.latency;
    expect(longestDelay(moduleFor({ ...request, targetDelay }))).toBeLessThanOrEqual(targetDelay + 0.001);
    const fewer = stages > 1 ? { ...request, stages: stages - 1 } : undefined;
    if (fewer) expect(longestDelay(moduleFor(fewer))).toBeGreaterThan(0.9 * targetDelay);
  });

  test("a delay that no pipeline meets is refused with the least one, which then works", () => {
    const request = { unit: "add", width: 16 };
    let least = 0;
    try {
      generate({ ...request, targetDelay: 0.5 });
    } catch (error) {
      least = Number(/least possible is ([\d.]+)\.$/.exec(error.message)[1]);
    }
    expect(generate({ ...request, targetDelay: least }).manifest.timing.latency).toBeGreaterThan(3);
    expect(() => generate({ ...request, targetDelay: least - 0.11 })).toThrow(/--target-delay/);
  });
});
