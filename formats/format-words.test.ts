import { expect, test } from "vitest";
import { ratio } from "../math/rational.js";
import { FIXED_ROUNDINGS, roundedUnits } from "./fixed-point.js";
import { parseFormatWord, portOfFormat } from "./format-words.js";

test.each([
  ["u8", { kind: "fixed", word: "u8", width: 8, signed: false, fractionBits: 0 }],
  ["S16.15", { kind: "fixed", word: "s16.15", width: 16, signed: true, fractionBits: 15 }],
  ["f32e8", { kind: "float", word: "f32", precision: 24 }],
  ["f16e8", { word: "bf16" }],
  ["e5m2", { width: 8, exponentBits: 5, hasInfinity: true }],
  ["e4m3", { word: "e4m3", hasInfinity: false }],
  ["f8e4", { word: "f8e4", hasInfinity: true }],
])("%s is a format", (word, format) => expect(parseFormatWord(word)).toMatchObject(format));

test.each(["", "q15", "u0", "s99999", "f24", "f8e7", "s8.-1"])("%j is no format", (word) =>
  expect(() => parseFormatWord(word)).toThrow(/format|out of range/),
);

test("a fixed-point port reads and shows real numbers", () => {
  const { format } = portOfFormat(parseFormatWord("s8.4"));
  expect(["-1.5", "0x7f", "1e+0", ".1"].map((text) => format.parse(text, 8))).toEqual([0xe8n, 0x7fn, 16n, 2n]);
  expect([0xe8n, 0n, 1n, 0x20n].map((bits) => format.show(bits, 8).split(" ")[0])).toEqual([
    "-1.5",
    "0",
    "0.0625",
    "2",
  ]);
  expect(() => format.parse("8", 8)).toThrow("does not fit s8.4 (-8 to 7.9375)");
});

test("each rounding of -2.5, -0.25, 1.5 and 2.5", () => {
  const rounded = (mode) => [-10, -1, 6, 10].map((quarters) => roundedUnits(ratio(quarters, 4), 0, mode)).join(" ");
  expect(FIXED_ROUNDINGS.map(rounded)).toEqual([
    "-2 0 2 2",
    "-2 0 1 2",
    "-3 -1 1 2",
    "-2 0 2 3",
    "-3 0 2 3",
    "-2 0 2 3",
  ]);
});
