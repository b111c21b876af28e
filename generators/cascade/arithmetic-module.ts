// Sixteen digits of the datapath: slices, four registers, shift paths, sign logic and digit memory.
import { mapValues, range, reduceTree } from "../../math/lists.js";
import {
  addressWidth,
  and,
  anySet,
  block,
  dataRegister,
  defineModule,
  equal,
  fromBits,
  gated,
  instantiate,
  isOneOf,
  LOW,
  type Module,
  memory,
  mux,
  or,
  registered,
  type Signal,
  type Signals,
  selectOneHot,
  shiftDown,
  shiftUp,
  when,
  zeroExtend,
} from "../../netlist/index.js";
import { digitSlice, FACTOR_BITS, TRANSFER_BITS } from "./digit-slice.js";
import { DIGIT_BITS } from "./digits.js";
import { type Geometry, MODULE_DIGITS } from "./geometry.js";

/** The lines of the instruction that every module gets. */
export const MODULE_CONTROLS = [
  // A register takes the word that was read, or zeros if it is not `present`.
  ...["load_a", "load_b", "load_x", "load_q", "present"],
  // The slices' first operand is A, X or zero, and their second B, Q or zero.
  ...["use_a", "use_x", "use_b", "use_q"],
  // Without `recode` a sum makes no transfers. With `rooting` the marked digit of the second operand is the broadcast one.
  ...["multiply", "negate", "recode", "doubled", "rooting"],
  // A takes the sum, as it is or shifted. X takes the sum or shifts; Q takes the broadcast digit at the mark.
  ...["a_sum", "a_left", "a_right", "b_left", "x_sum", "x_left", "x_right", "q_right", "q_insert"],
  // The word for memory and the sign logic is X, Q or else A.
  ...["store_x", "store_q", "write"],
] as const;

/** What is known of a run of digits: whether any is not zero, and the sign and index of the highest such. */
export interface Leader {
  any: Signal;
  negative: Signal;
  /** Lowest bit first. */
  index: Signal[];
}

export function leadingDigit(parts: readonly Leader[]): Leader {
  return reduceTree(parts, (low, high) => ({
    any: or(low.any, high.any),
    negative: mux(high.any, high.negative, low.negative),
    index: [...low.index.map((bit, place) => mux(high.any, high.index[place] ?? LOW, bit)), high.any],
  }));
}

/** One flip-flop for each digit, and three for the digits just above, whose window reaches into this module. */
function positionRegister({ mark, mark_here, mark_above, mark_digit }: Signals): Signal {
  const decoded = range(MODULE_DIGITS + 3).map((place) =>
    and(place < MODULE_DIGITS ? mark_here : mark_above, equal(mark_digit, place % MODULE_DIGITS)),
  );
  return registered("marks", fromBits(decoded), { enable: mark });
}

/** The marked digit and the three below it. Each comes out on the lane of its index modulo 4. */
function windowLanes(word: Signal, marks: Signal): Signal {
  const shown = word.split(DIGIT_BITS).map((digit, place) => gated(anySet(marks.slice(place + 3, place)), digit));
  return fromBits(range(4).map((lane) => or(...shown.filter((_, place) => place % 4 === lane))));
}

function sliceRow(port: Signals, first: Signal, second: Signal, marks: Signal): { sum: Signal; transfers: Signals } {
  const slice = digitSlice();
  const { digit, factor, multiply, negate, recode, doubled } = port;
  const [a, b] = [first, second].map((word) => word.split(DIGIT_BITS));
  let transfers: Signals = { double_out: port.double_in, product_out: port.product_in, sum_out: port.sum_in };
  const sums = range(MODULE_DIGITS).map((place) => {
    const { sum, ...passed } = instantiate(
      slice,
      {
        ...{ a: a[place], b: b[place], digit, factor, multiply, negate, recode, doubled },
        newest: and(port.rooting, marks.bit(place)),
        double_in: transfers.double_out,
        product_in: transfers.product_out,
        sum_in: transfers.sum_out,
      },
      `slice${place}`,
    );
    transfers = passed;
    return sum;
  });
  return { sum: fromBits(sums), transfers };
}

/** Inputs named `*_below` and `*_above` are the neighbours' nearest digits, and outputs `*_low` and `*_high` this module's. */
export function arithmeticModule({ words, shortcuts }: Geometry): Module {
  const widthsOf = (names: readonly string[], width: number): Record<string, number> =>
    Object.fromEntries(names.map((name) => [name, width]));
  const inputs = {
    ...widthsOf([...MODULE_CONTROLS, "read", "mark", "mark_here", "mark_above"], 1),
    ...widthsOf(["read_address", "write_address"], addressWidth(words)),
    ...widthsOf(["digit", "sum_below", "b_below", "x_below", "sum_above", "x_above", "q_above"], DIGIT_BITS),
    ...(shortcuts ? { implied_digit: DIGIT_BITS } : {}),
    mark_digit: 4,
    factor: FACTOR_BITS,
    double_in: TRANSFER_BITS.double,
    product_in: TRANSFER_BITS.product,
    sum_in: TRANSFER_BITS.sum,
  };
  return defineModule<string>(
    "arithmetic_module",
    inputs,
    (port) => {
      const [a, b, x, q] = ["a", "b", "x", "q"].map((name) => dataRegister(name, MODULE_DIGITS * DIGIT_BITS));
      const marks = block("position_register", "Marks the digit position that an operation has reached.", () =>
        positionRegister(port),
      );
      const first = selectOneHot([
        [port.use_a, a],
        [port.use_x, x],
      ]).named("first_operand");
      const second = selectOneHot([
        [port.use_b, b],
        [port.use_q, q],
      ]).named("second_operand");
      const { sum, transfers } = sliceRow(port, first, second, marks);

      const stored = mux(port.store_x, x, mux(port.store_q, q, a)).named("stored");
      const [read] = memory("digit_memory", {
        depth: words,
        write: { enable: port.write, address: port.write_address, data: stored },
        reads: [{ address: port.read_address, enable: port.read }],
        registeredRead: true,
      });
      const loaded = or(gated(port.present, read), zeroExtend(port.implied_digit ?? LOW, read.width)).named("loaded");
      const inserted = q.split(DIGIT_BITS).map((digit, place) => mux(marks.bit(place), port.digit, digit));

      for (const [name, register] of Object.entries({ a, b, x, q }))
        when(port[`load_${name}`], () => register.set(loaded));
      when(port.a_sum, () => a.set(sum));
      when(port.a_left, () => a.set(shiftUp(sum, port.sum_below)));
      when(port.a_right, () => a.set(shiftDown(sum, port.sum_above)));
      when(port.b_left, () => b.set(shiftUp(b, port.b_below)));
      when(port.x_sum, () => x.set(sum));
      when(port.x_left, () => x.set(shiftUp(x, port.x_below)));
      when(port.x_right, () => x.set(shiftDown(x, port.x_above)));
      when(port.q_right, () => q.set(shiftDown(q, port.q_above)));
      when(port.q_insert, () => q.set(fromBits(inserted)));

      const leader = block(
        "sign_computer",
        "Finds the sign of this module's digits, and whether they are all zero.",
        () => {
          const digits = stored.split(DIGIT_BITS);
          const { any, negative, index } = leadingDigit(
            digits.map((digit) => ({ any: anySet(digit), negative: digit.msb, index: [] })),
          );
          return mapValues({ nonzero: any, negative, leading: fromBits(index) }, (signal, name) => signal.named(name));
        },
      );
      const end = (word: Signal, place: number): Signal => word.split(DIGIT_BITS).at(place) ?? word;
      return {
        ...transfers,
        ...leader,
        lanes: block("window", "Reads out the digits at the marked position.", () =>
          windowLanes(a, marks).named("lanes"),
        ),
        ...(shortcuts ? { ends_in_unit: isOneOf(end(stored, 0), [1, -1]) } : {}),
        sum_low: end(sum, 0),
        sum_high: end(sum, -1),
        b_high: end(b, -1),
        x_low: end(x, 0),
        x_second: end(x, 1),
        x_high: end(x, -1),
        q_low: end(q, 0),
      };
    },
    "Sixteen digits of the registers A, B, X and Q, with their digit slices.",
  );
}
