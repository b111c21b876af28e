import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { verify } from "../../index.js";
import { digitloom, scratchFolder } from "../../testing/programs.js";

function saved(content) {
  const path = join(scratchFolder(), "vectors.csv");
  writeFileSync(path, content);
  return path;
}

const [adder, half] = [
  { unit: "add", width: 16 },
  { unit: "fp-add", width: 16 },
];

test.each([
  [adder, "a,b,c\n1,2,99\n", /column "c" is no port.*--skip c/],
  [adder, "a,b,y\n1,2,\n3,4,\n", /column for y is empty in every row/],
  [adder, "a[15:8],b\n1,2\n", /not the whole of a/],
  [adder, "a,b,y[3]\n1,2,3\n", /not the whole of y/],
  [adder, "a,b\n00000010,1\n", /row 2, column a: 00000010 is ambiguous/],
  [adder, "a,b\n1,0000_0101\n", /is ambiguous/],
  [half, "a,b\n0001,1\n", /is ambiguous/],
  [half, "a,op,b\n5,-,3\n", /column "op" is no port/],
  [half, "a,,b\n5,-,3\n", /without a heading/],
  [half, "a,b,rnd\n5,3,1\n", /Did you mean rm/],
  [half, "a,b,frm\n5,3,1\n", /Did you mean rm/],
  [half, "a\tb\n1,000\t2\n", /row 2: 1,000 is ambiguous/],
  [half, "a;b\n1.000;2\n", /row 2: 1.000 is ambiguous/],
])("%j refuses %j", async (request, content, message) => {
  await expect(verify(request, { from: saved(content) })).rejects.toThrow(message);
});

test.each([
  [adder, "#,Test name,a[15:0],b,y,Notes\n1,small,01,2,3,fine\n", {}],
  [adder, "a,b,c,y\n1,2,99,\n", { skip: "c,y" }],
  [half, "a\tb\ty\n1,000\t0,5\t1,5\n", {}],
  [{ unit: "fir", inFormat: "s8", taps: "1 2" }, "x\n1\n", {}],
])("%j takes %j as one vector", async (request, content, settings) => {
  expect(await verify(request, { from: saved(content), ...settings })).toMatchObject({ passed: true, vectors: 1 });
});

test.each(["verify", "run"])("%s reports a missing file before it builds the core", async (command) => {
  // The core itself would be refused.
  const { stderr } = await digitloom(`${command} --unit sqrt --width 8 --target-delay 1 --from absent.csv`);
  expect(stderr).toMatch(/--from: cannot read "absent.csv"/);
});

test.each([false, true])("check takes a project's RTL from disk (split: %s)", async (split) => {
  const cwd = scratchFolder();
  const cores = { dut: { unit: "add", width: 4, stages: 1, interface: "stream", split } };
  writeFileSync(join(cwd, "digitloom.json"), JSON.stringify({ version: 1, cores }));
  await digitloom("build", { cwd });
  expect((await digitloom("check --vectors 20", { cwd })).status).toBe(0);
  const path = join(cwd, "out", split ? "dut__add_core.v" : "dut.v");
  writeFileSync(path, readFileSync(path, "utf8").replace("assign y = y_r1", "assign y = ~y_r1"));
  expect(await digitloom("check --vectors 20", { cwd })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/y is wrong/),
  });
});
