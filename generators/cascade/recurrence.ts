// Division, square root and GCD: one recurrence, W = 16 * (W - q * B) + the next digit of a.
//
// B is b, or twice the root so far plus its newest digit. It has m = b.length digits and stays where it is. W lives in
// the remainder's block, or in A if it fits one word. Digits that leave the top of that block are dropped: transfers
// only go upward, and the last W is too small to have any digit there.
import type { Steps } from "../../blocks/control/microprogram.js";
import {
  add,
  and,
  anySet,
  concat,
  dataRegister,
  equal,
  gated,
  HIGH,
  invertedIf,
  isZero,
  less,
  mux,
  not,
  resize,
  type Signal,
  shiftUp,
  subtract,
  type Variable,
  when,
  xnor,
  xor,
} from "../../netlist/index.js";
import { DIVISOR_BITS, digitSelector, ESTIMATE_BITS } from "./digit-selector.js";
import { binaryValue, DIGIT_BITS } from "./digits.js";
import { decrement, increment, type Machine, pointAt } from "./machine.js";
import { normalised } from "./normalisation.js";
import { type RootSeed, rootSeed } from "./root-seed.js";

/** Subtracts digit * B from the word of W in A. While `correcting`, the whole root is in memory and W is not shifted. */
function issuePass(machine: Machine, word: Signal, correcting: Signal, digit: Signal = machine.digit): void {
  const { issue, geometry, cursor } = machine;
  const growing = and(machine.is("sqrt"), not(correcting));
  const isNewest = and(growing, equal(word, geometry.wordOf(cursor)));
  const isUnmade = and(growing, less(word, geometry.wordOf(cursor)));
  issue.multiplyBy(digit);
  issue.mark(cursor);
  issue.do("use_a", "negate", "chained");
  issue.doIf(machine.is("sqrt"), "doubled");
  issue.doIf(isNewest, "use_q", "rooting");
  issue.doIf(and(not(isNewest), not(isUnmade)), "use_b");
  issue.doIf(isZero(cursor), "a_sum");
  issue.doIf(anySet(cursor), "a_left");
}

/** The subroutine for one digit on a W in memory. */
function passes(machine: Machine, correcting: Signal): Steps {
  const { flow, issue, geometry, b, index, remainder } = machine;
  const partial = { base: remainder.base };
  return {
    passes: () => {
      issue.load("a", partial, 0);
      index.set(0);
    },
    pass_load: () => issue.load("b", b, index),
    pass: () => issuePass(machine, index, correcting),
    pass_store: () => {
      issue.store("a", remainder.base, index);
      issue.do("measure");
      increment(index);
      when(equal(index, geometry.wordOf(b.length)), flow.leave, () => {
        issue.load("a", partial, add(index, 1));
        flow.goTo("pass_load");
      });
    },
  };
}

/** Loads W with a's digits from `cursor` up, and leaves the rest of that word at the top of X. */
function alignment(machine: Machine, correcting: Variable): Steps {
  const { flow, issue, geometry, a, b, index, cursor, shifts } = machine;
  const source = add(geometry.wordOf(cursor), index).named("aligned_word");
  return {
    recur: () => {
      correcting.set(0);
      index.set(geometry.wordOf(b.length));
      machine.outer.set(geometry.wordOf(cursor));
      issue.load("b", b, 0);
    },
    align_high: () => issue.load("q", a, add(source, 1)),
    align_low: () => {
      issue.load("a", a, source);
      shifts.set(geometry.digitOf(cursor));
      machine.goIf(isZero(geometry.digitOf(cursor)), "align_store");
    },
    align_shift: () => {
      issue.do("use_a", "q_right", "a_right", "x_right");
      decrement(shifts);
      when(not(equal(shifts, 1)), flow.stay);
    },
    align_store: () => {
      issue.store("a", machine.remainder.base, index);
      issue.clear("q");
      decrement(index);
      machine.goIf(anySet(index), "align_high");
    },
  };
}

/** Makes the digits from `cursor` down to 0 in Q, word by word, and measures the last W. */
function digitLoop(machine: Machine, divisor: Signal, seed: RootSeed, correcting: Signal): Steps {
  const { flow, issue, geometry, datapath, a, b, cursor, digit, remainder } = machine;
  const { fastDigits } = geometry;
  const [, third, ...upper] = fastDigits ? datapath.nextWindow() : datapath.window;
  // Beside a divisor of one digit, W's third digit is still in the dividend.
  const isShort = equal(b.length, 1);
  const topDigits = [mux(isShort, datapath.xHigh, third), ...upper];
  const estimates = { remainder: resize(binaryValue(topDigits), ESTIMATE_BITS).named("estimate"), divisor };
  const selected = digitSelector(fastDigits ? normalised(estimates) : estimates, b.negative, fastDigits);
  const isResident = isZero(geometry.wordOf(b.length)).named("is_resident");
  const [word, endsWord] = [geometry.wordOf(cursor), isZero(geometry.digitOf(cursor))];
  const advance = (made: Signal): void => {
    issue.insert(made, cursor);
    issue.do("x_left");
    when(
      endsWord,
      () => flow.goTo("digit_store"),
      () => {
        cursor.set(geometry.previous(cursor));
        flow.goTo("digit");
      },
    );
  };
  const takeDigit = (): Signal => {
    const made = seed.takeDigit(selected);
    digit.set(made);
    return made;
  };
  const subtractResident = (made: Signal): void => {
    issuePass(machine, word, correcting, made);
    advance(made);
  };
  const subtractStored = (): void => flow.call("passes", "digit_advance");
  const selection: Steps = fastDigits
    ? {
        partial_wait: () => {
          issue.do("first_pass", "forget");
          machine.goIf(not(and(isShort, endsWord)), "digit_select");
        },
        // X is only now getting the word whose top digit the estimate needs.
        dividend_wait: () => {},
        digit_select: () => {
          const made = takeDigit();
          when(isResident, () => subtractResident(made), subtractStored);
        },
      }
    : {
        digit_estimate: () => {},
        digit_high: () => {},
        digit_low: () => {
          takeDigit();
          issue.do("first_pass", "forget");
          when(not(isResident), subtractStored);
        },
        digit_resident: () => subtractResident(digit),
      };
  return {
    digit: () => {
      when(endsWord, () => issue.load("x", a, subtract(word, 1)));
      when(isResident, () => {
        issue.mark(b.length);
        issue.do("tap");
        flow.goTo("partial_wait");
      });
    },
    ...machine.peek("partial", { base: remainder.base }, b.length),
    ...selection,
    digit_advance: () => advance(digit),
    digit_store: () => {
      when(not(machine.is("gcd")), () => issue.store("q", machine.result.base, word));
      issue.clear("q");
      when(anySet(word), () => {
        cursor.set(geometry.previous(cursor));
        flow.goTo("digit");
      });
    },
    recur_store: () => {
      when(isResident, () => {
        issue.store("a", remainder.base, 0);
        issue.do("measure");
      });
      flow.leave();
    },
  };
}

/** A remainder whose sign is not the dividend's takes one more step, with the digit 1 or -1. */
function correction(machine: Machine, correcting: Variable): Steps {
  const { flow, issue, datapath, a, b, digit, index, result, remainder } = machine;
  const { length, negative } = datapath.measured;
  return {
    correct: () => digit.set(resize(concat(xnor(a.negative, b.negative), HIGH), DIGIT_BITS, true)),
    ...machine.record("remainder", remainder, () => {
      correcting.set(and(anySet(length), xor(negative, a.negative)));
      index.set(0);
    }),
    adjust: () => {
      issue.do("first_pass", "forget");
      issue.transfer.set(gated(correcting, digit.slice(1, 0)));
    },
    adjust_load: () => issue.load("a", { base: result.base }, index),
    adjust_pass: () => {
      issue.do("use_a", "chained", "a_sum");
      issue.doIf(correcting, "recode");
    },
    adjust_store: () => {
      issue.store("a", result.base, index);
      issue.do("measure");
      increment(index);
      machine.goIf(not(equal(index, machine.outer)), "adjust_load");
    },
    ...machine.record("quotient", result, () => machine.goIf(not(correcting), "deliver")),
    // A root Q that has been decremented leaves W + 2Q + 1.
    restore_remainder: () => {
      issue.do("first_pass", "forget");
      issue.transfer.set(resize(machine.is("sqrt"), 2));
      flow.call("passes");
    },
    ...machine.record("restored", remainder, () => flow.goTo("deliver")),
  };
}

/** Euclid's algorithm needs no correction, and takes the three buffers of its block in turn for W. */
function divisions(machine: Machine, divisor: Variable): Steps {
  const { flow, geometry, datapath, a, b, cursor, probe, need, result, remainder } = machine;
  const bufferWords = dataRegister("buffer_words", geometry.countBits);
  const readDivisor = (): void => {
    probe.set(geometry.previous(b.length));
    flow.goTo("divisor_load");
  };
  return {
    gcd: () => bufferWords.set(add(geometry.wordOf(cursor), 1)),
    gcd_test: () => {
      cursor.set(geometry.difference(a.length, b.length));
      when(isZero(b.length), () => {
        pointAt(b, a);
        need.set(geometry.wordsFor(a.length));
        flow.goTo("add");
      });
    },
    gcd_divide: () => {
      cursor.set(gated(not(cursor.msb), geometry.next(cursor)));
      readDivisor();
    },
    gcd_wait: () => {},
    gcd_rotate: () => {
      pointAt(a, b);
      pointAt(b, { base: remainder.base, ...datapath.measured });
      const isLastBuffer = equal(remainder.base, add(result.base, shiftUp(bufferWords, 1)));
      remainder.base.set(mux(isLastBuffer, result.base, add(remainder.base, bufferWords)));
      flow.goTo("gcd_test");
    },

    divide: readDivisor,
    ...machine.peek("divisor", b, probe),
    divisor_value: () => divisor.set(resize(binaryValue(datapath.window), DIVISOR_BITS)),
    divisor_size: () => {
      divisor.set(add(invertedIf(b.negative, divisor), 0, b.negative));
      when(
        machine.is("gcd"),
        () => flow.call("recur", "gcd_wait"),
        () => flow.call("recur", "correct"),
      );
    },
  };
}

export function recurrenceRoutines(machine: Machine): Steps[] {
  const divisor = dataRegister("divisor_estimate", DIVISOR_BITS);
  const correcting = dataRegister("correcting", 1);
  const seed = rootSeed(machine, divisor);
  return [
    divisions(machine, divisor),
    seed.steps,
    alignment(machine, correcting),
    digitLoop(machine, divisor, seed, correcting),
    passes(machine, correcting),
    correction(machine, correcting),
  ];
}
