// One radix-16 digit of a + b, a - b, a + q*b or a - q*b. No transfer goes further than its neighbour's next adder.
import { range } from "../../math/lists.js";
import {
  add,
  and,
  anySet,
  concat,
  defineModule,
  gated,
  HIGH,
  invertedIf,
  LOW,
  type Module,
  mux,
  not,
  or,
  rom,
  type Signal,
  selectOneHot,
  signExtend,
  xor,
  zeros,
} from "../../netlist/index.js";
import { DIGIT_BITS } from "./digits.js";

export const FACTOR_BITS = 5;
/** The three transfer paths, in two's complement: the doubler's -1..1, the multiplier's -6..6 and the adder's -1..1. */
export const TRANSFER_BITS = { double: 2, product: 4, sum: 2 };

/** A multiplier digit's magnitude as 4 * (0..2) + (-1..2), on the wires: once, twice, minus, four times, eight times. */
export function factorOf(digit: Signal): Signal {
  const wires = range(2 ** DIGIT_BITS).map((code) => {
    const size = Math.min(code, 2 ** DIGIT_BITS - code);
    return size > 10 ? 0 : [0b000, 0b001, 0b010, 0b101][size % 4] | (((size + 1) >> 2) << 3);
  });
  return rom(digit, FACTOR_BITS, wires);
}

/** z = 16 * transfer + interim, with the interim digit in -8..8; or, if not enabled, z itself. */
function splitOff(z: Signal, enable: Signal): { transfer: Signal; interim: Signal } {
  const above = and(not(z.msb), or(z.bit(4), and(z.bit(3), anySet(z.slice(2, 0)))));
  const below = and(z.msb, not(and(z.bit(4), z.bit(3))));
  const transfer = gated(enable, concat(below, or(above, below)));
  return { transfer, interim: concat(xor(z.bit(4), transfer.bit(0)), z.slice(3, 0)) };
}

function elementaryProduct(b: Signal, factor: Signal): Signal {
  const [once, twice, minus, fourTimes, eightTimes] = factor.bits();
  const multiple = (one: Signal, two: Signal): Signal =>
    selectOneHot([
      [one, signExtend(b, 6)],
      [two, concat(b, LOW)],
    ]);
  const low = signExtend(invertedIf(minus, multiple(once, twice)), 8);
  return add(concat(multiple(fourTimes, eightTimes), zeros(2)), low, minus);
}

/** product = 16 * transfer + 4 * quarter + rest, where quarter is -1..1 (given by `hasQuarter` and its sign) and rest -4..4. */
function m0Adder(product: Signal): { transfer: Signal; hasQuarter: Signal; quarterSign: Signal; rest: Signal } {
  const [sign, four] = [product.bit(3), product.bit(2)];
  const hasQuarter = mux(sign, not(four), and(four, anySet(product.slice(1, 0)))).named("has_quarter");
  return {
    transfer: add(product.slice(7, 4), 0, sign),
    hasQuarter,
    quarterSign: sign,
    rest: concat(sign, sign, xor(four, hasQuarter), product.slice(1, 0)),
  };
}

export function digitSlice(): Module {
  const inputs = {
    a: DIGIT_BITS,
    b: DIGIT_BITS,
    digit: DIGIT_BITS,
    factor: FACTOR_BITS,
    multiply: 1,
    negate: 1,
    recode: 1,
    doubled: 1,
    newest: 1,
    double_in: TRANSFER_BITS.double,
    product_in: TRANSFER_BITS.product,
    sum_in: TRANSFER_BITS.sum,
  };
  return defineModule(
    "digit_slice",
    inputs,
    (port) => {
      const { a, b, multiply, negate } = port;
      const doubler = splitOff(concat(b, LOW), HIGH);
      const twice = add(doubler.interim, signExtend(port.double_in, DIGIT_BITS)).named("twice");
      const multiplicand = mux(port.newest, port.digit, mux(port.doubled, twice, b)).named("multiplicand");

      const m0 = m0Adder(elementaryProduct(multiplicand, port.factor).named("product"));
      const m1 = add(m0.rest, signExtend(port.product_in, DIGIT_BITS)).named("m1");

      const addend = invertedIf(negate, signExtend(mux(multiply, m1, b), 6)).named("addend");
      const quarterSign = xor(m0.quarterSign, negate);
      const quarter = gated(and(multiply, m0.hasQuarter), signExtend(concat(quarterSign, HIGH), 4)).named("quarter");
      const augend = concat(add(signExtend(a.slice(4, 2), 4), quarter), a.slice(1, 0));
      const a0 = splitOff(add(augend, addend, negate).named("a0"), port.recode);
      return {
        sum: add(a0.interim, signExtend(port.sum_in, DIGIT_BITS)),
        double_out: doubler.transfer,
        product_out: m0.transfer,
        sum_out: a0.transfer,
      };
    },
    "One radix-16 digit of a + b, a - b, a + q*b or a - q*b. No transfer goes beyond a neighbour.",
  );
}
