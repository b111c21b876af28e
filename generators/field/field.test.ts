import { expect, test } from "vitest";
import { configure } from "../../unit/configure.js";
import { findUnit } from "../catalog.js";

const configured = (unit, options) => configure(findUnit(unit), options);

test.each([
  "0x11d",
  "0X11D",
  "285",
  "0b100011101",
  "x^8+x^4+x^3+x^2+1",
  "1 + X^2 + x^3 + x**4 + x^8",
  "8,4,3,2,0",
  " 0, 2,3,4,8",
])("--poly %s is 0x11d", (poly) => expect(configured("gf-mul", { width: 8, poly }).options.poly).toBe("0x11d"));

test("--poly defaults to the standard one, and runtime adds the input g", () => {
  expect(configured("gf-div", { width: 8 }).options.poly).toBe("0x11b");
  expect(configured("gf-mul", { width: 4, arch: "ca-aop" }).options.poly).toBe("0x1f");
  expect(configured("gf-mul", { width: 4, arch: "ca-aop", poly: "4,3,2,1,0" }).options.poly).toBe("0x1f");
  const { inputs, model } = configured("gf-inv", { width: 8, poly: "runtime" }).contract;
  expect(inputs.map(({ name, width }) => [name, width])).toEqual([
    ["a", 8],
    ["g", 8],
  ]);
  expect(model.refuse({ a: 1n, g: 0x1bn })).toBeUndefined();
  expect(model.refuse({ a: 1n, g: 0x01n })).toMatch(/x\^8\+1 is reducible/);
});

test.each([
  ["gf-mul", { width: 8, poly: "0x101" }, /--poly: .*reducible.*x\^8\+x\^4\+x\^3\+x\+1/],
  ["gf-mul", { width: 8, poly: "0x1b" }, /--poly: .*degree 4, but --width is 8/],
  ["gf-div", { width: 8, poly: "0" }, /--poly: .*degree 0/],
  ["gf-div", { width: 8, poly: "x^99999999999+1" }, /--poly: .*degree 99999999999/],
  ["gf-inv", { width: 8, poly: "8,4,4,1,0" }, /--poly: .*a term twice/],
  ["gf-muldiv", { width: 8, poly: "runtim" }, /--poly: cannot read.*Did you mean runtime/],
  ["gf-pow", { width: 8, poly: "x^8+y" }, /--poly: cannot read/],
  ["gf-mul", { width: 8, poly: "" }, /--poly: cannot read/],
  ["gf-mul", { width: 1 }, /--width: .*from 2 to 4096/],
  ["gf-mul", { width: 1025 }, /--width: .*1024.*digit-serial/],
  ["gf-pow", { width: 1025, arch: "karatsuba" }, /--width: .*1024/],
  ["gf-mul", { width: 163, arch: "ca-aop" }, /--width: .*try 162 or 172/],
  ["gf-pow", { width: 3, arch: "ca-aop" }, /--width: .*try 2 or 4/],
  ["gf-mul", { width: 4, arch: "ca-aop", poly: "runtime" }, /--poly: .*all ones/],
  ["gf-mul", { width: 4, arch: "ca-aop", poly: "0x13" }, /--poly: .*all ones/],
  ["gf-mul", { width: 8, digit: 2 }, /--digit: needs --arch digit-serial/],
  ["gf-mul", { width: 8, arch: "digit-serial", digit: 9 }, /--digit: .*at most the 8 bits/],
  ["gf-mul", { width: 8, arch: "systolic", stages: 1 }, /--stages: /],
  ["mod-mul-ca", { modulus: 47 }, /--modulus: no triangle or hybrid .*try 43 or 61/],
  ["mod-mul-ca", { modulus: 31, arch: "triangle" }, /--modulus: no triangle .*try 19 or 43/],
  ["mod-mul-ca", { modulus: 9 }, /--modulus: 9 is not prime; try 7 or 11/],
])("%s refuses %j", (unit, options, message) => {
  expect(() => configured(unit, options)).toThrow(message);
});
