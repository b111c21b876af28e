import { describe, expect, test } from "vitest";
import { mapWords, RootDatapath } from "../../blocks/recurrence/root-datapath.js";
import { rootRecurrence, rootSteps } from "../../blocks/recurrence/root-plan.js";
import { selectorFor } from "../../blocks/recurrence/selector.js";
import { lower } from "../../compile/lower/lower.js";
import { Designer } from "../../math/selection/search.js";
import { rootOf } from "../../models/roots.js";
import { Evaluator } from "../../netlist/evaluate.js";
import { bundle, defineModule, zeros } from "../../netlist/index.js";
import { structureOf } from "../../netlist/structure.js";
import { runIterative } from "../../testing/clocking.js";
import { expectEvaluatedRight, expectVerified, moduleFor, structureFor } from "../../testing/cores.js";
import { expectNetlistRight } from "../../testing/recurrences.js";
import { configure } from "../../unit/configure.js";
import { pointFor } from "./design-point.js";
import { cbrtUnit, rsqrtUnit } from "./roots.js";

test("the model gives known values", () => {
  expect(rootOf({ degree: 2, reciprocal: false, frac: 16 }, 2n << 16n, 17)).toEqual({ y: 0x16a09n, exact: 0n });
  expect(rootOf({ degree: 3, reciprocal: true, frac: 4 }, 8n << 4n, 6)).toEqual({ y: 8n, exact: 1n });
  expect(rootOf({ degree: 1, reciprocal: true, frac: 4 }, 0n, 9)).toEqual({ y: 511n, exact: 0n });
});

describe.each(["1/2", "1/3", "1/4", "-1", "-1/2", "-1/3", "-1/4"])("x^(%s)", (exponent) => {
  test.each([2, 4])("is right at radix %i", (radix) => {
    const request = { unit: "power", exponent, radix };
    expectNetlistRight({ ...request, width: 7, frac: 5 }, 128);
    expectNetlistRight({ ...request, width: 30, normalized: true, unroll: radix === 2 ? "full" : 2 }, 12);
  });
});

test("another point of the curve, with two early steps, is right in Verilog", async () => {
  await expectVerified({ unit: "rsqrt", width: 9, radix: 4, normalized: true, d: 5, t: 5 }, { exhaustive: true });
});

test("the cube root of the paper's example is done in n + 1 clocks", () => {
  const core = new Evaluator(moduleFor({ unit: "cbrt", width: 6, normalized: true }));
  expect(runIterative(core, { x: 0b010110n })).toMatchObject({ y: 44n, exact: 0n, clock: 7 });
});

describe("the truncated cube root", () => {
  const exact = { unit: "cbrt", normalized: true };
  const truncated = { ...exact, truncated: true };

  test("is within one unit, also where the operand is next to a cube", async () => {
    expectEvaluatedRight({ ...truncated, width: 9, unroll: "full", target: "fpga" });
    await expectVerified({ ...truncated, width: 32, unroll: 2 }, { vectors: 40, sim: "builtin" });
  });

  test("is done in the paper's n + 1 clocks", () => {
    const core = new Evaluator(moduleFor({ ...truncated, width: 24 }));
    expect(runIterative(core, { x: 27n << 18n })).toMatchObject({ y: 3n << 22n, clock: 25 });
  });

  test("saves a flip-flop for each bit in both words of the residual and of the square", () => {
    const [narrow, wide] = [24, 48].map(
      (width) => structureFor({ ...exact, width }).flipFlops - structureFor({ ...truncated, width }).flipFlops,
    );
    expect(wide - narrow).toBe(4 * 24);
  });

  test.each([{ normalized: false }, { radix: 4 }])("refuses %j", (options) => {
    expect(() => moduleFor({ ...truncated, width: 8, ...options })).toThrow(/--truncated: .*give --normalized/);
  });
});

function stepModule(shape) {
  const designer = new Designer(rootRecurrence(shape));
  const { d, t } = pointFor(designer, {});
  const table = designer.table(d, t);
  const path = new RootDatapath(shape, { table, selector: selectorFor(table) }, rootSteps(shape));
  const like = path.initial(zeros(shape.width));
  const wordsOf = (state) => {
    const words = {};
    mapWords([state], ([word], name) => Object.assign(words, { [name]: word })[name]);
    return words;
  };
  const widths = Object.fromEntries(Object.entries(wordsOf(like)).map(([name, { width }]) => [name, width]));
  return defineModule("step", { ...widths, x: shape.width }, (inputs) => {
    const state = mapWords([like], (_, name) => inputs[name]);
    return { next: bundle(wordsOf(path.step(state, path.selector.cellOf(inputs.x), []))).word };
  });
}

test.each([
  [2, false, 2],
  [2, true, 4],
  [3, false, 2],
  [3, false, 4],
  [4, true, 2],
])("a step of degree %i (reciprocal: %s) at radix %i is as deep at 64 bits as at 16", (degree, reciprocal, radix) => {
  const [narrow, wide] = [16, 64].map((width) => {
    const module = stepModule({ degree, reciprocal, radix, width, frac: width, normalized: true });
    expect(module.nodes.some(({ op }) => ["multiply", "shift"].includes(op.kind))).toBe(false);
    return structureOf(lower(module));
  });
  expect(wide.depth).toBe(narrow.depth);
  expect(wide.gates).toBeGreaterThan(2 * narrow.gates);
});

test.each([
  [{ width: 8, radix: 4, d: 4, t: 4 }, /--d: .*do not overlap.*nearest that works is --d 5 --t 5/],
  [{ width: 8, t: 0 }, /--t: .*--d 0 --t 1/],
  [{ width: 8, normalized: true, frac: 3 }, /--frac/],
  [{ width: 1024, unroll: "full" }, /--unroll/],
])("refuses %j", (options, message) => {
  expect(() => configure(rsqrtUnit, options)).toThrow(message);
});

test("the model refuses an operand that is not normalised", () => {
  const { model } = configure(cbrtUnit, { width: 8, normalized: true }).contract;
  expect([model.refuse({ x: 31n }), model.refuse({ x: 32n })]).toEqual([expect.stringMatching(/at least/), undefined]);
});
