// Each method proves what is right, and never what has a fault or a wrong hint.
import { describe, expect, test } from "vitest";
import { proveCore } from "../flow/prove.js";
import { coreFor } from "../flow/request.js";
import { take } from "../math/lists.js";
import { Random } from "../math/random.js";
import { fixedAmount } from "../netlist/balance.js";
import { HIGH, LOW } from "../netlist/index.js";
import { faultyCores, withModule } from "../testing/rare-faults.js";

const claimOf = async (core) => (await proveCore(core, { claim: "function", timeout: 4 })).claims[0];

const CORES = [
  [{ unit: "mul", width: 14, signed: true }, "algebraic rewriting"],
  [{ unit: "mul", width: 12, arch: "redundant-binary" }, "algebraic rewriting"],
  [{ unit: "mul", width: 12, device: "ice40-hx" }, "algebraic rewriting"],
  [{ unit: "gf-mul", width: 24, arch: "karatsuba" }, "XOR normal form"],
  [{ unit: "gf-mul", width: 20, arch: "digit-serial", digit: 4 }, "XOR normal form"],
  [{ unit: "fp-add", width: 16 }, "SAT"],
  [{ unit: "fp-mul", width: 16 }, "SAT with each proved product as a free word"],
  [{ unit: "dot", inFormat: "s10.9", outFormat: "s10.9", terms: 2 }, "SAT with each proved product as a free word"],
  [{ unit: "expr", inputs: "k:u1,a:s10,b:s10,c:s10,d:s10", expr: "y = (k ? a*b : c*d) + d" }, "a case for each choice"],
  [{ unit: "div", width: 9 }, "an invariant over one step"],
  [{ unit: "sqrt", width: 10, normalized: true }, "an invariant over one step"],
  [{ unit: "gf-div", width: 14 }, "an invariant over one step"],
  [{ unit: "mod-mul", modulus: 12289 }, "adding up the cells' equations"],
  [{ unit: "cbrt", width: 14 }, "exhaustion"],
  [{ unit: "function", function: "sin(x)", inFormat: "s14.12", outFormat: "s12.10" }, "exhaustion, against the model"],
  [{ unit: "bcd-mul", width: 12 }, "adding up the cells' equations"],
  [{ unit: "sd4-mul", width: 9, binary: true }, "adding up the cells' equations"],
];

describe.each(CORES)("%j", (request, method) => {
  test(`is proved by ${method}`, async () => {
    const { verdict, methods } = (await proveCore(coreFor(request), { claim: "function" })).claims[0];
    expect([verdict, methods]).toEqual(["proved", expect.arrayContaining([method])]);
  });

  test("is not proved with a fault in one gate", async () => {
    for (const core of take(faultyCores(coreFor(request), new Random(request.width ?? 7)), 2))
      expect((await claimOf(core)).verdict).toMatch(/refuted|undecided/);
  });
});

test.each([
  { unit: "mul", width: 16, arch: "array", signed: true },
  { unit: "mul", width: 16, widthB: 11, arch: "booth4", stages: 2, interface: "stream" },
  { unit: "mul", width: 32, signed: true, target: "fpga", stages: 4 },
  { unit: "mul", width: 24, device: "ice40-up", runtimeSign: true, stages: 2 },
  { unit: "sum", width: 16, operands: 9, arch: "wallace", signed: true },
  { unit: "expr", inputs: "a:s12,b:s12", expr: "y = a*a + b*b - 1234*a" },
  { unit: "expr", inputs: "a:s12.11,b:s12.11,c:s12.11", expr: "t:s12.11 = a*b; y:s12.11 = t*c + 0.75*a" },
  { unit: "fp-fma", width: 12, exponentBits: 4 },
  { unit: "fp-mul", width: 32, subnormals: false, rounding: "ties-to-even" },
  { unit: "convert", inFormat: "f32", outFormat: "s16.4" },
  { unit: "sd4-dot", width: 6, terms: 3, stages: 1 },
  { unit: "sqrt", width: 12 },
  { unit: "online-sqrt", width: 3 },
  { unit: "gf-mul", width: 33, arch: "systolic" },
  { unit: "div", width: 16, arch: "restoring", signed: true },
  { unit: "div", width: 9, arch: "srt2", runtimeSign: true, interface: "stream" },
])("%j is proved", async (request) => {
  expect((await proveCore(coreFor(request), { claim: "function" })).verdict).toBe("proved");
});

describe("a wrong hint", () => {
  test.each([
    { unit: "mul", width: 16 },
    { unit: "fp-fma", width: 16 },
  ])("about any sum of %j leaves it undecided", async (request) => {
    const core = coreFor(request);
    const { hints } = core.circuit.module;
    for (const wrong of [hints[0], hints.at(-1)]) {
      const changed = hints.map((hint) => (hint === wrong ? { ...hint, offset: hint.offset + 1n } : hint));
      expect(await claimOf(withModule(core, { ...core.circuit.module, hints: changed }))).toMatchObject({
        verdict: "undecided",
        reason: expect.stringMatching(/hint/),
      });
    }
  });

  test.each([
    ["is off by one", (balance) => ({ ...balance, amounts: [...balance.amounts, fixedAmount(1)] })],
    ["promises too much", (balance) => ({ ...balance, keeps: [LOW] })],
    ["promises nothing", (balance) => ({ ...balance, keeps: [] })],
    ["says only that 0 is 0", (balance) => ({ ...balance, amounts: [] })],
    ["holds only for the last bit", (balance) => ({ ...balance, wraps: 1 })],
  ])("about a cell that %s leaves a decimal product undecided", async (_, change) => {
    const core = coreFor({ unit: "bcd-mul", width: 8 });
    const { hints } = core.circuit.module;
    const wrong = hints.find((hint) => hint.state);
    const changed = hints.map((hint) =>
      hint === wrong ? { ...hint, state: (words) => change(hint.state(words)) } : hint,
    );
    expect((await claimOf(withModule(core, { ...core.circuit.module, hints: changed }))).verdict).toBe("undecided");
  });

  test.each([
    ["is off by one", (balance) => ({ ...balance, amounts: [...balance.amounts, fixedAmount(1)] })],
    [
      "is off by the carry that a word drops",
      (balance) => ({ ...balance, amounts: [...balance.amounts, fixedAmount(1n << 40n)] }),
    ],
    [
      "promises too small a factor",
      (balance) => ({ ...balance, limits: balance.limits.map(({ word }) => ({ word, most: 9n })) }),
    ],
  ])("about a sum that %s leaves a modular product undecided", async (_, change) => {
    const core = coreFor({ unit: "mod-mul", modulus: 97 });
    const { hints } = core.circuit.module;
    const wrong = hints.find((hint) => hint.isSum);
    const changed = hints.map((hint) =>
      hint === wrong ? { ...hint, state: (words) => change(hint.state(words)) } : hint,
    );
    expect((await claimOf(withModule(core, { ...core.circuit.module, hints: changed }))).verdict).toBe("undecided");
  });

  test.each([
    ["is never true", () => ({ aligned: [LOW] })],
    ["says nothing", () => ({ aligned: [HIGH] })],
    ["leaves out the bounds", (own) => ({ ...own, aligned: own.aligned.slice(1) })],
  ])("in an invariant that %s leaves a divider undecided", async (_, change) => {
    const core = coreFor({ unit: "div", width: 8 });
    const right = core.design.invariant();
    const invariant = () => ({ ...right, holds: (...given) => change(right.holds(...given)) });
    expect((await claimOf({ ...core, design: { ...core.design, invariant } })).verdict).toBe("undecided");
  });
});
