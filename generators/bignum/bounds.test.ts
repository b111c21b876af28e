// The proofs behind the limits on steps and on heads, which hold at every width.

import { describe, expect, test } from "vitest";
import { mapValues, range } from "../../math/lists.js";
import { add, and, equal, HIGH, isZero, less, mux, not, or, subtract, zeroExtend } from "../../netlist/index.js";
import { Aig } from "../../proof/aig.js";
import { blastLogic } from "../../proof/blast.js";
import { solveAll } from "../../proof/solver.js";
import { streamDriver } from "../../testing/digit-serial.js";
import { MSD_VARIANTS } from "./euclide.js";
import { chooseNormalisation, chooseReduction } from "./euclide-control.js";
import { addMultiple, exchangedIf } from "./euclide-register.js";
import { gcdUnit } from "./gcd.js";
import { mostSerialSteps, serialGcd, WIDEST_TRIED } from "./serial-gcd.js";

describe("the serial array's steps", () => {
  function stepsToZero(first, second) {
    let steps = 0;
    for (let [a, b, excess] = [first, second, 0]; b !== 0; steps++) {
      const [exchanges, before] = [b & 1 && excess > 0, b];
      b = (exchanges ? b + a : b - (b & 1) * a) >> 1;
      if (exchanges) a = before;
      excess = exchanges ? -excess : excess + 1;
    }
    return steps;
  }

  test.each(range(WIDEST_TRIED).map((index) => index + 1))("are enough for every pair of %i bits", (width) => {
    let most = 0;
    for (let a = 1; a < 2 ** width; a += 2)
      for (let b = 0; b < 2 ** width; b++) most = Math.max(most, stepsToZero(a, b));
    expect(most + width + 1).toBeLessThanOrEqual(mostSerialSteps(width));
  });

  test("are enough for a pair that takes more than 6N + 2, which a search backward from the end found", () => {
    const a = 0x1f743fc30e2d9faa0c6b26e59e72355764096b2de445aa40d4b6388d9461c6f48b1470356b6779b51n;
    const b = 0x34658edb6b5705aaf1dc2d99e09fc0c761e28ab99eae8f9da46737d100f6855955a0e36d5284836bn;
    const resultOf = (unit) => streamDriver({ unit, arch: "serial", width: 321 })({ a, b });
    expect(resultOf(gcdUnit)).toMatchObject({ g: 1n, overflow: 0n });
    expect(resultOf({ ...gcdUnit, design: () => serialGcd(321, 6 * 321 + 2) })).toMatchObject({ overflow: 1n });
  });

  test("rest, when wide, on a measure that halves every 9 steps, from any exchange to the next", () => {
    for (const d of range(60).map((index) => index + 1))
      for (const next of range(60).map((index) => index + 1)) {
        const steps = d + next + 1;
        const measure = (excess, a, b) => 2 ** ((excess - 1) / 2) * (b + a / (3 * 2 ** excess));
        // The measure is linear in the two sizes, so each alone is enough.
        for (const [a, b] of [
          [1, 0],
          [0, 1],
        ]) {
          const after = measure(next, b, (a + (2 ** (d + 2) - 3) * b) / 2 ** steps);
          expect(after / measure(d, a, b)).toBeLessThanOrEqual(2 ** (-steps / 9));
        }
      }
  });
});

describe.each(Object.entries(MSD_VARIANTS))("EUCLIDE's 6(N + k) steps in %s", (_, { k, mostShift }) => {
  // The sizes are those of any width. The adder's carry and top digits see only five digits of each tail, which are free.
  const [SIZE_BITS, DIGITS, half] = [13, 5, 2 ** (k - 1)];
  const isWithin = (head, most) => less(add(head, most), 2 * most + 1);

  function step({ headA, headB, sizeA, sizeB }, tails) {
    const lead = subtract(zeroExtend(sizeB, SIZE_BITS + 1), zeroExtend(sizeA, SIZE_BITS + 1));
    const { exchange, quotient } = chooseReduction(HIGH, headA, headB, lead);
    const [a, b] = [headA, headB].map((head, index) => {
      const [plus, minus] = tails.split(DIGITS).slice(2 * index);
      return { head, tail: { plus, minus } };
    });
    const [kept, changed] = exchangedIf(exchange, a, b);
    const sum = addMultiple(changed, quotient, kept);
    const size = mux(exchange, sizeA, sizeB);
    const after = chooseNormalisation(mostShift, {
      enable: HIGH,
      head: sum.head.slice(k, 0),
      tail: sum.tail,
      size,
      lead,
      exchange,
    });
    return { headA: kept.head, headB: after.head, sizeA: mux(exchange, sizeB, sizeA), sizeB: after.size };
  }

  /** True after loading, when both heads are 0 and the sizes equal. */
  const isReachable = ({ headA, headB, sizeA, sizeB }) => {
    const isAsLoaded = and(isZero(headA), or(less(sizeB, sizeA), and(equal(sizeA, sizeB), isZero(headB))));
    const isNormalised = and(isWithin(headA, 2 * half - 2), not(isWithin(headA, half - 1)));
    const fitsB = mux(less(sizeB, sizeA), isWithin(headB, 2 * half - 2), isWithin(headB, 2 * half - 1));
    return and(or(isAsLoaded, isNormalised), fitsB, not(isZero(sizeA)));
  };

  test("are enough, as one of any three lowers the sum of the sizes, and none raises it", async () => {
    const aig = new Aig();
    const widths = { headA: k + 1, headB: k + 1, sizeA: SIZE_BITS, sizeB: SIZE_BITS, tails: 3 * 4 * DIGITS };
    const free = mapValues(widths, (width) => range(width).map(() => aig.input()));
    const { outputs } = blastLogic(aig, [free], ({ tails, ...first }) => {
      const states = [first];
      for (const own of tails.split(4 * DIGITS)) states.push(step(states.at(-1), own));
      const sums = states.map(({ sizeA, sizeB }) =>
        add(zeroExtend(sizeA, SIZE_BITS + 1), zeroExtend(sizeB, SIZE_BITS + 1)),
      );
      const isStepping = and(isReachable(first), not(isZero(first.sizeB)));
      const stands = (count) => and(isStepping, ...range(count).map((at) => equal(sums[at + 1], sums[0])));
      return {
        strays: and(isStepping, not(isReachable(states[1]))),
        rises: and(isStepping, less(sums[0], sums[1])),
        standsThrice: stands(3),
        standsTwice: stands(2),
      };
    });
    const solutions = await solveAll(aig, Object.values(outputs).flat(), {}, "direct");
    expect(solutions.map(({ answer }) => answer)).toEqual(["never", "never", "never", "possible"]);
  });
});

/**
 * The root r of operands below 1 gets its first digit in clock `first`, and a digit worth u in each clock c from then on.
 * With Z the digits so far, 2^c (r^2 - Z^2) is the head, and less than 1 in the tail, and less than `toCome` from later
 * input. So a head of 5 or more has the right sign, and only a digit 0, for a head of 4 or less, could take Z a unit from r.
 */
describe.each([
  {
    unit: "hypot",
    toCome: (r, clock) => 2 * Math.SQRT2 * r + 6 * 2 ** -clock,
    // How far r can lie from the root of what has come.
    moved: (root, clock, sign) => root + sign * Math.SQRT2 * 2 ** -clock,
    most: Math.SQRT2,
  },
  {
    unit: "online-sqrt",
    toCome: () => 1,
    moved: (root, clock, sign) => Math.sqrt(root ** 2 + sign * 2 ** -clock),
    most: 1,
  },
])("every prefix of $unit is within one unit, and the head fits 7 bits", ({ toCome, moved, most }) => {
  // From about 20 on, nothing changes but for terms that vanish.
  test.each([3, 4, 5, 6, 7, 8, 9, 10, 20, 21, 60, 61])("with the first digit in clock %d", (first) => {
    const top = 2 ** (1 - Math.floor(first / 2));
    // The head was 5 or more in that clock, and 4 or less in the one before, if it could choose then.
    const least = moved(Math.sqrt(4 * 2 ** -first), first, -1);
    const greatest = first === 3 ? most : moved(Math.sqrt(5 * 2 ** (1 - first)), first - 1, 1);
    expect(greatest).toBeLessThan(2 * top);
    expect(2 ** first * greatest ** 2 + 5).toBeLessThan(59);
    // A second digit of -1 needs a head of -5 or less.
    const canHalve = moved(Math.sqrt(4 * 2 ** -first), first + 1, -1) ** 2 < top ** 2 - 4 * 2 ** -(first + 1);
    for (const given of range(40).map((index) => index + 1)) {
      const [clock, u] = [first + given, top / 2 ** given];
      // Z is a multiple of 2u, and less than 2u from r. Both margins grow with r, so the least r is the worst.
      const leastZ = Math.max(2 * u * Math.floor(least / (2 * u)), given === 2 && !canHalve ? top : 2 * u);
      const above = Math.max(least, leastZ + u);
      expect(2 ** clock * u * (2 * least + u)).toBeGreaterThan(5 + toCome(least, clock));
      expect(2 ** clock * u * (2 * above - u)).toBeGreaterThan(5 + toCome(above, clock));
      const sum = greatest + (given === 1 ? top : greatest + 2 * u);
      expect(2 ** clock * 2 * u * sum + 5).toBeLessThan(59);
    }
  });
});
