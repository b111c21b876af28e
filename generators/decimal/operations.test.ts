// The divider, the fused multiply-add, quantize, the comparator, the converters and the binary integer encoding.
import { describe, expect, test } from "vitest";
import { decimalFormat } from "../../formats/decimal-encoding.js";
import { decimalTextFormat } from "../../formats/decimal-text.js";
import { ROUNDING_MODES } from "../../formats/ieee-ports.js";
import { modelOf, timingOf } from "../../index.js";
import { faultOfHalf, HIGH_HALF, LOW_HALF, provedHalfTable } from "../../math/selection/radix10.js";
import { expectRight, expectVerified, structureFor } from "../../testing/cores.js";

const [dpd, bid] = ["dpd", "bid"].map((encoding) => decimalTextFormat(decimalFormat(64, encoding)));

test.each([
  ["dfp-div", "1 3", "ties-to-even", "0.3333333333333333", 1n],
  ["dfp-div", "2 3", "toward-zero", "0.6666666666666666", 1n],
  ["dfp-div", "1.00 8", "ties-to-even", "0.125", 0n],
  ["dfp-div", "2.400 2", "ties-to-even", "1.200", 0n],
  ["dfp-div", "-7 0", "ties-to-even", "-Infinity", 8n],
  ["dfp-div", "5 Infinity", "ties-to-even", "0E-398", 0n],
  ["dfp-div", "1E-398 2", "ties-away", "1E-398", 3n],
  ["dfp-fma", "1000000000000001 1000000000000001 -1E+30", "ties-to-even", "2000000000000001", 0n],
  ["dfp-fma", "0 Infinity sNaN7", "ties-to-even", "NaN", 16n],
  ["dfp-fma", "2.5 2 -5", "down", "-0.0", 0n],
  ["dfp-quantize", "2.665 0.01", "ties-to-even", "2.66", 1n],
  ["dfp-quantize", "7 0.001", "ties-to-even", "7.000", 0n],
  ["dfp-quantize", "1E+15 0.1", "ties-to-even", "NaN", 16n],
])("the model of %s takes %s, rounding %s, to %s", (unit, operands, mode, y, flags) => {
  const inputs = Object.fromEntries(operands.split(" ").map((text, index) => ["abc"[index], dpd.parse(text, 64)]));
  expect(modelOf(unit, { width: 64 })({ ...inputs, rm: BigInt(ROUNDING_MODES.indexOf(mode)) })).toEqual({
    y: dpd.parse(y, 64),
    flags,
  });
});

test.each([
  ["1", 0x31c0000000000001n],
  ["-7.50", 0xb1800000000002een],
  ["9999999999999999E+369", 0x77fb86f26fc0ffffn],
  ["sNaN12", 0x7e0000000000000cn],
])("%s in the binary integer encoding", (text, bits) => {
  expect(bid.parse(text, 64)).toBe(bits);
});

test("a binary coefficient with too many digits is zero", () => {
  expect(bid.show(0x6c7386f26fc10000n, 64)).toMatch(/\(0\)$/);
});

test.each(["dfp-div", "dfp-fma", "dfp-quantize", "dfp-compare"])("%s agrees with its model", (unit) =>
  expectVerified({ unit, width: 32 }, { vectors: 3000, sim: "builtin" }),
);

test("and so does decimal64 in the binary integer encoding", () =>
  expectVerified({ unit: "dfp-quantize", width: 64, encoding: "bid" }, { vectors: 3000, sim: "builtin" }));

describe("the divider", () => {
  test("takes two clocks a digit, and eight more", () => {
    expect([32, 64, 128].map((width) => timingOf("dfp-div", { width }).latency.max)).toEqual([22, 40, 76]);
  });

  test.each([HIGH_HALF, LOW_HALF])("has a check that refuses a wrong threshold: %j", (half) => {
    const table = provedHalfTable(half);
    for (const step of [-6, 6]) {
      const moved = new Map(table).set(
        10,
        table.get(10).map((threshold) => threshold + step),
      );
      expect(faultOfHalf(half, moved)).toMatch(/in cell 10/);
    }
  });
});

describe("the converters", () => {
  test.each([1, 4, 7, 13, 33])("from %i bits", (width) => expectRight({ unit: "bin-to-bcd", width }));
  test.each([4, 12, 36])("from %i bits of BCD", (width) => expectRight({ unit: "bcd-to-bin", width }));

  test.each(["bin-to-bcd", "bcd-to-bin"])("%s is less than twice as deep at four times the width", (unit) => {
    const [narrow, wide] = [32, 128].map((width) => structureFor({ unit, width }).depth);
    expect(wide / narrow).toBeLessThan(2);
  });
});
