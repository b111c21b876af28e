// Operands of decimal sums, dealt case by case: at every place a lone bit, a run of nines, a tie, a carry that stops.

import { type Decimal, type DecimalFormat, finite, special } from "../../formats/decimal-encoding.js";
import { powerOfTen } from "../../formats/decimal-rounding.js";
import { ROUNDING_MODES, type RoundingMode } from "../../formats/ieee-ports.js";
import { widthFor } from "../../math/bits.js";
import { range, total } from "../../math/lists.js";
import type { Random } from "../../math/random.js";
import { anyAddends, type DecimalOperands } from "./decimal-float.js";

const rounding = (mode: RoundingMode, operands: Decimal[]): DecimalOperands =>
  Object.assign(operands, { rounding: mode });

/** A sum keeps its leading digit or carries out of it, and a difference keeps it or loses it. */
const PATHS = ["keeps", "carries", "shrinks", "loses"] as const;
/** The three digits below the last place: a tie, and what differs from it in one digit. */
const TAILS = [
  0, 100, 200, 300, 400, 430, 460, 470, 490, 499, 500, 501, 502, 504, 508, 510, 520, 540, 550, 580, 600, 700, 800, 900,
];

/** Two digits and a carry that make a nine, or miss it in one bit of their binary sum. */
const NEAR_NINES = "410 630 730 560 890 621 721 551 171 571 591 791 891 991"
  .split(" ")
  .map((each) => [...each].map(Number));

class Addends {
  constructor(
    private readonly format: DecimalFormat,
    private readonly random: Random,
  ) {}

  below(limit: bigint): bigint {
    return limit > 0n ? this.random.bits(4 * this.format.digits + 16) % limit : 0n;
  }

  /** A coefficient with all its digits. */
  full(): bigint {
    const least = powerOfTen(this.format.digits - 1);
    return least + this.below(9n * least);
  }

  /** The second lies `distance` places below the first, whose biased exponent may be given. */
  pair(
    first: bigint,
    second: bigint,
    distance: number,
    opposed = this.random.chance(0.5),
    biased?: number,
    swapped = this.random.chance(0.5),
  ): Decimal[] {
    const { random } = this;
    const { leastExponent, mostExponent, digits } = this.format;
    const span = mostExponent - leastExponent;
    const own = Math.min(biased ?? random.between(Math.min(distance + 1, span), span - 1), span);
    const negative = random.chance(0.5);
    const within = (coefficient: bigint): bigint => (coefficient < 0n ? 0n : coefficient % powerOfTen(digits));
    const operands = [
      finite(negative, within(first), leastExponent + own),
      finite(negative !== opposed, within(second), leastExponent + Math.max(0, own - distance)),
    ];
    return swapped ? operands.reverse() : operands;
  }

  /** Operands whose exact sum or difference is `result`, in units of the second's last digit. */
  giving(result: bigint, distance: number, opposed: boolean, biased?: number): Decimal[] {
    const [unit, limit] = [powerOfTen(distance), powerOfTen(this.format.digits)];
    // The first operand has all its digits, so that it cannot move up.
    const [least, most] = [(limit / 10n) * unit, (limit - 1n) * unit];
    const [from, to] = opposed ? [result, result + limit - 1n] : [result - limit + 1n, result];
    const [low, high] = [((from > least ? from : least) + unit - 1n) / unit, (to < most ? to : most) / unit];
    const any = low + this.below(high - low + 1n);
    // With zeros at its end, it may as well be written shorter, and be moved up.
    const zeros = biased === undefined && distance > 0 ? this.random.between(0, this.format.digits - 1) : 0;
    const spare = range(zeros + 1).findLast((count) => any - (any % powerOfTen(count)) >= low) ?? 0;
    const first = any / powerOfTen(spare);
    const aligned = first * powerOfTen(spare) * unit;
    return this.pair(first, opposed ? aligned - result : result - aligned, distance + spare, opposed, biased);
  }

  /** A sum with a carry out, whose kept digits end in `run` nines. Above those stand the two digits of `stop`. */
  carryingNines(run: number, [a, b, carry]: readonly number[]): Decimal[] {
    const { random } = this;
    const { digits } = this.format;
    const split = (sum: number): number[] => {
      const first = random.between(Math.max(0, sum - 9), Math.min(9, sum));
      return [first, sum - first];
    };
    // A nine is 9 + 9 with a carry that goes on, 8 with one that stops, or 9 with none.
    const carried = carry ? run + 1 : random.between(0, run);
    const pairs = range(digits).map((place) => {
      if (place === 0) return split(carried > 0 ? random.between(11, 18) : random.between(1, 9));
      if (place === run + 1) return [a, b];
      return split(place > run ? random.between(0, 18) : place < carried ? 18 : place === carried ? 8 : 9);
    });
    if (total(pairs[digits - 1]) < 10) pairs[digits - 1] = split(random.between(10, 18));
    const [first, second] = [0, 1].map((side) => pairs.reduceRight((all, pair) => 10n * all + BigInt(pair[side]), 0n));
    return this.pair(first, second, 0, false, undefined, false);
  }

  /** A result that takes this path, and ends in this digit and three more that are rounded off. */
  ending(path: (typeof PATHS)[number], last: number, tail: number, biased?: number): Decimal[] {
    const { digits } = this.format;
    const top = powerOfTen(digits - 2);
    const slack = this.below(powerOfTen(digits - 5));
    const head =
      { carries: top + slack, loses: 10n * top - 1n - slack, keeps: 0n, shrinks: 0n }[path] ||
      2n * top + this.below(7n * top);
    const exact = (10n * head + BigInt(last)) * 1000n + BigInt(tail);
    const distance = { carries: 2, loses: 4, keeps: 3, shrinks: 3 }[path];
    return this.giving(exact, distance, path === "shrinks" || path === "loses", biased);
  }
}

export function drawAddends(format: DecimalFormat, random: Random): DecimalOperands {
  const { digits, exponentWidth } = format;
  const addends = new Addends(format, random);
  const lone = (place: number, bit: number): bigint => powerOfTen(place) << BigInt(bit);
  const [lead, limit] = [powerOfTen(digits - 1), powerOfTen(digits)];
  /** The least distance that the low bits of a shift cannot say. */
  const far = 2 ** widthFor(digits + 1);
  const kinds = ["quiet-nan", "signaling-nan", "infinity"] as const;
  return random.deal<DecimalOperands>("decimal addends", [
    [[digits], () => anyAddends(format, random)],
    [
      [3, 3, 2],
      (a, b) => [a, b].map((kind) => special(kinds[kind], random.chance(0.5), kind < 2 ? addends.below(lead) : 0n)),
    ],
    // One bit alone makes the sum inexact: in the last digit that is kept apart, in the next, or far below.
    [
      [digits, 4, 4],
      (place, bit, how) => {
        // The first operand's leading digit has one bit alone too.
        const first = lone(place, bit) + addends.below(powerOfTen(place));
        const distance = [place + 2, place + 3, far / 2, far][how] + digits - 1 - place;
        return addends.pair(first, lone(place, bit), distance, undefined, undefined, how % 2 === 1);
      },
    ],
    [
      [4, 5],
      (bit, how) => {
        const [place, distance] = [
          [0, far + 2],
          [1, far + 2],
          [digits - 1, 0.75 * far],
          [0, 4],
          [2, 6],
        ][how];
        return addends.pair(addends.full(), lone(place, bit), distance);
      },
    ],
    // Equal exponents, where either operand may have a leading digit.
    [
      [2, 2, 2, 5],
      (isFirstShort, isSecondShort, opposed) => {
        const [first, second] = [isFirstShort, isSecondShort].map((isShort) => addends.full() / (isShort ? 10n : 1n));
        return addends.pair(first, second, 0, opposed === 1);
      },
    ],
    // The same with every bit set somewhere: sevens and eights, alone and in turn.
    [
      [4, 2, 2],
      (pattern, opposed, swapped) => {
        const [first, second] = [pattern, pattern ^ 1].map(
          (own) => BigInt(["7", "8", "78", "87"][own].repeat(digits)) % lead,
        );
        return addends.pair(first, second, 0, opposed === 1, undefined, swapped === 1);
      },
    ],
    // A negative difference, with each leading digit on either side.
    [
      [9],
      (digit) =>
        addends.pair(
          BigInt(digit) * lead + addends.below(lead),
          BigInt(random.between(digit + 1, 9)) * lead + addends.below(lead),
          0,
          true,
          undefined,
          false,
        ),
    ],
    [
      [4, 2],
      (bit, swapped) => addends.pair(lone(digits - 1, bit) + lead - 1n, lead - 1n, 0, false, undefined, swapped === 1),
    ],
    // Differences in which every digit passes the borrow on.
    [[4], () => addends.giving(0n, 0, true)],
    [
      [4, 3],
      (bit, how) => {
        const first = lone(digits - 1, how === 1 ? 0 : bit);
        if (how < 2) return rounding("toward-zero", addends.pair(first, 0n, random.between(1, far), true));
        return rounding("away-from-zero", addends.pair(first, BigInt(random.between(11, 89)) | 1n, 3, true));
      },
    ],
    [[digits], (place) => rounding("toward-zero", addends.pair(lone(place, 0), 0n, 0, true, undefined, false))],
    // Cancellation of a shorter operand that is moved up to meet the other.
    [
      [digits - 1, 2],
      (zeros, swapped) => {
        const second = addends.full();
        return addends.pair(second / powerOfTen(zeros + 1), second, zeros + 1, true, undefined, swapped === 1);
      },
    ],
    [
      [ROUNDING_MODES.length, 3],
      (mode, how) => {
        const first = [limit - 1n, lead, lone(digits - 1, 3)][how];
        const second = ((limit - 1n) / 9n) * BigInt(random.between(7, 8));
        return rounding(ROUNDING_MODES[mode], addends.pair(first, second, far + random.between(2, digits), how > 0));
      },
    ],
    [
      [ROUNDING_MODES.length, 2],
      (mode, isExact) =>
        rounding(ROUNDING_MODES[mode], addends.pair(limit - 1n, isExact ? 1n : addends.full(), 0, false, Infinity)),
    ],
    // The first operand has just enough leading zeros to move up by, or one more or fewer.
    [
      [digits, 3, 2],
      (zeros, more, swapped) =>
        addends.pair(
          addends.full() / powerOfTen(zeros),
          addends.full(),
          Math.abs(zeros + more - 1),
          undefined,
          undefined,
          swapped === 1,
        ),
    ],
    // It moves up all the way, and the second operand's leading digit still counts.
    [
      [digits, 2, 2],
      (zeros, further, swapped) => {
        const [first, second] = [addends.full() / powerOfTen(zeros), limit - 1n - addends.below(4n * lead)];
        return rounding(
          "ties-away",
          addends.pair(first, second, zeros + digits - 1 + further, undefined, undefined, swapped === 1),
        );
      },
    ],
    [
      [4, 4],
      (path, tail) =>
        rounding("ties-toward-zero", addends.ending(PATHS[path], random.between(0, 9), [451, 501, 541, 560][tail])),
    ],
    // Exact results, though the second operand is shifted.
    [
      [digits, 3],
      (distance, loses) => {
        const unit = powerOfTen(distance + (loses ? 0 : 1));
        return addends.pair(
          loses ? lead : addends.full(),
          (addends.full() / unit) * unit,
          distance + 1,
          loses ? true : undefined,
        );
      },
    ],
    // Rounding up runs through nines into each digit at each place, and stops there though nines follow.
    [
      [digits, 11],
      (place, choice) => {
        const [unit, digit] = [powerOfTen(place), BigInt([1, 8][choice - 9] ?? choice)];
        const head = choice < 9 ? addends.full() : limit - 1n - lead;
        const kept = (head / unit / 10n) * unit * 10n + (digit + 1n) * unit - 1n;
        return rounding("ties-away", addends.giving(10n * kept + BigInt(random.between(5, 9)), 1, true));
      },
    ],
    // The same after a carry out of the top, with the nines made in each way that two digits and a carry can.
    [
      [digits - 1, NEAR_NINES.length],
      (run, stop) => rounding("away-from-zero", addends.carryingNines(run, NEAR_NINES[stop])),
    ],
    // A tie in a difference, made by each digit of the second operand.
    [
      [digits, 2],
      (place, loses) => {
        const second = 5n * powerOfTen(place) + powerOfTen(place + 1) * (1n + addends.below(lead));
        return rounding("ties-away", addends.pair(loses ? lead : 5n * lead, second, place + 1 + loses, true));
      },
    ],
    // Ties, and their neighbours that round to an odd digit, on every path. Then every mode.
    [
      [4, TAILS.length],
      (path, tail) =>
        rounding(
          "ties-to-even",
          addends.ending(PATHS[path], 2 * random.between(0, 4) + Number(TAILS[tail] < 500), TAILS[tail]),
        ),
    ],
    [
      [4, ROUNDING_MODES.length],
      (path, mode) =>
        rounding(
          ROUNDING_MODES[mode],
          addends.ending(
            PATHS[path],
            random.between(0, 9),
            ROUNDING_MODES[mode].startsWith("ties") ? 500 : random.between(1, 999),
          ),
        ),
    ],
    // A carry or a borrow that would run through every digit but one.
    [
      [digits + 2, 4],
      (place, how) => {
        const hole = lone(place, random.between(0, 3));
        const whole = how === 0 ? 100n * limit - 1n : how === 1 ? 10n * limit : 100n * addends.full();
        return addends.giving(how < 2 ? whole - (hole % whole) : whole + (hole % 100n), 2, how > 0);
      },
    ],
    // The result's exponent steps up or down across each of its bits, or stops short of it.
    [
      [exponentWidth, 2, 2],
      (bit, isDown, stops) => {
        const top = 2 ** (exponentWidth - 1);
        const biased = isDown
          ? (2 ** bit + stops * top) % (1.5 * top) || top
          : stops
            ? top - 1 - (2 ** bit % top)
            : 2 ** bit - 1 + (bit < 3 ? top : 0);
        return addends.ending(isDown ? "loses" : "carries", random.between(0, 9), 500, biased);
      },
    ],
    // Exponents that differ in one bit alone, or by a borrow through all the bits below it.
    [
      [exponentWidth, 2, 4],
      (bit, swapped, how) => {
        const top = 2 ** (exponentWidth - 1);
        const distance = how < 2 ? 2 ** bit : random.between(1, digits + 1);
        const start = (random.between(0, top - 1) & ~(how < 2 ? 0 : 2 ** bit - 1)) | (2 ** bit);
        const biased = start + (how < 2 ? 0 : random.between(0, distance - 1));
        const first = addends.full() / powerOfTen(how % 2 ? random.between(1, digits - 1) : 0);
        return addends.pair(
          first,
          addends.full(),
          distance,
          undefined,
          biased >= 1.5 * top ? biased - top / 2 : biased,
          swapped === 1,
        );
      },
    ],
  ]);
}
