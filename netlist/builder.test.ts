import { expect, test } from "vitest";
import { evaluateRows, verilogOf } from "../testing/circuits.js";
import * as ir from "./index.js";
import { structureOf, supportOf } from "./structure.js";

const building = (body) => () => ir.defineModule("faulty", { a: 4, b: 3 }, body);

test.each([
  [
    "a width mismatch",
    ({ a, b }) => ({ y: ir.and(a, b) }),
    /module faulty: width mismatch in and: a \(4 bits\) and b \(3 bits\)/,
  ],
  ["a wide select", ({ a, b }) => ({ y: ir.mux(b, a, a) }), /select must be one bit, not b/],
  ["bits that are not there", ({ a }) => ({ y: a.slice(4, 1) }), /a \(4 bits\) has no bits \[4:1\]/],
  ["a constant that does not fit", ({ a }) => ({ y: ir.add(a, 16) }), /16 does not fit 4 bits/],
  ["a wire with no driver", () => ({ y: ir.wire("loose", 2) }), /loose \(2 bits\) has no driver/],
  ["a register that is never set", () => ({ y: ir.dataRegister("idle", 2) }), /idle \(2 bits\) has no driver/],
  ["a keyword", ({ a }) => ({ y: ir.not(a).named("logic") }), /"logic" is a Verilog or SystemVerilog keyword/],
  ["a port that is a keyword", ({ a }) => ({ table: a }), /"table" is a Verilog/],
  ["text that is no name", ({ a }) => ({ y: ir.not(a).named("x; $finish") }), /no Verilog identifier/],
  [
    "a repeated case",
    ({ a, b }) => ({
      y: ir.cases(
        b,
        [
          [1, a],
          [1, a],
        ],
        a,
      ),
    }),
    /distinct constants/,
  ],
])("%s is refused by name", (_, body, message) => {
  expect(building(body)).toThrow(message);
});

test("a second driver is refused by name", () => {
  const body = ({ a }) => {
    const twice = ir.wire("twice", 4);
    twice.drive(a);
    twice.drive(a);
  };
  expect(building(body)).toThrow(/twice \(4 bits\) has two drivers/);
});

test("a signal of another module is refused", () => {
  const body = ({ a }) =>
    ir.instantiate(
      ir.defineModule("inner", { p: 4 }, ({ p }) => ({ q: ir.and(p, a) })),
      { p: a },
    );
  expect(building(body)).toThrow(/a \(4 bits\) belongs to module faulty/);
});

test("a loop is refused if it is combinational, also through a cell", () => {
  const cell = () =>
    ir.defineModule("half_clocked", { p: 4 }, ({ p }) => ({ now: ir.not(p), later: ir.registered("held", p) }));
  const around =
    (through) =>
    ({ a }) => {
      const back = ir.wire("back", 4);
      back.drive(through(ir.xor(a, back).named("forth")));
      return { y: back };
    };
  expect(building(around((x) => x))).toThrow(/combinational loop through (back, forth|forth, back)/);
  expect(building(around((p) => ir.instantiate(cell(), { p }).now))).toThrow(/combinational loop/);
  const accumulator = building(around((p) => ir.instantiate(cell(), { p }).later))();
  expect(evaluateRows(accumulator, [{ a: 1n }, { a: 4n }, {}]).map(({ y }) => y)).toEqual([0n, 1n, 5n]);
});

test("a state machine runs, and comes out as a case on named states", () => {
  const module = ir.defineModule("toggler", { go: 1 }, ({ go }) => {
    const phase = ir.stateMachine("phase", ["idle", "first", "second"]);
    const code = ir.variable("code", ir.zeros(2));
    phase.on({
      idle: () => ir.when(go, () => phase.goTo("first")),
      first() {
        code.set(1);
        phase.goTo("second");
      },
      second() {
        code.set(3);
        phase.goTo("idle");
      },
    });
    return { code, waiting: phase.is("idle") };
  });
  const outputs = evaluateRows(module, [{}, { go: 1n }, {}, {}, {}]);
  expect(outputs.map(({ code, waiting }) => `${code}${waiting}`)).toEqual(["01", "01", "10", "30", "01"]);
  expect(verilogOf(module)).toMatch(/case \(phase\)\s+PHASE_IDLE: begin\s+if \(go\) phase <= PHASE_FIRST;/);
});

test("structure is measured bit by bit", () => {
  const module = ir.defineModule("measured", { a: 4, pick: 1 }, ({ a, pick }) => ({
    y: ir.mux(pick, ir.xor(a, ir.shiftUp(a, 1)), ir.registered("earlier", a)),
  }));
  expect(structureOf(module)).toEqual({ flipFlops: 4, memoryBits: 0, gates: 8, depth: 2, fanOut: 4 });
  expect(supportOf(module, "y").slice(0, 2)).toEqual([
    ["a[0]", "pick[0]"],
    ["a[0]", "a[1]", "pick[0]"],
  ]);
});
