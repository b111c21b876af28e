import { expect, test } from "vitest";
import { proveCore } from "../flow/prove.js";
import { coreFor } from "../flow/request.js";
import { add, less } from "../netlist/index.js";
import { editedRtl } from "../testing/cores.js";
import { digitloom } from "../testing/programs.js";
import { defineUnit } from "../unit/define.js";

const prove = (request, settings) => proveCore(coreFor(request), settings);
const verdicts = ({ claims }) => claims.map(({ claim, verdict }) => `${claim} ${verdict}`);

test.each([
  { unit: "add", width: 64, carryIn: true },
  { unit: "sum", width: 32, signed: true },
  { unit: "mul", width: 5, signed: true },
  { unit: "rb-add", width: 16, format: 5, subtract: true },
  { unit: "sd4-add", width: 16 },
  { unit: "sd4-mul", width: 4, binary: true },
  { unit: "sd4-div", width: 4 },
  { unit: "bcd-add", width: 64 },
  { unit: "gf-mul", width: 4, arch: "systolic", poly: "runtime", addend: true },
  { unit: "gf-div", width: 4 },
  { unit: "gf-inv", width: 3 },
  { unit: "gf-muldiv", width: 2 },
  { unit: "gf-pow", width: 3 },
  { unit: "gf-mul-prog", width: 4 },
  { unit: "mod-mul-ca", modulus: 7 },
  { unit: "mod-div", width: 3 },
  { unit: "bcd-mul", width: 4 },
  { unit: "online-square", width: 4 },
])("%j is proved", async (request) => {
  expect(verdicts(await prove(request))).toEqual(["function proved"]);
});

test.each([false, true])(
  "a 64-bit adder that is wrong on one input is refuted with it (bundled Yosys: %s)",
  async (bundled) => {
    const request = { unit: "add", width: 64, name: "dut" };
    const rtl = [
      editedRtl(
        request,
        "assign y = ",
        "assign y = {64'd0, a == 64'h0123456789abcdef && b == 64'hfeed00000000beef} ^ ",
      ),
    ];
    const { verdict, claims } = await prove(request, { rtl, bundled });
    expect([verdict, claims[0].inputs.a.split(" ")[0], claims[0].inputs.b.split(" ")[0]]).toEqual([
      "refuted",
      "0x123456789abcdef",
      "0xfeed00000000beef",
    ]);
    expect((await prove(request, { bundled })).verdict).toBe("proved");
  },
);

test("an iterative core that is wrong, or late, is refuted", async () => {
  const request = { unit: "gf-mul", width: 4, arch: "ca", name: "dut" };
  const claimWith = async (from, to) => (await prove(request, { rtl: [editedRtl(request, from, to)] })).claims[0];
  expect(await claimWith("product <= 4'd0", "product <= {3'd0, &{a, b}}")).toMatchObject({
    verdict: "refuted",
    inputs: { a: "0xf", b: "0xf" },
  });
  expect(await claimWith("done <= step_ends", "done <= 1'b0")).toMatchObject({
    verdict: "refuted",
    reason: "no result comes within the latency",
  });
});

test("a rank that is missing or does not freeze is refuted", async () => {
  const request = { unit: "add", width: 8, arch: "ripple", stages: 2, name: "dut" };
  const claimsWith = async (from, to) =>
    verdicts(await prove(request, { claim: "pipeline", rtl: [editedRtl(request, from, to)] }));
  expect(await claimsWith("assign y = y_r2", "assign y = a + b")).toEqual(["pipeline refuted", "pipeline proved"]);
  expect(await claimsWith("if (en)", "if (en | a[0])")).toEqual(["pipeline partial", "pipeline refuted"]);
});

test.each([
  { unit: "add", width: 8, stages: 2, tagWidth: 2 },
  { unit: "gf-mul", width: 4, arch: "ca", reset: "async-n" },
  { unit: "gf-mul", width: 3, arch: "systolic" },
])("the handshake of %j is proved by induction, and a broken one refuted", async (core) => {
  const request = { ...core, interface: "stream", name: "dut" };
  expect((await prove(request, { claim: "handshake" })).verdict).toBe("proved");
  const rtl = [editedRtl(request, /& ~out_ready|& out_ready/, "& in_valid")];
  expect((await prove(request, { claim: "handshake", rtl })).verdict).toBe("refuted");
});

test("the command fails unless all is proved, and refuses a claim that does not apply", async () => {
  expect(await digitloom("prove --unit add --width 8")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/proved \(function\)\n$/),
  });
  expect(await digitloom("prove --unit mod-div --width 32 --timeout 1")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^undecided/),
  });
  expect(await digitloom("prove --unit add --width 8 --claim handshake")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/needs --interface stream/),
  });
});

test("the verdict names its assumptions and its methods", async () => {
  const { stdout } = await digitloom("prove --unit fp-mul --width 16");
  expect(stdout).toMatch(
    /assuming that rm is one of 0, 1, 2, 3, 4\n {2}by algebraic rewriting, then SAT with each proved product/,
  );
});

test("a counterexample that simulation does not confirm is not called one", async () => {
  const unit = defineUnit({
    name: "misstated",
    summary: "an adder whose specification is wrong",
    options: {},
    contract: () => ({
      description: "y = a + 1.",
      inputs: [{ name: "a", width: 8, meaning: "operand" }],
      outputs: [{ name: "y", width: 8, meaning: "result" }],
      model: { expect: ({ a }) => ({ y: (a + 1n) & 255n }), specification: { holds: ({ a }, { y }) => less(a, y) } },
    }),
    design: () => ({ kind: "feed-forward", circuit: ({ a }) => ({ y: add(a, 1) }) }),
    sweep: [],
  });
  expect((await prove({ unit })).claims).toMatchObject([
    {
      verdict: "undecided",
      reason: expect.stringMatching(/in simulation/),
      inputs: { a: expect.stringMatching(/0xff/) },
    },
  ]);
});
