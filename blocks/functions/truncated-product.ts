// Products without the bits below a last place.

import type { Economy } from "../../math/approximation/cost.js";
import type { Truncation } from "../../math/approximation/truncation.js";
import { truncationOf } from "../../math/approximation/truncation.js";
import { range } from "../../math/lists.js";
import { spanOf } from "../../math/range.js";
import { currentTarget } from "../../netlist/draft.js";
import type { Goal } from "../../netlist/graph.js";
import { isInWords } from "../../netlist/in-words.js";
import { and, block, fromBits, gated, invertedIf, LOW, or, type Signal, shiftUp, xor } from "../../netlist/index.js";
import type { Target } from "../../targets/target.js";
import { Fixed } from "../fixed/fixed.js";
import { boothDigit } from "../integer/multipliers/partial-products.js";

/** How a target multiplies, and what that costs. */
export function economyOf(goal: Goal = "balanced", { arithmetic, dsp }: Target = currentTarget()): Economy {
  return { goal, style: arithmetic === "gates" ? "rows" : "whole", productBit: dsp ? 0.8 : 6 };
}

function boothRows(a: Fixed, multiplier: Signal, { rows, cut }: Truncation, name: string): Fixed[] {
  const multiplicand = a.word(a.width + 2 - Number(a.signed));
  const bits = [LOW, ...multiplier.bits()];
  return range(rows).flatMap((row) => {
    const [low, middle, high] = bits.slice(2 * row);
    const { once, twice, negative } = boothDigit([low, middle, high], `${name}${row}`);
    const below = cut - 2 * row;
    const first = Math.max(0, Math.min(below, multiplicand.width - 1));
    const inGates = (): Signal => {
      const flipped = [high, ...multiplicand.bits().map((bit) => xor(bit, high))];
      const bitAt = (index: number): Signal => or(and(once, flipped[index + 1]), and(twice, flipped[index]));
      return fromBits(
        range(multiplicand.width)
          .slice(first)
          .map((index) => bitAt(index).named(`${name}${row}`, index)),
      );
    };
    const asWord = (): Signal => {
      const flipped = invertedIf(high, multiplicand);
      const whole = or(gated(once, flipped), gated(twice, shiftUp(flipped, high)));
      return whole.slice(whole.width - 1, first).named(`${name}${row}`);
    };
    const word = isInWords() ? asWord() : inGates();
    const value = Fixed.of(word, { signed: true });
    return below > 0 ? [value] : [value.scaled(-below), Fixed.of(negative).scaled(-below)];
  });
}

/** The value of `truncatedValue`, in last places, left as terms for the sum that it joins. */
export function truncatedProduct(a: Fixed, b: Fixed, truncation: Truncation, name: string): Fixed {
  const { style, dropped, cut, rows } = truncation;
  const [multiplicand, multiplier] = [a.scaled(a.fractionBits), b.scaled(b.fractionBits - dropped).floored(0)];
  if (style === "whole") return multiplicand.times(multiplier).scaled(-cut).floored(0);
  return block(`${name}_rows`, "The Booth rows of a product, without their bits below the sum's last place.", () =>
    Fixed.sum(boothRows(multiplicand, multiplier.word(2 * rows), truncation, name)).floored(0),
  );
}

/** a * b, with an error of at most 2^-fractionBits. The result has the guard bits that this takes, at least one. */
export function productWithin(a: Fixed, b: Fixed, fractionBits: number, name: string): Fixed {
  for (let guard = 1; ; guard++) {
    const [point, slack] = [fractionBits + guard, 1n << BigInt(guard)];
    const truncation = truncationOf(a, b, point, economyOf().style);
    const bias = Math.round(-(truncation.low + truncation.high) / 2);
    if (Math.max(truncation.high + bias, -truncation.low - bias) > slack) continue;
    const ends = [a.min, a.max].flatMap((end) => [end * b.min, end * b.max]);
    const { min, max } = spanOf(ends.map((end) => end >> BigInt(a.fractionBits + b.fractionBits - point)));
    return truncatedProduct(a, b, truncation, name)
      .plus(bias)
      .within(min - slack, max + slack + 1n)
      .scaled(-point);
  }
}
