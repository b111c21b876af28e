import { expect, test } from "vitest";
import { range } from "../../math/lists.js";
import { Random } from "../../math/random.js";
import * as ir from "../../netlist/index.js";
import { verilator } from "../../sim/simulators/verilator.js";
import { evaluateRows, simulateRows } from "../../testing/circuits.js";
import { expectVerified } from "../../testing/cores.js";
import { expectMappedRight, randomRowsFor } from "../../testing/mapping.js";

const chooser = (random) => (choices) => choices[Number(random.bits(20)) % choices.length];

function delayed(value, count, enable) {
  return range(count).reduce((next) => {
    const register = ir.dataRegister("held", next.width);
    ir.when(enable, () => register.set(next));
    return register;
  }, value);
}

/** A product with sums and registers around it. Its name lists its choices. */
function productLane(random, [a, b, c, d], en) {
  const name = [];
  const pick = (label, choices) => {
    const choice = chooser(random)(choices);
    name.push(`${label}${choice}`.replace("-", "m"));
    return choice;
  };
  const enable = pick("en", [0, 1]) ? en : ir.HIGH;
  const held = (value, counts) => delayed(value, pick("r", counts), enable);
  const sized = (value, by) => (by > 0 && pick("s", [0, 1]) ? ir.signExtend : ir.resize)(value, value.width + by);
  const cut = (word, widths) => ir.resize(word, pick("w", widths));
  const [width, growth] = [pick("w", [7, 12, 15, 16]), pick("g", [0, 1, 1, 2])];
  const [p, q] = [a, b].map((word) => sized(held(ir.resize(word, width - growth), [0, 0, 1]), growth));
  const sum = [() => p, () => ir.add(p, q), () => ir.add(p, q), () => ir.subtract(p, q), () => ir.add(p, q, b.msb)][
    pick("pre", [0, 1, 2, 3, 4])
  ]();
  const factors = [
    sized(held(sum, [0, 0, 1, 2]), pick("x", [0, 0, 1])),
    sized(held(cut(c, [6, 13, 15]), [0, 1]), pick("x", [0, 1])),
  ];
  const product = held(
    sized(ir.multiply(...factors, pick("signed", [0, 1]) === 1), pick("cut", [0, 0, -3])),
    [0, 1, 2, 3],
  );
  const addend = sized(product, pick("x", [0, 1, 3]));
  const other = () => delayed(ir.multiply(d.slice(7, 0), d.slice(15, 8)), 1, enable);
  const total = [
    () => addend,
    () => ir.add(addend, ir.resize(d, addend.width)),
    () => ir.add(addend, ir.resize(other(), addend.width)),
    () => ir.multiply(ir.resize(product, 14), d.slice(7, 0)),
  ][pick("post", [0, 1, 2, 3])]();
  const result = held(total, [0, 1, 2]);
  return [name.join("_"), result];
}

const seeds = range(Number(process.env.SEEDS ?? 6)).map((index) => index + Number(process.env.SEED ?? 1));

test.each(seeds.flatMap((seed) => ["xilinx7", "ice40-up"].map((device) => [device, seed])))(
  "%s maps random products with sums and registers around them (seed %i)",
  async (device, seed) => {
    const random = new Random(seed);
    const lanes = range(40).map((lane) => [..."abcd"].map((letter) => letter + lane));
    const widths = Object.fromEntries(lanes.flat().map((name) => [name, 16]));
    const module = ir.defineModule("lanes", { ...widths, en: 1 }, (inputs) =>
      Object.fromEntries(
        lanes.map((names) =>
          productLane(
            random,
            names.map((name) => inputs[name]),
            inputs.en,
          ),
        ),
      ),
    );
    await expectMappedRight(module, device);
  },
);

test.each(seeds)("ice40-up maps wide factors with constant and repeated bits (seed %i)", async (seed) => {
  const random = new Random(seed);
  const factorFrom = (word) => {
    const [isConstant, bits] = [random.chance(0.3), range(random.pick([0, 0, 0, 1, 3])).map(() => ir.LOW)];
    for (const bit of word.bits().slice(bits.length, random.between(14, 36)))
      bits.push(
        random.pick([
          ir.HIGH,
          ir.LOW,
          ...(isConstant ? [ir.HIGH] : [bit, bit, bit, ...bits.slice(-1), ...bits.slice(-1)]),
        ]),
      );
    return delayed(ir.fromBits(bits), Number(!isConstant && random.chance(0.3)), ir.HIGH);
  };
  const module = ir.defineModule("factors", { a: 36, b: 36 }, ({ a, b }) =>
    Object.fromEntries(
      range(24).map((lane) => [`y${lane}`, ir.multiply(factorFrom(a), factorFrom(b), random.chance(0.5))]),
    ),
  );
  await expectMappedRight(module, "ice40-up");
});

test.each(seeds)("Verilator computes random trees of XORs and inversions (seed %i)", async (seed) => {
  const pick = chooser(new Random(seed));
  const module = ir.defineModule("trees", { a: 40, b: 16 }, ({ a, b }) => {
    const [xorCell, notCell] = [({ p, q }) => ({ y: ir.xor(p, q) }), ({ p, q }) => ({ y: ir.not(ir.and(p, q)) })].map(
      (build, index) => ir.defineModule(`cell${index}`, { p: 1, q: 1 }, build),
    );
    const tree = (depth, width) => {
      if (depth === 0) {
        const [word, low] = pick([
          [a, pick(range(36))],
          [b, pick(range(12))],
        ]);
        return word.slice(low + width - 1, low);
      }
      const [sub, wide] = [() => tree(depth - 1, width), () => tree(depth - 1, 3)];
      const anyWidth = [
        () => ir.xor(sub(), sub()),
        () => ir.xor(sub(), sub()),
        () => ir.not(ir.xor(sub(), sub())),
        () => ir.not(sub()),
        () => ir.and(sub(), sub()),
        () => ir.or(sub(), sub()),
        () => ir.not(sub()).named("inverse"),
        () => ir.block("part", sub),
      ];
      const oneBit = [
        () => wide().bit(pick([0, 1, 2])),
        () => ir.parity(wide()),
        () => ir.equal(sub(), sub()),
        () => ir.instantiate(pick([xorCell, notCell]), { p: sub(), q: pick([sub, () => ir.HIGH])() }).y,
      ];
      return pick([
        ...anyWidth,
        ...(width === 1 ? oneBit : [() => ir.concat(...range(width).map(() => tree(depth - 1, 1)))]),
      ])();
    };
    return Object.fromEntries(range(600).map((index) => [`y${index}`, tree(pick([3, 4, 5]), pick([1, 1, 1, 3]))]));
  });
  const rows = randomRowsFor(module, 64);
  const [actual, wanted] = [await simulateRows(verilator(), module, rows), evaluateRows(module, rows)];
  expect(
    Object.keys(wanted[0]).filter((name) => wanted.some((row, clock) => row[name] !== actual[clock][name])),
  ).toEqual([]);
});

test.each([{ modulus: 251 }, { modulus: "ml-kem", shift: 16 }])(
  "Verilator needs no flag for the inversions inside the XORs of Montgomery's multiplier: %j",
  (options) => expectVerified({ unit: "mod-mul", arch: "montgomery", ...options }, { sim: "verilator", vectors: 50 }),
);
