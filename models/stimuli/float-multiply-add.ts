// Operands of a * b + c, dealt case by case. Each case is built from whole numbers and the weight of their lowest bit.

import type { FloatFormat } from "../../formats/binary-float.js";
import { mask } from "../../math/bits.js";
import type { Random } from "../../math/random.js";
import { encodeFloat } from "../binary-float.js";
import { anyMultiplyAdd, type OperandDraw } from "./binary-float.js";
import { bit, DECIDING_MODES, Numbers, rounding } from "./float-numbers.js";

interface Product {
  factors: bigint[];
  /** The product of the significands, whose lowest bit weighs 2^scale. */
  whole: bigint;
  scale: number;
}

class Terms extends Numbers {
  /** The scales of the smallest and the largest numbers. */
  readonly least: number;
  readonly most: number;

  constructor(format: FloatFormat, random: Random) {
    super(format, random);
    this.least = 1 - format.bias - format.fractionBits;
    this.most = format.bias - format.fractionBits;
  }

  significand(): bigint {
    return bit(this.format.fractionBits) | this.random.bits(this.format.fractionBits);
  }

  /** The magnitude whole * 2^scale, cut to what the format holds. */
  number(whole: bigint, scale: number): bigint {
    return encodeFloat(
      this.format,
      { kind: "finite", negative: false, significand: whole, exponent: scale },
      "toward-zero",
    ).bits;
  }

  /** As near to `scale` as the format allows. A short significand makes its factor subnormal. */
  product(x: bigint, y: bigint, scale = this.roomyScale()): Product {
    const { least, most, random } = this;
    const [small, large] = x < y ? [x, y] : [y, x];
    const reachOf = (whole: bigint): number => (whole < bit(this.format.fractionBits) ? least : most);
    const total = Math.max(2 * least, Math.min(scale, reachOf(small) + reachOf(large)));
    const own = random.between(Math.max(least, total - reachOf(large)), Math.min(reachOf(small), total - least));
    const factors = [this.number(small, own), this.number(large, total - own)];
    return { factors: random.chance(0.5) ? factors : factors.reverse(), whole: x * y, scale: total };
  }

  /** A scale at which every bit of a product could be a normal number, if the format has one. */
  roomyScale(): number {
    const highest = this.most - this.format.precision;
    return this.random.between(Math.min(this.least + this.format.fractionBits, highest), highest);
  }

  /** A product of two normal numbers whose lowest bits, all but one of a significand's, are those of `ending`. */
  endingIn(ending: bigint, scale?: number): Product {
    const { fractionBits } = this.format;
    const x = this.significand() | 1n;
    let y = bit(fractionBits);
    for (let place = 0; place < fractionBits; place++) y |= (x * y - ending) & bit(place);
    return this.product(x, y, scale);
  }

  /** `negative` is the product's sign. */
  operands(
    { factors: [a, b] }: Product,
    c: bigint,
    opposed = this.random.chance(0.5),
    negative = this.random.chance(0.5),
  ): bigint[] {
    const first = this.random.chance(0.5);
    return [this.signed(a, first), this.signed(b, first !== negative), this.signed(c, negative !== opposed)];
  }

  /** The addend leaves `rest` of the product, and the result is negative: unlike an exact zero, but for rounding down. */
  leaving(product: Product, rest: bigint): bigint[] {
    const excess = product.whole - rest;
    return this.operands(product, this.number(excess < 0n ? -excess : excess, product.scale), excess >= 0n, rest > 0n);
  }
}

export const drawMultiplyAdd: OperandDraw = (format, random) => {
  const { precision, fractionBits, exponentBits, bias } = format;
  const terms = new Terms(format, random);
  const { least, most } = terms;
  const one = bit(fractionBits);
  const odd = (): bigint => terms.significand() | 1n;
  /** Factors whose product is a single bit, at this place. */
  const lone = (place: number, scale?: number): Product => {
    const low = Math.min(place, fractionBits);
    return terms.product(bit(low), bit(place - low), scale);
  };
  /** A product that an addend can cancel down to `rest`. */
  const cancelling = (rest: bigint, scale?: number): bigint[] => {
    let product = terms.endingIn(rest, scale);
    for (let tries = 0; tries < 16 && (product.whole - rest) & mask(precision); tries++)
      product = terms.endingIn(rest, scale);
    return terms.leaving(product, rest);
  };
  /** A sum whose tie, if it is one, goes down to an even number, so that any further bit would show. */
  const tying = (product: Product, addend: bigint): bigint[] =>
    rounding("ties-to-even", terms.operands(product, addend, false));
  const even = (): bigint => terms.significand() & ~1n;
  const specials = [0n, terms.infinity, terms.of(2 * bias), terms.infinity | (one >> 1n)];
  return random.deal("multiply-add", [
    [[2 * precision], () => anyMultiplyAdd(format, random)],
    terms.loneNans(3),
    [
      [4, 4, 2],
      (a, b, c) =>
        terms.operands(
          { ...lone(0), factors: [specials[a], specials[b]] },
          random.pick(c ? [specials[1]] : [0n, 1n]),
          a + b < 3 && c ? true : undefined,
        ),
    ],
    [[3], () => terms.operands(terms.product(odd(), one, 2 * most), 0n)],
    [
      [2, 2, 3],
      (opposed, negative, hasAddend) =>
        rounding(
          "ties-to-even",
          terms.operands(
            terms.product(0n, odd(), 2 * most),
            hasAddend ? random.bits(fractionBits) : 0n,
            opposed === 1,
            negative === 1,
          ),
        ),
    ],
    [[2], () => rounding("down", terms.leaving(terms.product(odd(), one), 0n))],
    [
      [2],
      () =>
        rounding(
          "ties-away",
          terms.operands(lone(2 * fractionBits, least), terms.number(even(), least + 2 * fractionBits + 1), false),
        ),
    ],
    // The addend at every distance, also from a short product.
    [
      [2 * precision + 4, 2],
      (distance, isShort) => {
        const scale = Math.max(least, most - 2 * precision - 2 + distance - precision);
        const product = terms.product(isShort ? random.bits(3) | 1n : terms.significand(), terms.significand(), scale);
        return terms.operands(product, terms.number(terms.significand(), product.scale + 2 * precision + 2 - distance));
      },
    ],
    // Cancellation down to each place, of either sign: to one bit alone, or to random ones.
    [
      [2 * fractionBits, 2, 2],
      (place, addendWins, isLone) => {
        const rest = (addendWins ? -1n : 1n) * (bit(place) | (isLone ? 0n : random.bits(place)));
        return rounding("ties-to-even", cancelling(rest));
      },
    ],
    [[5], (place) => rounding("ties-to-even", terms.leaving(terms.product(one, one), -bit(2 * fractionBits + place)))],
    [
      [2, 3],
      (isLarge) => {
        const product = terms.product(isLarge ? one | (one >> 1n) : one, (even() | (one >> 1n)) & ~3n);
        return rounding("ties-to-even", terms.leaving(product, bit(2 * fractionBits + isLarge)));
      },
    ],
    // The addend cancels the product's lowest bits instead, which makes the result exact.
    [
      [precision, 3],
      (place) => {
        const product = terms.endingIn(
          bit(place) | random.bits(place),
          random.between(least + precision, most - precision),
        );
        return terms.operands(product, terms.number(product.whole & mask(precision), product.scale), true);
      },
    ],
    // Borrows through long runs of zeros, and differences that are runs of ones.
    [
      [2 * precision, 2],
      (place, isRun) => {
        const product = isRun ? terms.product(one - 1n, one + 1n) : terms.product(one, one);
        return rounding("toward-zero", terms.operands(product, terms.number(1n, product.scale + place - 2), true));
      },
    ],
    // Cancellation that the subnormal range stops, and products that lie in it, at every scale.
    [[precision + 2], (steps) => cancelling(random.pick([1n, -1n]), least + steps)],
    [
      [2 * precision + 4],
      (steps) =>
        terms.leaving(
          terms.product(odd(), odd(), least - steps),
          (random.bits(fractionBits - 1) | 2n) << BigInt(steps),
        ),
    ],
    [
      [2 * precision + 4],
      (steps) => {
        const product = terms.product(random.pick([random.bits(fractionBits >> 1), odd()]), odd(), least - steps);
        return terms.operands(product, random.bits(random.between(0, 2)));
      },
    ],
    // One term is zero, and the other a single bit.
    [
      [precision],
      (place) => rounding("ties-to-even", terms.operands(terms.product(0n, one, 2 * least), bit(place), true, false)),
    ],
    [
      [precision],
      (place) => rounding("ties-to-even", terms.leaving(lone(fractionBits + place), bit(fractionBits + place))),
    ],
    // A lone bit of the product, at or below the places that round the addend.
    [
      [precision, 6],
      (place, gap) => {
        const product = lone(fractionBits + place, least);
        const higher = [gap, gap, gap, gap, random.between(4, precision), precision + 3 - place][gap];
        return tying(product, terms.number(even(), product.scale + fractionBits + place + higher));
      },
    ],
    [
      [3, 5],
      (place, gap) => tying(lone(fractionBits + place, least), terms.number(even(), least + 2 * fractionBits + gap)),
    ],
    // The same for the lower of a product's two bits.
    [
      [precision, 3],
      (place, gap) =>
        tying(terms.product(one | 1n, bit(place), least), terms.number(even(), least + fractionBits + place - gap)),
    ],
    // A lone bit of the addend, likewise, below a product of any length.
    [
      [precision, 4],
      (place, gap) => {
        const product = terms.product(even(), bit(place));
        return tying(product, terms.number(1n, product.scale + place - gap));
      },
    ],
    // A lone bit at the product's own end, with the result's top just so far above it, or much further.
    [
      [precision, 5],
      (place, gap) => {
        const product = terms.endingIn(bit(place));
        const top = gap < 4 ? place + fractionBits + gap : 2 * precision - random.between(1, 2);
        return rounding("ties-to-even", terms.leaving(product, bit(top) | (product.whole & mask(top))));
      },
    ],
    // A lone bit of a subnormal addend, which is shifted out below an exact product.
    [
      [precision, 7],
      (place, far) => {
        const below = far < 5 ? far + 2 : random.between(7, precision + 3);
        return terms.operands(
          terms.product(odd(), one, far < 6 ? least + place + below : most - fractionBits),
          bit(place),
        );
      },
    ],
    // The shortest products, which leave room for bits of the addend below their own last.
    [
      [precision + 3, 5],
      (below) => {
        const product = terms.product(1n, terms.significand(), 2 * most);
        const scale = Math.max(least, product.scale - below);
        const length = Math.min(precision, precision - below + product.scale - scale);
        return terms.operands(product, terms.number(random.bits(length) | bit(length - 1), scale));
      },
    ],
    [
      [3, 4],
      (short) => {
        const product = terms.product(1n, one, 2 * most);
        return rounding(
          "ties-to-even",
          terms.operands(product, terms.number(mask(precision) - BigInt(short), product.scale - 1), true, true),
        );
      },
    ],
    [
      [2, 8],
      (below) => {
        const product = terms.product(1n, one | random.bits(fractionBits - 3), 2 * most);
        const addend = terms.number(odd() | (one >> 1n), product.scale - 1 - below);
        return rounding("ties-to-even", terms.operands(product, addend, true));
      },
    ],
    // A carry of rounding that stops at each place of the fraction, or of the exponent.
    [
      [fractionBits + exponentBits, 2],
      (place, isOdd) => {
        const magnitude = (terms.of(2 * bias, -1n) | (isOdd && place > fractionBits ? one : 0n)) & ~bit(place);
        const nudge = lone(2 * fractionBits, 2 * least);
        return rounding("up", terms.operands(nudge, magnitude, false, false));
      },
    ],
    // Every tail just below the smallest normal number, where tininess depends on it.
    [
      [8, 3],
      (tail, mode) => {
        const product = terms.product(BigInt(8 - tail), one, least - fractionBits - 3);
        return rounding(DECIDING_MODES[mode], terms.operands(product, one, true, true));
      },
    ],
  ]);
};
