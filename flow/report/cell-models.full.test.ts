import { expect, test } from "vitest";
import { range } from "../../math/lists.js";
import { Random } from "../../math/random.js";
import * as ir from "../../netlist/index.js";
import { expectMappedRight, randomRowsFor } from "../../testing/mapping.js";

const SHAPES = [
  [512, 36],
  [512, 72],
  [1024, 18],
  [1024, 36],
  [2048, 9],
  [4096, 4],
  [16384, 1],
];

test.each([
  ["xilinx7", /^RAMB/],
  ["ecp5", /^DP16KD/],
])("%s block RAMs of every shape hold what is written", async (device, ram) => {
  const module = ir.defineModule(
    "rams",
    { put: 1, take: 1, at: 3, from: 3, data: 72 },
    ({ put, take, at, from, data }) => {
      // Eight words of each, spread over its whole depth.
      const spread = (index, depth) => ir.resize(ir.repeat(index, 5), ir.addressWidth(depth));
      const memories = SHAPES.map(([depth, width]) => [
        `ram${depth}x${width}`,
        ir.memory(`ram${depth}x${width}`, {
          depth,
          write: { enable: put, address: spread(at, depth), data: ir.resize(data, width) },
          reads: [{ address: spread(from, depth), enable: take }],
          registeredRead: true,
        })[0],
      ]);
      return Object.fromEntries(memories);
    },
  );
  const cells = await expectMappedRight(module, device, { rows: randomRowsFor(module, 200) });
  expect(Object.keys(cells)).toContainEqual(expect.stringMatching(ram));
});

test.each([
  ["xilinx7", /^RAMB/],
  ["ecp5", /^DP16KD/],
  ["ice40-hx", /^SB_RAM/],
])("%s block RAMs start with their tables", async (device, ram) => {
  const random = new Random(1);
  const module = ir.defineModule("lookup", { at: 10 }, ({ at }) => ({
    word: ir.delay(
      ir.rom(
        at,
        18,
        range(1024).map(() => random.bits(18)),
      ),
    ),
  }));
  expect(Object.keys(await expectMappedRight(module, device))).toContainEqual(expect.stringMatching(ram));
});
