import { expect, test } from "vitest";
import { proveCore } from "../../flow/prove.js";
import { coreFor } from "../../flow/request.js";
import { range } from "../../math/lists.js";
import { Random } from "../../math/random.js";
import {
  builtStatements,
  expectMatchesModel,
  expectSimplifiedRight,
  randomAlgebraRequest,
  randomFormulaRequest,
} from "../../testing/formulas.js";

const inputsOf = (format, names = "abcde") => `k:u1,${[...names].map((name) => `${name}:${format}`)}`;
const expr = (format, text, more = {}) => ({ unit: "expr", inputs: inputsOf(format), expr: text, ...more });

test.each(range(2))("simplified formulas, and their statements as built, agree with the model, seed %i", (seed) => {
  const random = new Random(seed);
  for (const _ of range(15))
    for (const draw of [randomAlgebraRequest, randomFormulaRequest]) expectSimplifiedRight(draw(random), random, 25);
});

test.each([
  ["u12", "y = a*b + c*a", {}, "y:u25 = a*(b + c)"],
  ["s16.15", "y:s16.15 = b*a - a*c", {}, "y:s16.15 = a*(b - c)"],
  ["u12", "y = a*b + (4096 - a)*c", {}, "y:u25 = a*(b - c) + 4096*c"],
  ["u12", "y = a*c + a*d + b*c + b*d", {}, "y:u26 = (c + d)*(a + b)"],
  ["u12", "y:u12 = (k ? a*b : c*d) + e", { overflow: "wrap" }, "y:u12 = e + (k ? a : c)*(k ? b : d)"],
  ["s12", "y = k ? a*b + e : c*a + e", {}, "y:s24 = a*(k ? b : c) + e"],
  ["s12", "y = a*a + 2*a*b + b*b", {}, "t1 = a + b; y:s26 = t1**2"],
  ["s12", "y = (a + b)*(a - b)", {}, "y:s25 = a**2 - b**2"],
  ["s12", "y = a*a - b*b", { device: "xilinx7" }, "y:s24 = (a - b)*(a + b)"],
  ["u12", "y = a*b + a*c", { goal: "delay", inputs: "a:u4,b:u24,c:u24" }, "y:u29 = a*b + a*c"],
  ["u12", "y = a*b + c; z = d + b*a", {}, "t1 = a*b  # in carry-save form; y:u24 = c + t1; z:u24 = d + t1"],
])("with %s, %s and %o is built as %s", (format, text, more, built) => {
  expect(builtStatements(expr(format, text, more)).join("; ")).toBe(built);
});

test.each([
  ["s16", "xilinx7", 3],
  ["s15", "ice40-up", 3],
  ["s16", undefined, 3],
])("a complex product of %s on %s has %i multipliers", (format, device, count) => {
  const request = expr(format, "y = a*c - b*d; z = a*d + b*c", { target: "fpga", device });
  expect(coreFor(request).circuit.module.nodes.filter(({ op }) => op.kind === "multiply")).toHaveLength(count);
});

test("a wrap's product takes no DSP blocks for the bits above it", () => {
  const { module } = coreFor(expr("u32", "y:u16 = a*b*c", { overflow: "wrap", device: "xilinx7" })).circuit;
  expect(module.nodes.filter(({ op }) => op.kind === "multiply")).toHaveLength(2);
});

test("past its limit the search stops, says so, and the core is right", () => {
  const text = range(700).map((index) => `y${index} = a*b + ${index + 2}*c*a`);
  const request = expr("u2", text.join(";"), { target: "fpga" });
  expect(coreFor(request).contract.sections()[1].text).toMatch(/size ended the search/);
  expectMatchesModel(request, new Random(1), 3);
});

test.each([
  "y = a*b + (4096 - a)*c",
  "y = (a > b ? a*c : b*d) + e",
  "y = a*b + c; z = a*b - d",
  "y = a*a - 2*a*b + b*b",
])("%s is proved as it was typed", async (text) => {
  expect((await proveCore(coreFor(expr("u12", text)), { timeout: 30 })).verdict).toBe("proved");
});
