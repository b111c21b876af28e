import { expect, test } from "vitest";
import { coreFor } from "../../../flow/request.js";
import { runCore } from "../../../flow/run.js";
import { FPU_OPERATIONS } from "../../../formats/riscv-float.js";
import { verify } from "../../../index.js";
import { range } from "../../../math/lists.js";
import { Random } from "../../../math/random.js";
import { Evaluator } from "../../../netlist/evaluate.js";
import { cellCounts } from "../../../netlist/structure.js";
import { editedRtl, expectVerified } from "../../../testing/cores.js";
import { expectStreamMatches } from "../../../testing/streams.js";
import { fpuUnit } from "./unit.js";

test.each([32, 64])("the unit of %i bits, on hard operands of every operation", async (width) => {
  const { latency } = await expectVerified({ unit: "fpu", width, target: "fpga", tagWidth: 3 }, { vectors: 400 });
  expect(latency.min).toBe(3);
});

test("run reads mnemonics, and each operand as its operation does", async () => {
  const core = coreFor({ unit: "fpu", width: 64, target: "fpga", stages: 0 });
  const result = async (operands) => (await runCore(core, operands)).bits.y;
  expect(await result({ op: "fsqrt.s", a: "2.25" })).toBe(0xffffffff3fc00000n);
  expect(await result({ op: "fcvt.d.w", fmt: 1, a: "-2" })).toBe(0xc000000000000000n);
  expect(await result({ op: "fadd.d", a: "1", b: "2" })).toBe(0x4008000000000000n);
  await expect(result({ op: "fadd.d", fmt: 0, a: "1" })).rejects.toThrow(/fadd.d needs fmt=1/);
  await expect(result({ op: "fexp", a: "1" })).rejects.toThrow(/no operation; use 0 to 26, or fadd, /);
});

const SMALL = { unit: "fpu", width: 32, target: "fpga", stages: 1 };

test("with --out-of-order, an addition passes a division, and each keeps its tag", async () => {
  const request = { ...SMALL, outOfOrder: true, tagWidth: 3 };
  const evaluator = new Evaluator(coreFor(request).circuit.module);
  const [one, two] = [0x3f800000n, 0x40000000n];
  const offers = [3n, 0n].map((op, index) => ({ op, a: one, b: two, in_tag: BigInt(5 + index), in_valid: 1n }));
  const clocks = range(24).map((clock) => evaluator.step({ ...offers[clock], out_ready: 1n }));
  expect(clocks.flatMap(({ out_valid, out_tag, y }) => (out_valid ? [[out_tag, y]] : []))).toEqual([
    [6n, 0x40400000n],
    [5n, 0x3f000000n],
  ]);

  await expectVerified(request, { vectors: 120 });
  const rtl = [editedRtl(request, /if \(\w+\) quotient_tag <=/, "quotient_tag <=")];
  expect((await verify(request, { rtl, vectors: 120 })).passed).toBe(false);
});

test("without a divider, a division is invalid and takes no longer than anything else", async () => {
  const core = coreFor({ ...SMALL, divide: false });
  const { outputs, clocks } = await runCore(core, { op: "fdiv", a: "1", b: "3" });
  expect([outputs.y.slice(0, 10), outputs.flags, clocks]).toEqual(["0x7fc00000", "0x10 (invalid)", 1]);
  expect(cellCounts(core.circuit.module).divider).toBeUndefined();
});

test.each([
  [{ outOfOrder: true }, /give --tag-width/],
  [{ outOfOrder: true, divide: false, tagWidth: 1 }, /--no-divide has none/],
])("%j is refused", (options, cause) => {
  expect(() => coreFor({ ...SMALL, ...options })).toThrow(cause);
});

test("the divider of radix 2, which faster clocks get, divides and takes roots", () => {
  const slowOnly = (contract) => ({
    ...contract,
    model: {
      ...contract.model,
      draw: (random) => ({ ...contract.model.draw(random), op: random.pick(SLOW_OPERATIONS) }),
    },
  });
  const SLOW_OPERATIONS = ["fdiv", "fsqrt"].map((name) => BigInt(FPU_OPERATIONS.indexOf(name)));
  const unit = {
    ...fpuUnit,
    contract: (options) => slowOnly(fpuUnit.contract(options)),
    design: (options) => fpuUnit.design(options).withShorterPaths(),
  };
  expectStreamMatches({ unit, width: 32, target: "fpga", stages: 1 }, new Random(1), 200);
});
