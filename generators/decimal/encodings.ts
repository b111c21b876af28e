// The two encodings of a decimal float's exponent and coefficient, to and from a biased exponent and BCD.

import { truthTable } from "../../blocks/truth-table.js";
import { bcd } from "../../formats/bcd.js";
import type { DecimalEncoding, DecimalFormat } from "../../formats/decimal-encoding.js";
import { powerOfTen } from "../../formats/decimal-rounding.js";
import { bcdToDeclet, decletToBcd } from "../../formats/declets.js";
import { bitLength } from "../../math/bits.js";
import type { Module } from "../../netlist/index.js";
import {
  allSet,
  concat,
  constant,
  defineModule,
  fromBits,
  gated,
  instantiate,
  less,
  mux,
  not,
  or,
  resize,
  type Signal,
  zeroExtend,
} from "../../netlist/index.js";
import { bcdToBinary, binaryToBcd } from "./converters.js";

let cells: { decoder: Module; encoder: Module } | undefined;

function decletCells(): { decoder: Module; encoder: Module } {
  const canonical = (digits: number): number | undefined =>
    bcd.holds?.(BigInt(digits), 12) ? bcdToDeclet(digits) : undefined;
  cells ??= {
    decoder: defineModule(
      "declet_decoder",
      { declet: 10 },
      ({ declet }) => ({
        digits: truthTable(10, 12, decletToBcd)(declet),
      }),
      "Three BCD digits from ten bits of densely packed decimal.",
    ),
    encoder: defineModule(
      "declet_encoder",
      { digits: 12 },
      ({ digits }) => ({
        declet: truthTable(12, 10, canonical)(digits),
      }),
      "Ten bits of densely packed decimal from three BCD digits.",
    ),
  };
  return cells;
}

export interface Fields {
  exponent: Signal;
  /** In a NaN or an infinity, the leading digit is 8 or 9, and the others are the payload. */
  coefficient: Signal;
}

interface Encoding {
  /** `bits` are all below the sign. */
  read(format: DecimalFormat, bits: Signal, special: Signal, name: string): Fields;
  /** The combination field, and the trailing field, which holds the payload while `special` is 1. */
  write(format: DecimalFormat, fields: Fields, special: Signal): { combination: Signal; trailing: Signal };
}

const topOf = (word: Signal, count: number): Signal => word.slice(word.width - 1, word.width - count);

const denselyPacked: Encoding = {
  read({ declets }, bits, _, name) {
    const head = topOf(bits, 5);
    const large = allSet(topOf(bits, 2)).named("lead_is_large");
    const lead = concat(large, gated(not(large), head.slice(2, 1)).named(`${name}_lead`), head.bit(0));
    const trailing = resize(bits, 10 * declets)
      .split(10)
      .map((declet, index) => instantiate(decletCells().decoder, { declet }, `${name}_declet${index}`).digits);
    const high = mux(large, head.slice(2, 1), head.slice(4, 3)).named(`${name}_exponent_high`);
    return {
      exponent: concat(high, bits.slice(bits.width - 6, 10 * declets)).named(`${name}_exponent`),
      coefficient: fromBits([...trailing, lead]),
    };
  },
  write(_, { exponent, coefficient }) {
    const [lead, high] = [topOf(coefficient, 4), topOf(exponent, 2)];
    const head = mux(lead.msb, concat(constant(2, 3), high), concat(high, lead.slice(2, 1)));
    const declets = resize(coefficient, coefficient.width - 4)
      .split(12)
      .map((digits, index) => instantiate(decletCells().encoder, { digits }, `declet${index}`).declet);
    return {
      combination: concat(head, lead.bit(0), resize(exponent, exponent.width - 2)),
      trailing: fromBits(declets),
    };
  },
};

/** After a leading 11, the exponent comes two bits later, and the coefficient starts with an implied 100. */
const binaryInteger: Encoding = {
  read({ digits, declets, exponentWidth }, bits, special, name) {
    const size = 10 * declets;
    const large = allSet(topOf(bits, 2)).named("is_large");
    const top = gated(
      not(special),
      mux(large, concat(constant(3, 4), bits.bit(size)), zeroExtend(bits.slice(size + 2, size), 4)),
    );
    const value = concat(top, resize(bits, size)).named(`${name}_binary`);
    const fits = mux(special, less(value, powerOfTen(digits - 1)), less(value, powerOfTen(digits))).named(
      `${name}_canonical`,
    );
    const converted = binaryToBcd(resize(value, bitLength(powerOfTen(digits) - 1n)), digits);
    const kept = gated(fits, converted);
    return {
      exponent: mux(large, bits.slice(size + exponentWidth, size + 1), topOf(bits, exponentWidth)).named(
        `${name}_exponent`,
      ),
      coefficient: concat(or(kept.msb, special), resize(kept, kept.width - 1)).named(`${name}_coefficient`),
    };
  },
  write({ declets }, { exponent, coefficient }, special) {
    const size = 10 * declets;
    const digits = concat(gated(not(special), topOf(coefficient, 4)), resize(coefficient, coefficient.width - 4));
    const value = resize(bcdToBinary(digits), size + 4);
    const combination = mux(
      value.msb,
      concat(constant(2, 3), exponent, value.bit(size)),
      concat(exponent, value.slice(size + 2, size)),
    );
    return { combination, trailing: resize(value, size) };
  },
};

export const ENCODINGS: Record<DecimalEncoding, Encoding> = { dpd: denselyPacked, bid: binaryInteger };
