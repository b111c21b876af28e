import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { writeTable } from "../../formats/csv.js";
import { verify } from "../../index.js";
import { range } from "../../math/lists.js";
import { harnessFor } from "../../testbench/harness.js";
import { digitloom, scratchFolder } from "../../testing/programs.js";
import { coreFor } from "../request.js";
import { readVectorFile } from "./vector-file.js";

const adder = { unit: "add", width: 64, carryIn: true };
const harness = harnessFor(coreFor(adder));

function saved(content) {
  const path = join(scratchFolder(), "my vectors.csv");
  writeFileSync(path, content);
  return path;
}

test.each([
  ["plain", "a,b,y\n10,255,265\n1,2,3\n"],
  ["semicolons, a byte-order mark and CRLF", "\ufeffa;b;y\r\n10;255;265\r\n1;2;3"],
  ["tabs in UTF-16", Buffer.from("\ufeffa\tb\ty\r\n10\t255\t265\r\n1\t2\t3\r\n", "utf16le")],
  [
    "a title, comments and empty rows",
    "Sums, for the lab, by a, b or c\n\n# seen; twice\n;;\n A ; B ; Y\n\n 10 ; 255 ; 265 ;;\n;;\n1;2;3\n",
  ],
  ["a hint for Excel, and old line endings", "sep=;\ra;b\r10;255\r1;2\r"],
  ["other columns, in any order", 'Expected Y,note,B [63:0],"a",cin\n265,"one, and\nanother",255,10,FALSE\n,,2,1,\n'],
  ["whole numbers with a point", "a,b\n10.0,255.00\n1,2\n"],
  [
    "numpy.savetxt",
    "# a b\n1.000000000000000000e+01 2.550000000000000000e+02\n1.000000000000000000e+00 2.000000000000000000e+00\n",
  ],
  ["numpy.savetxt, with commas in its header only", "# my sums\n# a,b,y\n10 255 265\n1 2 3\n"],
  ["pandas", ",a,b,y\n0,10,255,265.0\n1,1,2,\n"],
  ["aligned columns", "Sums of a and b\n a    b    y\n10  255  265 // big\n 1    2    3\n"],
  ["a second table with other columns", "a,b,y\n10,255,265\n\nWith a carry\nb,cin,a\n2,0,1\n"],
  ["a number in a title, and numbered cases", "seed,5\ncase,a,b\n#1,10,255\n#2,1,2\n"],
  ["a result that agrees with a second column", "a,b,y,result,expected latency\n10,255,265,PASS,0\n1,2,3,3,0\n"],
  ["decimal commas", "a;b\n10,0;2,550e+02\n1;2\n"],
  ["gzip", gzipSync("a,b\n10,255\n1,2\n")],
  ["every notation", "a,b,y\n0b1010,8'hFF,0X1_09\n=\"0x1\",+2,'d3\n"],
])("%s", (_, content) => {
  const { trials } = readVectorFile(saved(content), harness);
  expect([...trials()].map(({ inputs, expected }) => ({ ...inputs, ...expected }))).toEqual([
    { a: 10n, b: 255n, cin: 0n, y: 265n },
    { a: 1n, b: 2n, cin: 0n, y: 3n },
  ]);
});

test.each([
  ["a,b\n\n1,1.23E+18\n", /row 3, column b: "1.23E\+18" is in scientific notation/],
  ["a;b\n1,23E+18;1\n", /row 2, column a: .*scientific notation/],
  ["a,b\n0x10000000000000000,1\n", /row 2, column a: .* does not fit 64 bits/],
  ["a,b\n-1,1\n", /row 2, column a: -1 does not fit/],
  ["a;b\n1.000;1\n", /row 2, column a: "1.000" is no integer/],
  ["a,b\n1,000,2\n", /row 2: it has 3 cells, but the header has 2/],
  ['a,b,note\n1,2,"open\n3,4,\n', /a quote in row 2 is not closed/],
  ["a,b\n9007199254740992.0,1\n", /is no integer/],
  ["a,b\n1,\n", /row 2, column b: the cell is empty/],
  ["a,y\n1,1\n", /row 1: there is no column for the input b/],
  ["a,b,A\n1,1,1\n", /two columns for a/],
  ["a,b,c_in\n1,1,1\n", /column "c_in" is no port\. Did you mean cin\?/],
  ["1,2\n", /no row names the ports.*--columns.*--hex/],
  ["1,2,99\na,b,y\n1,2,3\n", /row 1: this is data/],
  ["a,b\n1,2\na,y\n1,2\n", /row 3: there is no column for the input b/],
  ["a,b\n1,2\nend\n", /row 3, column a/],
  ["a b y\n1 2 3\n1 2\n", /row 3: it has 2 cells/],
  ["a,b\nff,1\n", /--hex/],
  ["a,b\n3E00,1\n", /--hex/],
  ["a,b\n1.000000000000000000e+18,1\n", /digits may be lost/],
  ["a,b\n1.2e+03,1\n", /digits may be lost/],
  ["a,b,expected,golden\n1,1,2,2\n", /"expected" and "golden" are ambiguous/],
  ["a,b,y,expected\n1,1,2,3\n", /row 2: the result is ambiguous/],
  ["", /no row names the ports/],
  ["a,b\n", /no vector below the header/],
  ["PK\x03\x04", /save the sheet as CSV/],
])("%j is refused with its place", (content, message) => {
  expect(() => readVectorFile(saved(content), harness)).toThrow(message);
});

test("a wrong expectation fails with its row, and a redundant result is compared by value", async () => {
  expect((await verify(adder, { from: saved("a,b,y\n1,1,2\n2,2,5\n") })).failure).toMatchObject({
    message: expect.stringMatching(/^row 3 of .*: y is wrong/),
    actual: { y: "4" },
  });
  expect(await verify({ unit: "rb-add", width: 4 }, { from: saved("a,b,y\n7,2,9\n-3,1,-2\n") })).toMatchObject({
    passed: true,
    vectors: 2,
  });
});

test("run prints a table that verify reads back", async () => {
  const core = "--unit mul --width 8 --signed --stages 1".split(" ");
  const { stdout } = await digitloom(["run", ...core, "--from", saved("a,b\n-3,5\n2,2\n")]);
  expect(stdout).toBe("a,b,y\n0xfd,0x5,0xfff1\n0x2,0x2,0x4\n");
  expect((await digitloom(["verify", ...core, "--from", saved(stdout)])).stdout).toMatch(/PASS: 2 vectors/);
  expect(await digitloom(["run", ...core, "--from", saved("a,b,y\n2,2,5\n")])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/row 2 .*y is wrong/),
  });
});

test("no written cell is a formula", () => {
  expect(writeTable([["=1+1", "@x", "-2+3", "-2.5", 'a,"b"']])).toBe(`"'=1+1","'@x","'-2+3",-2.5,"a,""b"""\n`);
});

const read = (request, content, settings) => readVectorFile(saved(content), harnessFor(coreFor(request)), settings);
const rowsOf = (...args) => [...read(...args).trials()].map(({ inputs, expected }) => ({ ...inputs, ...expected }));
const half = { unit: "fp-add", width: 16 };

test.each(["expected", "Golden value", "product", "ExpectedResult", "y_ref", "a*b", "expcted", "actual", "out"])(
  "a column headed %s is the result",
  (heading) => {
    expect(rowsOf({ unit: "mul", width: 8 }, `a,b,${heading}\n3,5,16\n`)).toEqual([{ a: 3n, b: 5n, y: 16n }]);
  },
);

test("of several results, a heading must say which it means", () => {
  const divider = { unit: "div", width: 8 };
  expect(rowsOf(divider, "a,b,Remainder,expected quotient\n7,2,9,8\n")).toEqual([{ a: 7n, b: 2n, q: 8n, r: 9n }]);
  expect(() => read(divider, "a,b,expected\n7,2,3\n")).toThrow(/ambiguous, as the results are q, r/);
  expect(rowsOf(half, "a,b,result,golden flags\n1,1,0x1,4\n")).toMatchObject([{ y: 1n, flags: 4n }]);
});

test("the verdict counts the results from the file, and no row above a fuller header is dropped", async () => {
  const words = ["verify", ..."--unit add --width 8 --carry-in --from".split(" ")];
  expect((await digitloom([...words, saved("a,b,sum\n1,2,3\n2,2,\n4,4,\n")])).stdout).toMatch(
    /PASS: 3 vectors .*1 result from the file, 2 from the model/,
  );
  expect(await digitloom([...words, saved("a,b,y\n1,2,99\na,b,cin,y\n1,2,1,4\n")])).toMatchObject({ status: 1 });
});

test("TestFloat's output is read with --columns and --hex, and a mode for every row", async () => {
  const file = saved("3F800000 40000000 40400000 00\n3F800000 00000001 3F800001 01\n");
  const words = ["verify", ..."--unit fp-add --width 32 --columns a,b,y,flags --hex --from".split(" "), file];
  expect((await digitloom([...words, "rm=RUP"])).stdout).toMatch(/PASS: 2 vectors .*4 results from the file/);
  expect(await digitloom(words)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/--columns a,b,y,flags --hex/),
  });
});

test.each([
  "// a_b_y\n0a_0b_006e // ten times eleven\n",
  "/* two\nlines */\n@0\n0a0b006e\n",
  "a b 6e\n",
  "op1,op2,res\n0A,0x0b,6E\n",
])("%j is a row in hexadecimal", (content) => {
  expect(rowsOf({ unit: "mul", width: 8 }, content, { columns: "a,b,y", hex: true })).toEqual([
    { a: 10n, b: 11n, y: 110n },
  ]);
});

test.each([
  ["a,b\n3E00,3E00\n", {}, /0x3E00 for the bits, or 3E\+00 for the number/],
  ["a,b\n1e+10,1\n", {}, /overflows binary16/],
  ["a,b\n1e-10,1\n", {}, /vanishes in binary16/],
  ['a,b\n"1,5",1\n', {}, /decimal comma/],
  ["a;b\n1,5;1.250\n", {}, /both decimal points and commas/],
  ["a,b,rounding\n1,1,up\n", {}, /Did you mean rm/],
  ["a,b,rm\n1,1,up\n", { operands: { rm: "up" } }, /rm has a column, and is also given/],
  ["1,1,1\n", { columns: "a,b,c" }, /--columns: "c" is no port/],
  ["1,1,7\n", { columns: "a,b,rm", hex: true }, /7 is no legal rounding-mode/],
])("%j is refused for binary16", (content, settings, message) => {
  expect(() => read(half, content, settings)).toThrow(message);
});

test("a comma is a decimal mark between semicolons, and parts lanes only while half is 1", () => {
  const dual = { unit: "fp-addsub", width: 32, dual: true };
  expect(rowsOf(half, "a\tb\n1,5\t-2,25\n")).toMatchObject([{ a: 0x3e00n, b: 0xc080n }]);
  expect(rowsOf(dual, "a;b;half\n1,5;2,25;0\n1,5;0,0;1\n")).toMatchObject([{ a: 0x3fc00000n }, { a: 0x3c004500n }]);
  expect(() => read(dual, 'a,b\n"1,5",1\n')).toThrow(/two lanes, but half is 0/);
});

test("a power of ten that run wrote for bfloat16 is still read", () => {
  expect(rowsOf({ ...half, exponentBits: 8 }, "a,b,flags\n1e30,0,0x0\n")).toMatchObject([{ a: 0x714an }]);
});

test.each(
  Object.entries({
    RNE: 0,
    rtz: 1,
    RDN: 2,
    RUP: 3,
    RMM: 4,
    floor: 2,
    ceiling: 3,
    half_even: 0,
    half_up: 4,
    half_down: 5,
    ROUND_DOWN: 1,
    ROUND_UP: 6,
    ROUND_HALF_UP: 4,
    down: 2,
    up: 3,
  }),
)("the rounding mode %s is %i", (name, code) => {
  const file = read({ unit: "dfp-mul", width: 32 }, `a,b,rm\n1,1,${name}\n`);
  expect([...file.trials()][0].inputs.rm).toBe(BigInt(code));
  expect(file.remarks.some((remark) => remark.includes("decTest"))).toBe(name === "down" || name === "up");
});

test("a long table is read across the chunks of its file", () => {
  const file = read(
    adder,
    `a,b\r\n${range(30_000)
      .map((row) => `${row},1\r\n`)
      .join("")}`,
  );
  expect([file.count, [...file.trials()].at(-1)]).toMatchObject([
    30_000,
    { expected: { y: 30_000n }, origin: expect.stringMatching(/^row 30001/) },
  ]);
});
