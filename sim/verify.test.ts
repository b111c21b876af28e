// The harness is tested by giving it cores that are wrong.
import { writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import * as loom from "../index.js";
import { editedRtl } from "../testing/cores.js";
import { runProgram, scratchFolder } from "../testing/programs.js";

const { generate, verify, writeCore } = loom;

const adder = { unit: "add", width: 12, arch: "sklansky", name: "dut" };
const stream = { ...adder, stages: 2, interface: "stream", tagWidth: 2 };
const iterative = { unit: "gf-mul", width: 5, arch: "ca", name: "dut" };
const systolic = { unit: "gf-mul", width: 5, arch: "systolic", name: "dut" };

test("every gate of a ripple adder matters", async () => {
  const request = { ...adder, width: 3, arch: "ripple" };
  const gates = [
    ...generate(request)
      .verilog.replace(/\/\/.*/g, (comment) => " ".repeat(comment.length))
      .matchAll(/ [&^|] /g),
  ];
  expect(gates.length).toBe(12);
  for (const { index, 0: gate } of gates) {
    const rtl = [
      editedRtl(
        request,
        /^[\s\S]*$/,
        (text) => `${text.slice(0, index)}${gate === " & " ? " | " : " & "}${text.slice(index + 3)}`,
      ),
    ];
    expect((await verify(request, { rtl, exhaustive: true })).passed).toBe(false);
  }
});

describe.each(["icarus", "builtin"])("%s finds a broken protocol:", (sim) => {
  test.each([
    [
      "a stalled result that is dropped",
      stream,
      "skid_full <= out_valid & ~out_ready",
      "skid_full <= 1'b0",
      /stalled result changed or vanished/,
    ],
    [
      "a result that waits for out_ready",
      stream,
      /assign out_valid = (.*);/,
      "assign out_valid = ($1) & out_ready;",
      /stalled|no progress|wrong/,
    ],
    ["a wrong tag", stream, /tag_r1 <= in_tag/, "tag_r1 <= 2'd0", /out_tag is wrong/],
    [
      "a stream that halves the rate",
      { ...adder, interface: "stream" },
      "skid_full <= out_valid & ~out_ready;",
      "skid_full <= out_valid & ~skid_full;",
      /clocks apart|more results/,
    ],
    [
      "work that survives a reset",
      stream,
      "valid_r2 <= 1'b0",
      "valid_r2 <= valid_r1 === 1'b1",
      /more results than inputs|latency/,
    ],
    ["a rank that ignores en", { ...adder, stages: 1 }, "if (en) ", "if (en | 1'b1) ", /changed while en was 0/],
    [
      "a done that lasts",
      iterative,
      "done <= step_ends",
      "done <= step_ends | done",
      /done is 1 with no operation|latency/,
    ],
    [
      "a result that does not stay",
      iterative,
      "else if (busy) product",
      "else product",
      /changed before the next start/,
    ],
    ["operands that are not captured", iterative, "if (load) multiplicand", "multiplicand", /y is wrong|unknown/],
    ["a core that never finishes", iterative, "done <= step_ends", "done <= 1'b0", /busy fell before done/],
    ["a core that stays busy", iterative, /wire step_ends = .*/, "wire step_ends = 1'b0;", /no progress/],
    ["a frame marker that comes early", systolic, "first_d2 <= first_d1", "first_d2 <= first", /out_first is/],
    ["a port of another width", adder, "input wire [11:0] b", "input wire [12:0] b", /ports are not the core's/],
    ["text that does not compile", adder, "assign y", "assign y y", /failed:/],
  ])("%s", async (_, request, from, to, message) => {
    const { failure } = await verify(request, { sim, vectors: 300, rtl: [editedRtl(request, from, to)] });
    expect(failure?.message).toMatch(message);
  });
});

test("Icarus shows an unknown that reaches a result", async () => {
  const { failure } = await verify(iterative, {
    rtl: [editedRtl(iterative, "product <= 5'd0", "product <= product ^ product")],
  });
  expect(failure.message).toMatch(/unknown \(X\)/);
});

test("a simulation that hangs is stopped at the time limit", async () => {
  const rtl = [editedRtl(adder, "endmodule", "reg spin = 0; initial forever spin = ~spin;\nendmodule")];
  expect((await verify(adder, { rtl, timeout: 1 })).failure.message).toMatch(/vvp did not finish within 1 s/);
});

test("a seed gives the same run, and another seed another", async () => {
  const rtl = [editedRtl(adder, "a[9] ^ b[9]", "(a[9] ^ b[9]) | (a[3:0] == 4'd6)")];
  const [first, again, other] = await Promise.all([1, 1, 2].map((seed) => verify(adder, { rtl, seed })));
  expect(again).toEqual(first);
  expect(other.failure.inputs).not.toEqual(first.failure.inputs);
});

async function benchOutcome(request, edit = (text) => text) {
  const core = generate(request);
  const cwd = scratchFolder();
  const [rtl, , bench] = writeCore(core, cwd);
  writeFileSync(rtl, edit(core.verilog));
  expect(await runProgram("iverilog", ["-g2005", "-Wall", bench, rtl], { cwd })).toEqual({
    status: 0,
    stdout: "",
    stderr: "",
  });
  const { status, stdout } = await runProgram("vvp", ["a.out"], { cwd });
  return [status, /PASS|FAIL/.exec(stdout)[0]];
}

test.each([
  ["combinational", { ...adder, timescale: "1ns/1ps" }],
  ["pipelined", { ...adder, stages: 2 }],
  ["stream", stream],
  ["iterative", { ...iterative, reset: "async-n" }],
  ["serial", systolic],
])("the %s core's own test bench passes, and fails on a changed gate", async (_, request) => {
  expect(await benchOutcome(request)).toEqual([0, "PASS"]);
  const withOr = (text) => text.replace(/(a\[1\]|rotated|t_following) (\^|!=)/, "$1 |");
  expect(await benchOutcome(request, withOr)).toEqual([1, "FAIL"]);
});

describe("a relation", () => {
  const someBits = (circuit) =>
    loom.defineUnit({
      name: "some-bit",
      summary: "one of the set bits",
      options: {},
      contract: () => ({
        description: "y is a part of x.",
        inputs: [{ name: "x", width: 6, meaning: "a word" }],
        outputs: [{ name: "y", width: 6, meaning: "some of its bits" }],
        model: {
          relation: {
            statement: "y & x = y",
            holds: ({ x }, { y }) => (y & x) === y,
            circuit: ({ x }, { y }) => loom.equal(loom.and(y, x), y),
          },
        },
      }),
      design: () => ({ kind: "feed-forward", circuit }),
      sweep: [{}],
    });

  test("accepts any answer that holds, and no other", async () => {
    const right = { unit: someBits(({ x }) => ({ y: loom.and(x, loom.reverse(x)) })) };
    const wrong = { unit: someBits(({ x }) => ({ y: loom.reverse(x) })) };
    expect((await verify(right, { exhaustive: true })).vectors).toBe(64);
    expect((await verify(wrong)).failure.message).toMatch(/break the rule y & x = y/);
    expect([await benchOutcome(right), await benchOutcome(wrong)]).toEqual([
      [0, "PASS"],
      [1, "FAIL"],
    ]);
  });
});

describe("a sequence", () => {
  const runningSum = (resetTo) =>
    loom.defineUnit({
      name: "running-sum",
      summary: "the sum of all beats so far",
      options: {},
      contract: () => ({
        description: "y is the sum of every x since reset.",
        inputs: [{ name: "x", width: 8, meaning: "a term" }],
        outputs: [{ name: "y", width: 8, meaning: "the sum" }],
        model: {
          sequence(random, beats) {
            const trials = Array.from({ length: beats }, () => ({ inputs: { x: random.bits(8) }, expected: {} }));
            const whole = trials.reduce((sum, { inputs }) => sum + inputs.x, 0n) % 256n;
            return { trials, verdict: (results) => (results.at(-1).y === whole ? undefined : "the total is off") };
          },
        },
      }),
      design: () => ({
        kind: "stream",
        latency: 1,
        interval: 2,
        capacity: 1,
        circuit({ in_valid, out_ready, x }) {
          const [full, y] = [loom.controlRegister("full"), loom.controlRegister("sum", 8, resetTo)];
          full.set(loom.mux(full, loom.not(out_ready), in_valid));
          loom.when(loom.and(in_valid, loom.not(full)), () => y.set(loom.add(y, x)));
          return { in_ready: loom.not(full), out_valid: full, y };
        },
      }),
      sweep: [{}],
    });

  test("is judged as a whole, with tags too", async () => {
    expect((await verify({ unit: runningSum(0), interface: "stream", tagWidth: 4 })).passed).toBe(true);
    expect((await verify({ unit: runningSum(1) })).failure.message).toBe("the total is off");
  });
});
