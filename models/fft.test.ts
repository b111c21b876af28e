import { expect, test } from "vitest";
import { BINARY16, BINARY32, toNumber } from "../formats/binary-float.js";
import { baseBitsOf, powerAt, rotationsOf } from "../math/fft-factors.js";
import { range } from "../math/lists.js";
import { roundedCosineAndSine, roundedTransform, sqnrOf } from "./fft.js";

test.each([
  [7, [4, 8, 128, 4, 16, 4]],
  [8, [4, 16, 4, 256, 4, 16, 4]],
  [9, [4, 16, 4, 512, 4, 32, 4, 8]],
  [10, [4, 8, 32, 4, 1024, 4, 32, 4, 8]],
  [11, [4, 8, 32, 4, 2048, 4, 8, 64, 4, 8]],
])("2^%i points have the bases of the paper's Table 1", (log2n, bases) => {
  expect(rotationsOf(log2n).map((rotation) => 2 ** baseBitsOf(rotation))).toEqual(bases);
});

test("the last position turns furthest", () => {
  expect(rotationsOf(7).map((rotation) => powerAt(rotation, 127))).toEqual([1, 3, 7 * 15, 1, 3 * 3, 1]);
});

test("twiddle factors are the nearest singles", () => {
  for (const step of range(512)) {
    const angle = (2 * Math.PI * step) / 2048;
    expect(roundedCosineAndSine(BINARY32, step, 11).map((bits) => toNumber(BINARY32, bits))).toEqual(
      [Math.cos(angle), Math.sin(angle)].map(Math.fround),
    );
  }
  expect(roundedCosineAndSine(BINARY16, 1, 3)).toEqual([0x39a8n, 0x39a8n]);
});

test.each([
  [false, -1],
  [true, 1],
])("with inverse = %s, an impulse at 1 gives exp(%i * j...)", (inverse, sign) => {
  const samples = range(32).map((position) => [position === 1 ? BINARY32.one : 0n, 0n]);
  const spectrum = roundedTransform(BINARY32, samples, inverse);
  spectrum.forEach(([real, imaginary], bin) => {
    expect(toNumber(BINARY32, real)).toBeCloseTo(Math.cos((Math.PI * bin) / 16), 6);
    expect(toNumber(BINARY32, imaginary)).toBeCloseTo(sign * Math.sin((Math.PI * bin) / 16), 6);
  });
  expect(sqnrOf(BINARY32, samples, spectrum, inverse)).toBeGreaterThan(135);
  expect(sqnrOf(BINARY32, samples, spectrum, !inverse)).toBeLessThan(0);
});

test("nothing is scaled, so a large constant overflows in bin 0 alone", () => {
  const constant = range(128).map(() => [0x6000n, 0n]);
  const spectrum = roundedTransform(BINARY16, constant, false).flat();
  expect(spectrum.map((bits) => Math.abs(toNumber(BINARY16, bits)))).toEqual([Infinity, ...range(255).fill(0)]);
});
