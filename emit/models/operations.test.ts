import { afterAll, beforeAll, test, vi } from "vitest";
import * as ir from "../../index.js";
import { range } from "../../math/lists.js";
import { Evaluator } from "../../netlist/evaluate.js";
import { compoundBits } from "../../netlist/sums.js";
import { expectVerified } from "../../testing/cores.js";
import { expectSilentC, SANITISING_CC, written } from "../../testing/models.js";

beforeAll(() => vi.stubEnv("DIGITLOOM_CC", SANITISING_CC));
afterAll(() => vi.unstubAllEnvs());

/** Every kind of node, on words of one width. */
function everyOperation({ a, b, c, n }) {
  const { width } = a;
  const [short, pattern] = [n.slice(2, 0), (seed) => BigInt.asUintN(width, 0x9e3779b97f4a7c15n ** BigInt(seed + 3))];
  const terms = [
    ir.productTerm(a, short, true, 3),
    { ...ir.wordTerm(b, true, 1), negative: true },
    { ...ir.productTerm(n, b), negative: true },
    ir.wordTerm(a, true, 70),
    { ...ir.wordTerm(a, true, 2), negative: true },
  ];
  return {
    gates: ir.xor(ir.and(a, ir.not(b)), ir.or(ir.gated(c, b), ir.constant(width, pattern(0)))),
    tests: ir.concat(ir.anySet(a), ir.allSet(a), ir.parity(a), ir.equal(a, b), ir.less(a, b), ir.less(a, pattern(1))),
    added: ir.add(a, b, c),
    taken: ir.subtract(a, b, c),
    product: ir.multiply(a, b),
    signed_product: ir.multiply(a, b, true),
    total: ir.sumOf(width + 75, terms, { offset: -5n }),
    low_total: ir.sumOf(9, terms),
    carried: compoundBits([a, b, c], width - 1, 2, "sklansky"),
    left: ir.shiftLeft(a, n),
    right: ir.shiftRight(a, n),
    far: ir.shiftRight(n, b),
    wired: ir.signExtend(ir.concat(a, ir.constant(3, 5), ir.reverse(b), c), 2 * width + 90).slice(2 * width + 80, 2),
    chosen: ir.mux(c, a, ir.constant(width, pattern(2))),
    listed: ir.rom(short, width, range(7).map(pattern)),
    selected: ir.cases(
      a,
      [
        [0, b],
        [1, ir.not(b)],
      ],
      a,
    ),
    bit_by_bit: ir.fromBits(a.bits().map((bit, index) => ir.mux(c, ir.and(bit, n.msb), ir.not(b.bit(index))))),
    earlier: ir.delay(ir.xor(a, b), 2),
  };
}

const portsOf = (ports) => ports.map(({ name, signal }) => ({ name, width: signal.width, meaning: name }));

function unitOn(width) {
  const module = ir.defineModule("operations", { a: width, b: width, c: 1, n: 9 }, everyOperation);
  const inputs = portsOf(module.inputs);
  const expected = (rows) => {
    const evaluator = new Evaluator(module);
    return rows.toReversed().map((row) => evaluator.step(row))[2];
  };
  return ir.defineUnit({
    name: "operations",
    summary: "",
    options: {},
    contract: () => ({
      description: "Ends in \\",
      inputs,
      outputs: portsOf(module.outputs),
      model: ir.historyModel(inputs, 2, expected),
    }),
    design: () => ({ kind: "feed-forward", circuit: everyOperation }),
    sweep: [],
  });
}

test.each([1, 64, 65, 150])("every operation on %i bits is the RTL's, in silent C and in Python", async (width) => {
  const request = { unit: unitOn(width), target: "fpga", model: "c,python" };
  await expectVerified(request, { vectors: 80 });
  await expectSilentC(written(request));
});
