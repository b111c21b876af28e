// The datapath of Park's divider and Montgomery multiplier: (A + B) or (A - B), perhaps halved, on carry-save words,
// lowest word first. Nothing here depends on the precision.
import {
  add,
  and,
  anySet,
  concat,
  dataRegister,
  defineModule,
  fromBits,
  gated,
  invertedIf,
  LOW,
  type Module,
  mux,
  not,
  or,
  registered,
  type Signal,
  shiftUp,
  xor,
  zeroExtend,
} from "../../netlist/index.js";

export interface CarrySaveWord {
  sum: Signal;
  carry: Signal;
}

/** A row of full adders over a word and its overlap bit. The carry out of the word's own top bit goes to the next word. */
function adderRow(name: string, [x, y, z]: Signal[], prime: Signal, first: Signal, firstCarry: Signal): CarrySaveWord {
  const half = xor(x, y).named(`${name}_half`);
  const carries = gated(prime, or(and(x, y), and(half, z))).named(`${name}_carries`);
  const carryIn = mux(first, firstCarry, registered(`${name}_carry_on`, carries.bit(x.width - 2)));
  return { sum: xor(half, z).named(`${name}_sum`), carry: shiftUp(carries, carryIn).named(`${name}_carry`) };
}

/**
 * The bits that enter when a signed carry-save number is halved. Extending both signs is wrong whenever the two
 * vectors overflow as they are added; this is exact for values in the middle half of the range.
 */
export function signExtension({ sum, carry }: CarrySaveWord): CarrySaveWord {
  const [s2, s1] = sum.bits().slice(-2);
  const [c2, c1] = carry.bits().slice(-2);
  return { sum: s1, carry: or(and(not(s1), c2, s2), and(c1, or(s2, c2, not(s1)))) };
}

/** Whether all words up to this one add to zero, with no carry chain: each position must just pass on the carry it gets. */
function zeroSoFar({ sum, carry }: CarrySaveWord, first: Signal): Signal {
  const carriesOut = or(sum, carry).named("carries_if_zero");
  const carryIn = and(not(first), registered("zero_carry_on", carriesOut.msb));
  const before = dataRegister("was_zero", 1);
  const isZero = and(or(first, before), not(anySet(xor(sum, carry, shiftUp(carriesOut, carryIn)))));
  before.set(isZero);
  return isZero;
}

export function wordDatapath(word: number): Module {
  const vectors = { a_sum: word + 1, a_carry: word + 1, b_sum: word + 1, b_carry: word + 1 };
  const place = { prime: 1, first_word: 1, top_word: 1 };
  const operation = { use_b_carry: 1, use_b_sum: 1, by_parity: 1, subtracts: 1, halves: 1, is_signed: 1 };
  return defineModule(
    "datapath",
    { ...vectors, ...place, ...operation },
    (inputs) => {
      const { prime, first_word: first, subtracts, halves } = inputs;
      // A subtraction inverts both vectors of B, and so needs two ones: one in the free bit of each row.
      const bCarry = invertedIf(subtracts, gated(inputs.use_b_carry, inputs.b_carry)).named("b_carry_term");
      const row1 = adderRow("row1", [inputs.a_sum, inputs.a_carry, bCarry], prime, first, subtracts);

      const heldParity = registered("held_parity", row1.sum.bit(0), { enable: first });
      const useSum = or(inputs.use_b_sum, and(inputs.by_parity, mux(first, row1.sum.bit(0), heldParity)));
      // Halving would drop the second one. B is then odd, so its inverted sum vector has room for it in bit 0.
      const secondOne = zeroExtend(and(first, subtracts, halves), word + 1);
      const bSum = or(invertedIf(subtracts, gated(useSum.named("use_sum"), inputs.b_sum)), secondOne).named(
        "b_sum_term",
      );
      const row2 = adderRow("row2", [row1.sum, row1.carry, bSum], prime, first, and(subtracts, not(halves)));

      const whole = { sum: row2.sum.slice(word - 1, 0), carry: row2.carry.slice(word - 1, 0) };
      const extension = signExtension(whole);
      const extend = and(inputs.top_word, inputs.is_signed).named("extend");
      const [sum, carry] = (["sum", "carry"] as const).map((half) =>
        mux(
          halves,
          concat(mux(extend, extension[half], row2[half].msb), row2[half].slice(word - 1, 1)),
          whole[half],
        ).named(half),
      );
      return { sum, carry, is_zero: zeroSoFar({ sum, carry }, first), low_bits: lowBits({ sum, carry }) };
    },
    "A + B or A - B, perhaps halved, one carry-save word a clock.",
  );
}

/** The number modulo 4. */
function lowBits({ sum, carry }: CarrySaveWord): Signal {
  const [[s0, s1], [c0, c1]] = [sum.bits(), carry.bits()];
  return fromBits([xor(s0, c0), xor(s1, c1, and(s0, c0))]);
}

/** Adds the two vectors of a number, a word a clock. Only the final reduction uses it. */
export function wordResolver(word: number): Module {
  return defineModule(
    "resolver",
    { sum: word, carry: word, first_word: 1 },
    ({ sum, carry, first_word }) => {
      const carryOn = dataRegister("carry_on", 1);
      const total = add(concat(LOW, sum), concat(LOW, carry), and(not(first_word), carryOn)).named("total");
      carryOn.set(total.msb);
      return { value: total.slice(word - 1, 0) };
    },
    "Adds the two vectors of a carry-save number, a word a clock.",
  );
}
