// The messages that carry values in and out: CREATE, RESTORE, SAVE, ASSIM and DIGITS.
import type { Steps } from "../../blocks/control/microprogram.js";
import { DIGIT_OFFSET } from "../../models/cascade.js";
import {
  add,
  allSet,
  and,
  anySet,
  concat,
  constant,
  dataRegister,
  fromBits,
  isZero,
  less,
  mux,
  not,
  or,
  resize,
  type Signal,
  shiftDown,
  shiftUp,
  subtract,
  type Variable,
  when,
} from "../../netlist/index.js";
import { binaryValue, DIGIT_BITS, recodedNibble } from "./digits.js";
import { decrement, increment, type Machine } from "./machine.js";

/** Digits are put into Q one by one, and Q is stored whenever it is full. */
function inward(machine: Machine, carry: Variable): Steps {
  const { flow, issue, geometry, word, transfers, total, need, cursor, index } = machine;
  const hasBlock = dataRegister("has_block", 1);
  const append = (digit: Signal): void => {
    issue.insert(digit, cursor);
    cursor.set(geometry.next(cursor));
  };
  const storeWord = (): void => {
    issue.store("q", machine.result.base, index);
    issue.doIf(hasBlock, "write", "measure");
  };
  return {
    create: () => machine.receive((high) => transfers.set(high)),
    create_low: () =>
      machine.receive(() => {
        need.set(1);
        flow.call("allocate", "fill");
      }),
    create_digit: () => {
      append(recodedNibble(word.slice(3, 0), carry));
      carry.set(word.bit(3));
      word.set(resize(concat(transfers.slice(3, 0), word.slice(15, 4)), word.width));
      transfers.set(shiftDown(transfers, 4));
      flow.stay();
      machine.goIf(allSet(cursor.slice(2, 0)), "filled");
    },

    restore: () =>
      machine.receive((count) => {
        transfers.set(count);
        total.set(geometry.digits);
        need.set(1);
      }),
    restore_size: () =>
      when(
        and(less(total, shiftUp(resize(transfers, total.width), 2)), less(need, geometry.longest + 1)),
        () => {
          total.set(add(total, geometry.digits));
          increment(need);
          flow.stay();
        },
        () => flow.call("allocate"),
      ),
    fill: () => {
      hasBlock.set(not(machine.failed));
      for (const register of [cursor, index, carry]) register.set(0);
      issue.clear("q");
      issue.do("forget");
      machine.goIf(machine.is("create"), "create_digit");
    },
    restore_word: () =>
      when(
        isZero(transfers),
        () => flow.goTo("filled"),
        () => machine.receive(() => decrement(transfers)),
      ),
    restore_digit: () => {
      const field = word.slice(DIGIT_BITS - 1, 0);
      append(subtract(field, DIGIT_OFFSET));
      when(not(less(field, 2 * DIGIT_OFFSET + 1)), () => machine.fail("badDigit"));
      word.set(shiftDown(word, DIGIT_BITS));
      flow.stay();
      machine.goIf(allSet(cursor.slice(1, 0)), "restore_word");
      machine.goIf(geometry.endsWord(cursor), "restore_store");
    },
    restore_store: () => {
      storeWord();
      issue.clear("q");
      increment(index);
      flow.goTo("restore_word");
    },
    filled: () => {
      when(anySet(geometry.digitOf(cursor)), storeWord);
      when(machine.failed, () => {
        flow.goTo("send_handle");
        machine.goIf(hasBlock, "abandon");
      });
    },
    ...machine.record("filled", machine.result, () => flow.goTo("send_handle")),
  };
}

/** Digits leave through the window, four at a time. */
function outward(machine: Machine, borrow: Variable): Steps {
  const { flow, issue, geometry, a, transfers, total, cursor, index } = machine;
  const { window } = machine.datapath;
  const lastOfFour = constant(cursor.width, 3);
  return {
    count: () => {
      total.set(resize(geometry.digitOf(a.length), total.width));
      index.set(geometry.wordOf(a.length));
    },
    count_words: () =>
      when(
        isZero(index),
        () => machine.goIf(not(machine.is("digits")), "save"),
        () => {
          total.set(add(total, geometry.digits));
          decrement(index);
          flow.stay();
        },
      ),
    digits_high: () => machine.send(shiftDown(total, 16)),
    digits_low: () => machine.send(total.slice(15, 0), () => flow.goTo("idle")),

    save: () => {
      transfers.set(resize(shiftDown(add(total, 3, machine.is("assim")), 2), transfers.width));
      cursor.set(lastOfFour);
      borrow.set(0);
    },
    save_count: () => machine.send(transfers),
    save_load: () => {
      issue.load("a", a, geometry.wordOf(cursor));
      machine.goIf(isZero(transfers), "idle");
    },
    save_tap: () => {
      issue.mark(cursor);
      issue.do("tap");
    },
    save_wait: () => decrement(transfers),
    save_send: () => {
      const fields = fromBits(window.map((digit) => add(digit, DIGIT_OFFSET))).named("saved_fields");
      const binary = binaryValue(window, borrow).named("assimilated");
      machine.send(mux(machine.is("assim"), resize(binary.slice(15, 0), fields.width), fields), () => {
        borrow.set(binary.msb);
        cursor.set(or(geometry.next(cursor), lastOfFour));
        flow.goTo("save_load");
      });
    },
  };
}

export function conversionRoutines(machine: Machine): Steps[] {
  const carry = dataRegister("conversion_carry", 1);
  return [inward(machine, carry), outward(machine, carry)];
}
