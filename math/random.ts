import { mask } from "./bits.js";
import { range, total } from "./lists.js";

/** A kind of stimulus: how many values each of its parameters has, and how to make the case for one choice of them. */
export type Cases<T> = readonly [counts: readonly number[], make: (...choice: number[]) => T];

/** A seeded source of test stimuli (a Weyl sequence through an integer hash). Not for cryptography. */
export class Random {
  private state: number;
  private readonly decks = new Map<string, number[]>();

  constructor(seed: number) {
    this.state = Math.imul(seed, 0x2c1b3c6d) ^ 0x5bd1e995;
  }

  uint32(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let z = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    z = Math.imul(z ^ (z >>> 13), 0xc2b2ae35);
    return (z ^ (z >>> 16)) >>> 0;
  }

  /** A whole number from `low` to `high`, both included. */
  between(low: number, high: number): number {
    return low + Math.floor((this.uint32() / 2 ** 32) * (high - low + 1));
  }

  chance(probability: number): boolean {
    return this.uint32() < probability * 2 ** 32;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.between(0, items.length - 1)];
  }

  /**
   * A case from the shuffled deck of this name, which has a card for each choice of each kind. None comes twice before
   * all have come once, so n draws meet n cases, where independent draws would miss a third.
   */
  deal<T>(name: string, kinds: readonly Cases<T>[]): T {
    const sizes = kinds.map(([counts]) => counts.reduce((product, count) => product * count, 1));
    const key = `${name} ${sizes}`;
    const left = this.decks.get(key);
    const deck = left?.length ? left : range(total(sizes));
    this.decks.set(key, deck);
    const place = this.between(0, deck.length - 1);
    let card = deck[place];
    deck[place] = deck[deck.length - 1];
    deck.pop();

    let kind = 0;
    while (card >= sizes[kind]) card -= sizes[kind++];
    const [counts, make] = kinds[kind];
    return make(
      ...counts.map((count) => {
        const value = card % count;
        card = (card - value) / count;
        return value;
      }),
    );
  }

  /** Uniform bits. */
  bits(width: number): bigint {
    if (width <= 0) return 0n;
    let value = BigInt(this.uint32() >>> (31 - ((width - 1) % 32)));
    for (let left = width; left > 32; left -= 32) value = (value << 32n) | BigInt(this.uint32());
    return value;
  }

  /** Bits that favour what breaks arithmetic: long runs, single holes and short values. */
  word(width: number): bigint {
    switch (this.between(0, 11)) {
      case 0:
        return BigInt.asUintN(width, mask(this.between(0, width)) << BigInt(this.between(0, width - 1)));
      case 1:
        return mask(width) ^ (1n << BigInt(this.between(0, width - 1)));
      case 2:
        return this.bits(width) & this.bits(width) & this.bits(width);
      case 3:
        return this.bits(width) | this.bits(width) | this.bits(width);
      case 4:
      case 5:
        return this.bits(this.between(1, width));
      default:
        return this.bits(width);
    }
  }
}
