// Operations on 0, 1 and -1. Each result is a copy of an operand or its negative, and each remainder is zero.
import type { Steps } from "../../blocks/control/microprogram.js";
import {
  add,
  and,
  anySet,
  dataRegister,
  equal,
  isZero,
  mux,
  not,
  or,
  type Signal,
  when,
  xor,
  zeros,
} from "../../netlist/index.js";
import { increment, type Machine, type Operand, pointAt } from "./machine.js";

/** Whether the message has a shortcut; if so, which operand is its result, and whether with the other sign. */
function shortcutOf(machine: Machine): { applies: Signal; takesA: Signal; negates: Signal } {
  const { a, b } = machine;
  const [zeroA, zeroB] = [a, b].map(({ length }) => isZero(length));
  const [unitA, unitB] = [a, b].map((operand) => machine.isUnit(operand));
  const rule = (message: Signal, forA: Signal, forB: Signal, negatesA: Signal, negatesB: Signal): Signal[] =>
    [or(forA, forB), forA, mux(forA, negatesA, negatesB)].map((signal) => and(message, signal));
  const never = zeros(1);
  const rules = [
    rule(machine.is("add", "sub"), zeroB, zeroA, never, machine.is("sub")),
    rule(machine.is("neg"), or(zeroA, unitA), never, not(never), never),
    rule(machine.is("mul"), or(zeroA, unitB), or(zeroB, unitA), b.negative, a.negative),
    rule(machine.is("div"), or(unitB, and(zeroA, not(zeroB))), never, b.negative, never),
    rule(machine.is("sqrt"), or(zeroA, and(unitA, not(a.negative))), never, never, never),
    rule(machine.is("gcd"), or(unitA, zeroB), or(unitB, zeroA), a.negative, b.negative),
  ];
  const [applies, takesA, negates] = [0, 1, 2].map((field) => or(...rules.map((fields) => fields[field])));
  return { applies, takesA, negates };
}

export class Shortcuts {
  readonly applies = dataRegister("has_shortcut", 1);
  private readonly takesA = dataRegister("copies_a", 1);
  private readonly negates = dataRegister("copy_negates", 1);

  constructor(private readonly machine: Machine) {}

  /** For the step after the operands are looked up. */
  decide(): void {
    const { applies, takesA, negates } = shortcutOf(this.machine);
    this.applies.set(applies);
    this.takesA.set(takesA);
    this.negates.set(negates);
  }

  /** The words of the result's block. */
  get need(): Signal {
    const { machine } = this;
    const chosen = (field: (operand: Operand) => Signal): Signal =>
      mux(this.takesA, field(machine.a), field(machine.b));
    return machine.geometry.keptWords(
      chosen(({ length }) => length),
      chosen((operand) => machine.isUnit(operand)),
    );
  }

  /** The descriptors are known beforehand, so nothing is measured. */
  steps(): Steps {
    const { machine, negates } = this;
    const { flow, heap, issue, geometry, a, b, index, need, result, remainder } = machine;
    const loadOrEnd = (word: Signal): void => {
      issue.load("b", b, word);
      flow.goTo("copy_pass");
      machine.goIf(equal(word, need), "deliver");
    };
    return {
      copy: () => {
        when(this.takesA, () => pointAt(b, a));
        need.set(this.need);
        index.set(0);
        machine.goIf(not(machine.is("div", "sqrt")), "copy_words");
      },
      no_remainder_words: () => heap.write(remainder.descriptor, "words", zeros(1)),
      no_remainder_digits: () => heap.write(remainder.descriptor, "digits", zeros(1)),
      copy_words: () => heap.write(result.descriptor, "words", geometry.wordOf(b.length), machine.isUnit(b)),
      copy_digits: () => {
        const negative = and(anySet(b.length), xor(b.negative, negates));
        heap.write(result.descriptor, "digits", geometry.digitOf(b.length), negative);
        loadOrEnd(index);
      },
      copy_pass: () => {
        issue.do("use_b", "a_sum");
        issue.doIf(negates, "negate");
      },
      copy_store: () => {
        issue.store("a", result.base, index);
        increment(index);
        loadOrEnd(add(index, 1));
      },
    };
  }
}
