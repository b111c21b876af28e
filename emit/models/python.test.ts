import { expect, test } from "vitest";
import { coreFor } from "../../flow/request.js";
import { E4M3, floatFormat, toNumber } from "../../formats/binary-float.js";
import { decimalFormat, decodeDecimal, encodeDecimal } from "../../formats/decimal-encoding.js";
import { range } from "../../math/lists.js";
import { Random } from "../../math/random.js";
import { printed, written } from "../../testing/models.js";

const PRELUDE = `import dut
model = dut.Model()
def refusal(call, **inputs):
    try: call(**inputs)
    except (TypeError, ValueError) as error: return error
`;

/** The lines that a script prints. With -S, numpy is out of reach. */
async function inPython(request, script, flags = ["-S"]) {
  const folder = written({ ...request, model: "python" });
  return (await printed(folder, "python3", ...flags, "-c", PRELUDE + script)).trimEnd().split("\n");
}

const FILTER = { unit: "fir", inFormat: "s8.7", outFormat: "s10.9", taps: "0.5,0.25" };

test("run filters real values, goes on from block to block, and names what is wrong", async () => {
  const script = `print(model.run(x=[0.5, -1]), model.run(x=(0.004,)), model.run(x=[]))
print(refusal(model.run, x=[0, 1.0]))
print(refusal(model.run, x=[float("nan")]))
print(refusal(model.run, z=[0]))
print(refusal(model.step, x=0.5))
print(refusal(model.step, x=256))
print(refusal(model.step))
model.reset()
print(model.step(x=-128))`;
  expect(await inPython(FILTER, script)).toEqual([
    "{'y': [0.25, -0.375]} {'y': [-0.24609375]} {'y': []}",
    "x[1]: 1.0 is outside the port's range, -1.0 to 0.9921875",
    "x[0]: nan is not finite",
    "there is no input z; the inputs are x",
    "x: step takes bits, and 0.5 is no integer; run takes real values",
    "x: 256 does not fit 8 bits",
    "the input x needs a value",
    "[{'y': 768}]",
  ]);
});

test("run gives arrays for arrays, and loses no bit of a wide integer", async () => {
  const script = `import numpy
y = model.run(a=numpy.array([1, 2**32 - 1], numpy.uint32), b=numpy.uint32(2**32 - 1))["y"]
print(type(y).__name__, list(y), model.step(a=numpy.int8(3), b=2))
print(refusal(model.run, a=[1, 2], b=[1]))
print(refusal(model.run, a=1.5, b=1))`;
  expect(await inPython({ unit: "mul", width: 32, target: "fpga" }, script, [])).toEqual([
    "ndarray [4294967295, 18446744065119617025] [{'y': 6}]",
    "the inputs differ in length: a has 2, b has 1",
    "a[0]: 1.5 is no integer",
  ]);
});

test("floats round as Python's own binary16 does, and modes go by name", async () => {
  const script = `import random, struct
random.seed(1)
values = [random.choice([-1, 1]) * random.randrange(1 << 13) * 2.0 ** random.randint(-30, 2) for _ in range(5000)]
print(all(dut.INPUTS[0].format.encode(v) == struct.unpack("H", struct.pack("e", v))[0] for v in values))
print(model.run(a=[1, 1, -0.0, 1e9, float("nan")], b=[1e-4, 1e-4, -0.0, 0, 0], rm=["up", 0, 0, 0, 0]))`;
  expect(await inPython({ unit: "fp-add", width: 16 }, script)).toEqual([
    "True",
    "{'y': [1.0009765625, 1.0, -0.0, inf, nan], 'flags': [1, 1, 0, 0, 0]}",
  ]);
});

test.each([
  ["e4m3", E4M3],
  ["e5m2", floatFormat(8, 5)],
])("every code of %s is read as its number, and written back", async (inFormat, format) => {
  const script = `format = dut.INPUTS[0].format
for code in range(256): print(format.decode(code), format.encode(format.decode(code)))`;
  const lines = await inPython({ unit: "convert", inFormat, outFormat: "f16" }, script);
  const read = lines.map((line) => line.replace("inf", "Infinity").split(" ").map(Number));
  const values = range(256).map((code) => toNumber(format, BigInt(code)));
  expect(read).toEqual(values.map((value, code) => [value, Number.isNaN(value) ? Number(format.nan) : code]));
});

test.each(["dpd", "bid"])("decimals in %s are read as their numbers, and written canonically", async (encoding) => {
  const [request, format, random] = [
    { unit: "dfp-compare", width: 64, encoding },
    decimalFormat(64, encoding),
    new Random(1),
  ];
  const [port] = coreFor(request).contract.inputs;
  const codes = range(400).map(() => port.format.draw(random, 64));
  const script = `format = dut.INPUTS[0].format
for code in [${codes}]: print(format.encode(format.decode(code)))
print(format.decode(format.encode(0.1)), format.decode(format.encode("-2.50")), refusal(model.run, a="1,5", b=0))`;
  const lines = await inPython(request, script);
  expect(lines.pop()).toBe("0.1 -2.50 a[0]: '1,5' is no decimal number");
  expect(lines.map(BigInt)).toEqual(codes.map((code) => encodeDecimal(format, decodeDecimal(format, code))));
});

test.each([
  [{ unit: "bcd-mul", width: 8 }, "model.run(a=[99], b=12)", "{'y': [1188]}"],
  [
    { unit: "fft", fixed: true, width: 8, points: 16, lanes: 2, target: "fpga" },
    "model.run(x=[[3 - 2j, 0]] + [[0, 0]] * 7, log2n=4)['y'][3]",
    "[(3-2j), (3-2j)]",
  ],
  [
    { unit: "rb-add", width: 8 },
    "refusal(model.run, a=1, b=1)",
    /no real values for the format redundant-binary; use step/,
  ],
])("run knows the formats of $unit", async (request, call, shown) => {
  expect((await inPython(request, `print(${call})`))[0]).toMatch(shown);
});
