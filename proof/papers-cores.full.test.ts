// The papers' cores, at other sizes than the manual lists, and with a fault that only a proof can find.
import { expect, test } from "vitest";
import { proveCore } from "../flow/prove.js";
import { coreFor } from "../flow/request.js";
import { range, take } from "../math/lists.js";
import { Random } from "../math/random.js";
import { exhaustiveTrials, mixedTrials } from "../testbench/trials.js";
import { faultyCores } from "../testing/rare-faults.js";
import { expectSpecified } from "../testing/specifications.js";

const verdictOn = async (core, timeout = 600) => (await proveCore(core, { claim: "function", timeout })).verdict;

const random = new Random(1);
const moduli = [2, 3, 16, 17, 1000, 65537, "ml-dsa", "2^61-1", "2^64", "p25519"];
const oddModuli = [5, 97, 257, "goldilocks", ...range(6).map((index) => `${random.bits(9 + 11 * index) | 1n}`)];

test.each([
  ...["dual-path", "single-path", "end-around"].map((arch) => ({ unit: "dfp-add", width: 32, arch })),
  { unit: "dfp-add", width: 32, stages: 3, target: "fpga" },
  ...["iterative2", "iterative", "systolic"].flatMap((arch) => [
    { unit: "gf-div", width: 7, arch },
    { unit: "gf-div", width: 16, arch, target: "fpga" },
    { unit: "gf-div", width: 31, arch, poly: "runtime" },
  ]),
  { unit: "gf-div", width: 16, interface: "stream" },
  ...["fp-div", "fp-sqrt"].flatMap((unit) => [
    { unit, width: 16 },
    { unit, width: 16, radix: 2 },
    { unit, width: 16, exponentBits: 8, subnormals: false },
    { unit, width: 14, exponentBits: 5, unroll: 2 },
  ]),
  ...[...moduli, ...oddModuli].map((modulus) => ({ unit: "mod-mul", modulus })),
  ...oddModuli.map((modulus) => ({ unit: "mod-mul", modulus, arch: "montgomery" })),
  { unit: "mod-mul", modulus: "ml-dsa", arch: "barrett", stages: 3 },
  { unit: "mod-mul", modulus: "ml-dsa", arch: "montgomery", shift: 32, target: "fpga" },
  { unit: "mod-mul", modulus: "ml-dsa", device: "xilinx7" },
  { unit: "mod-mul", modulus: "ml-kem", digit: 4 },
  ...[false, true].map((inverse) => ({ unit: "ntt-butterfly", modulus: "ml-dsa", inverse })),
  { unit: "cbrt", width: 18, normalized: true, truncated: true },
  { unit: "function", function: "log2(x)", inFormat: "u18.17", outFormat: "u17.17", domain: "1,2", stages: 2 },
])("%j is proved", async (request) => {
  expect(await verdictOn(coreFor(request))).toBe("proved");
});

test.each([
  { unit: "dfp-add", width: 64 },
  { unit: "gf-div", width: 163 },
  { unit: "fp-div", width: 32 },
  { unit: "fp-sqrt", width: 32 },
  { unit: "mod-mul", modulus: "0xd5a7c3e91b4f6827" },
  { unit: "cbrt", width: 24 },
  { unit: "function", function: "sin(x)", inFormat: "u24.24", outFormat: "u24.24" },
])("%j is not proved with a fault in one gate", async (request) => {
  // With the seed 1, the proof's own samples would hold the row.
  const [faulty] = take(faultyCores(coreFor(request), new Random(7)), 1);
  expect(await verdictOn(faulty)).toMatch(/refuted|undecided/);
});

test.each([32, 64, 128])("the sum of decimal%d is specified rightly on hard operands", (width) => {
  expectSpecified({ unit: "dfp-add", width }, (contract, model) =>
    take(mixedTrials(contract, model, new Random(1)), 5000),
  );
});

test.each([
  { unit: "fp-div", width: 7, exponentBits: 3 },
  { unit: "fp-sqrt", width: 13, exponentBits: 3 },
])("%j is specified rightly on every input", (request) => {
  expectSpecified(request, (contract, model) => exhaustiveTrials(contract, model).trials);
});
