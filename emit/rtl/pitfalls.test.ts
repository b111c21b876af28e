import { expect, test } from "vitest";
import { mappedFailureLines } from "../../flow/failure-text.js";
import { verifyMapped } from "../../flow/report/mapped-simulation.js";
import { coreFor } from "../../flow/request.js";
import * as ir from "../../netlist/index.js";
import { verilator } from "../../sim/simulators/verilator.js";
import { evaluateRows, simulateRows, verilogOf } from "../../testing/circuits.js";
import { expectMappedRight, randomRowsFor } from "../../testing/mapping.js";
import { rtlFiles } from "../rtl-files.js";

function loaded(enable, next) {
  const register = ir.dataRegister("held", next.width);
  ir.when(enable, () => register.set(next));
  return register;
}

// One module for them all, as Yosys takes seconds to load the Xilinx cells.
test("Xilinx pre-adders, post-adders and shift registers keep the RTL's meaning", async () => {
  const stage = ir.defineModule("stage", { go: 1, d: 4 }, ({ go, d }) => ({ q: loaded(go, d) }));
  const module = ir.defineModule("shapes", { a: 8, b: 8, c: 8, d: 8, e: 8, en: 1 }, ({ a, b, c, d, e, en }) => {
    const inVector = ir.dataRegister("line", 4);
    ir.when(en, () => inVector.set(ir.concat(inVector.slice(2, 0), e.bit(7))));
    const passed = (word) => loaded(en, ir.add(word, ir.concat(c.slice(2, 0), ir.LOW)));
    return {
      signedSum: ir.multiply(ir.add(ir.signExtend(a, 9), ir.signExtend(b, 9)), c, true),
      wrappedSum: ir.multiply(loaded(en, ir.add(a, d)), c),
      cutProduct: ir.add(ir.zeroExtend(ir.multiply(d, e).slice(11, 0), 13), ir.zeroExtend(b, 13)),
      throughCells: [0, 1, 2].reduce((word) => ir.instantiate(stage, { go: en, d: word }).q, a.slice(3, 0)),
      throughSums: passed(passed(passed(e.slice(3, 0)))),
      inOneVector: inVector.msb,
    };
  });
  expect(await expectMappedRight(module, "xilinx7")).toMatchObject({ DSP48E1: 3 });
});

test("an exact sum stays fit for the pre-adder, and two enabled registers in a row are not kept", () => {
  const [{ text }] = rtlFiles(
    coreFor({ unit: "expr", inputs: "a:s8,b:s8,c:s8", expr: "y=(a+b)*c", device: "xilinx7", stages: 2 }),
  );
  expect(text).toMatch(/\$signed\(.*\) \+ \$signed/);
  expect(text).not.toMatch(/keep|_padded/);
});

test.each([
  { width: 16, stages: 3 },
  { width: 24, stages: 4 },
])("an iCE40 DSP keeps its product among registers without an enable: %j", async (options) => {
  const core = coreFor({ unit: "mul", device: "ice40-up", enable: false, ...options });
  expect(mappedFailureLines(await verifyMapped(core, rtlFiles(core)[0].text, "ice40-up", { vectors: 30 }))).toEqual([]);
});

test("an iCE40 DSP keeps the top bit of a factor, when the bit below is the same", async () => {
  const module = ir.defineModule("factors", { a: 16, b: 12 }, ({ a, b }) => ({
    repeated: ir.multiply(ir.registered("factor", ir.signExtend(a.slice(14, 0), 16)), b),
    aboveZeros: ir.multiply(ir.concat(ir.signExtend(a.slice(13, 0), 16), ir.zeros(2)), b),
    coefficient: ir.multiply(ir.constant(16, 0xe357), b),
    wideCoefficient: ir.multiply(ir.constant(24, 0xd3e357), b, true),
  }));
  expect(await expectMappedRight(module, "ice40-up")).toMatchObject({ SB_MAC16: 5 });
});

test("a wide, deep memory is written as banks of 36 bits", () => {
  const module = ir.defineModule("wide", { put: 1, at: 9, data: 64 }, ({ put, at, data }) => ({
    word: ir.memory("store", { depth: 512, write: { enable: put, address: at, data }, reads: [{ address: at }] })[0],
  }));
  expect(verilogOf(module).match(/reg \[\d+:0\](?= \w+ \[0:511\])/g)).toEqual(["reg [35:0]", "reg [27:0]"]);
});

test("Verilator takes the right bit of a gate on words, and the parity of inverted pieces", async () => {
  const module = ir.defineModule("bits", { a: 8, b: 16 }, ({ a, b }) => {
    const lone = ir.and(b.slice(13, 11), b.slice(3, 1)).bit(2);
    return {
      selected: ir.concat(a.bit(0), ir.and(lone, ir.not(ir.and(a.bit(7), a.bit(5)))), a.bit(1)),
      parity: ir.parity(ir.concat(ir.xnor(b.bit(10), a.bit(3)), ir.not(a).bit(6), ir.not(ir.or(b.bit(5), b.bit(6))))),
    };
  });
  const rows = randomRowsFor(module, 64);
  expect(await simulateRows(verilator(), module, rows)).toEqual(evaluateRows(module, rows));
});
