import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeTable } from "../formats/csv.js";
import { verify } from "../index.js";
import { harnessFor } from "../sim/harness.js";
import { digitloom, scratchFolder } from "../testing/programs.js";
import { coreFor } from "./request.js";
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
  ["every notation", "a,b,y\n0b1010,8'hFF,0X1_09\n=\"0x1\",+2,'d3\n"],
])("%s", (_, content) => {
  const { trials } = readVectorFile(saved(content), harness);
  expect(trials.map(({ inputs, expected }) => ({ ...inputs, ...expected }))).toEqual([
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
  ["1,2\n", /no row names the ports/],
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
