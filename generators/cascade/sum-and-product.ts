// Addition and multiplication, of any number of words.
import type { Steps } from "../../blocks/control/microprogram.js";
import { add, and, equal, isZero, less, not, or, type Signal, subtract, when } from "../../netlist/index.js";
import { decrement, increment, type Machine, pointAt } from "./machine.js";

/** Over `need` words: a + b or a - b; or, digit for digit, -b for NEG and |b| for GCD. COMPARE only measures. */
function sum(machine: Machine): Steps {
  const { flow, issue, a, b, index } = machine;
  return {
    add: () => {
      issue.do("first_pass", "forget");
      issue.load("a", a, 0);
      index.set(0);
    },
    add_load: () => issue.load("b", b, index),
    add_pass: () => {
      issue.do("use_b", "chained", "a_sum");
      issue.doIf(not(machine.is("neg", "gcd")), "use_a", "recode");
      issue.doIf(or(machine.is("sub", "compare", "neg"), and(machine.is("gcd"), b.negative)), "negate");
    },
    add_store: () => {
      issue.store("a", machine.result.base, index);
      issue.doIf(not(machine.is("compare")), "write");
      issue.do("measure");
      issue.load("a", a, add(index, 1));
      increment(index);
      flow.goTo("add_load");
      when(equal(add(index, 1), machine.need), () => {
        flow.goTo("computed_wait");
        machine.goIf(machine.is("compare"), "compare_wait");
      });
    },
  };
}

/** The shorter operand is the multiplier. Its digits leave X at the low end, one in each clock. */
function product(machine: Machine): Steps {
  const { flow, issue, geometry, datapath, a, b, index, outer, shifts, need, result } = machine;
  const isLastWord = (word: Signal, length: Signal): Signal => not(less(geometry.startOf(add(word, 1)), length));
  const place = add(index, outer).named("product_word");
  const isLastRow = isLastWord(outer, b.length).named("is_last_row");

  /** X is still being shifted for one digit while the next is issued, so all but the first come from its second place. */
  const digitSteps = (name: string, shift: "b_left" | "a_right", next: string): Steps => {
    const step = (digit: Signal): void => {
      issue.multiplyBy(digit);
      issue.do("use_a", "use_b", "x_right", shift);
      if (shift === "b_left") issue.do("a_sum");
      decrement(shifts);
      flow.goTo(`${name}_digits`);
      machine.goIf(isZero(shifts), next);
    };
    return { [`${name}_first`]: () => step(datapath.xLow), [`${name}_digits`]: () => step(datapath.xSecond) };
  };
  return {
    multiply: () => {
      when(less(b.length, a.length), () => {
        pointAt(a, b);
        pointAt(b, a);
      });
      outer.set(0);
      issue.do("forget");
    },
    multiply_choose: () => {
      issue.load("x", a, 0);
      shifts.set(subtract(geometry.digitOf(a.length), 1));
      machine.goIf(not(equal(need, 1)), "row");
      machine.goIf(isZero(a.length), "computed_wait");
    },

    // A product of one word stays in place while the multiplicand moves up. With no operand, the sum is zero.
    short_load: () => {
      issue.load("b", b, 0);
      issue.do("a_sum");
    },
    ...digitSteps("short", "b_left", "short_store"),
    short_store: () => {
      issue.store("a", result.base, 0);
      issue.do("measure");
      flow.goTo("computed_wait");
    },

    // Else a row for each word of the multiplicand. Finished digits move from A into X, and are added to the rows before.
    row: () => {
      issue.load("b", b, outer);
      issue.do("a_sum", "first_pass");
      index.set(0);
    },
    row_multiplier: () => issue.load("x", a, index),
    row_earlier: () => {
      when(
        isZero(outer),
        () => issue.clear("q"),
        () => issue.load("q", { base: result.base }, place),
      );
      shifts.set(geometry.digits - 1);
    },
    ...digitSteps("row", "a_right", "row_add"),
    row_add: () => issue.do("use_x", "use_q", "recode", "chained", "x_sum"),
    row_store: () => {
      issue.store("x", result.base, place);
      // Only the words that no later row changes count for the length.
      issue.doIf(or(isZero(index), isLastRow), "measure");
      increment(index);
      machine.goIf(not(isLastWord(index, a.length)), "row_multiplier");
    },
    row_top: () => issue.do("use_a", "recode", "chained", "a_sum"),
    row_store_top: () => {
      // A word past the block is zero: no string of these digits has a smaller value than a third of its top place.
      when(less(place, need), () => issue.store("a", result.base, place));
      issue.doIf(isLastRow, "measure");
      increment(outer);
      flow.goTo("row");
      machine.goIf(isLastRow, "computed_wait");
    },
  };
}

export function sumAndProductRoutines(machine: Machine): Steps[] {
  return [sum(machine), product(machine)];
}
