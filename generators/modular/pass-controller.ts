// The controller of Park's divider and Montgomery multiplier. Most states are one pass over the words of two registers.

import { mapValues } from "../../math/lists.js";
import {
  and,
  dataRegister,
  defineModule,
  HIGH,
  LOW,
  type Module,
  mux,
  namedConstant,
  not,
  or,
  registered,
  type Signal,
  stateMachine,
  type Variable,
  variable,
  when,
  xnor,
} from "../../netlist/index.js";
import { REGISTER_BITS, REGISTERS, type Register } from "./register-file.js";

const STATES = [
  "idle",
  ...REGISTERS.map((register) => `load_${register}` as const),
  ...(["swap", "reduce_c", "combine_u", "halve_u"] as const),
  ...(["fetch", "multiply"] as const),
  ...(["rename", "negate", "test_z", "adjust", "test_adjusted", "unload"] as const),
] as const;
type State = (typeof STATES)[number];

const INPUTS = {
  start: 1,
  div: 1,
  prime: 1,
  first_word: 1,
  top_word: 1,
  /** Of the loaded word of b and of m. */
  b_low_bits: 2,
  m_bit1: 1,
  /** Of the datapath's result. */
  is_zero: 1,
  low_bits: 2,
  /** The top bit of the resolved word. */
  sign: 1,
  delta_negative: 1,
  multiplier_bit: 1,
  last_bit: 1,
  last_multiplier_word: 1,
};

/** The outputs that are 0 unless a state sets them. */
const FLAGS = [
  "steps",
  "writes",
  "use_b_carry",
  "use_b_sum",
  "by_parity",
  "subtracts",
  "halves",
  "delta_falls",
] as const;

function controller(inputs: Record<keyof typeof INPUTS, Signal>): Record<string, Signal> {
  const { first_word: first, top_word: top } = inputs;
  const machine = stateMachine<State>("state", STATES);
  const load = and(inputs.start, machine.is("idle")).named("load");
  const divides = registered("divides", inputs.div, { enable: load });
  const prime = registered("is_prime", inputs.prime, { enable: load });

  const code = (register: Register): Signal =>
    namedConstant(register.toUpperCase(), REGISTER_BITS, REGISTERS.indexOf(register));
  const ports = mapValues({ read_a: 0, read_b: 0, write_to: 0 }, (_, name) => variable(name, code("u")));
  const flags = Object.fromEntries(FLAGS.map((name) => [name, variable(name, LOW)])) as Record<
    (typeof FLAGS)[number],
    Variable
  >;
  const [swapped, cIsZero, dBit1, odd, minus, zNegative, takesAdjusted] = [
    ...["swapped", "c_is_zero", "d_bit1", "odd", "minus", "z_negative", "takes_adjusted"],
  ].map((name) => dataRegister(name, 1));
  const cLow = dataRegister("c_low_bits", 2);

  /** One clock for each word, reading `a`, and then `after`. */
  const pass = (a: Register, after: () => void): void => {
    ports.read_a.set(code(a));
    flags.steps.set(1);
    when(top, after);
  };
  const write = (register: Register): void => {
    ports.write_to.set(code(register));
    flags.writes.set(1);
  };
  const addend = (register: Register, used: Signal, subtracted: Signal): void => {
    ports.read_b.set(code(register));
    flags.use_b_sum.set(used);
    flags.use_b_carry.set(used);
    flags.subtracts.set(subtracted);
  };
  /** Adds the modulus, which is the sum vector of `register`, if that makes the result even; and halves. */
  const halveModulo = (register: Register): void => {
    ports.read_b.set(code(register));
    flags.by_parity.set(1);
    flags.halves.set(1);
  };
  const goTo = (state: State) => (): void => machine.goTo(state);
  const choose = (condition: Signal, ifOne: State, ifZero: State): void => when(condition, goTo(ifOne), goTo(ifZero));
  const beginDivisionStep = (): void => {
    const cIsOdd = cLow.bit(0);
    odd.set(cIsOdd);
    // Of C + D and C - D, the one that is a multiple of 4.
    minus.set(and(prime, cIsOdd, xnor(cLow.bit(1), dBit1)));
    when(cIsZero, goTo("rename"), () => choose(and(cIsOdd, inputs.delta_negative), "swap", "reduce_c"));
  };
  const loadWord = (register: Register, next: State): void => {
    write(register);
    machine.goTo(next);
  };

  machine.on({
    idle: () => {
      for (const flag of [swapped, cIsZero, takesAdjusted]) flag.set(0);
      when(inputs.start, goTo("load_u"));
    },
    load_u: () => {
      loadWord("u", "load_w");
      when(first, () => {
        cLow.set(inputs.b_low_bits);
        dBit1.set(inputs.m_bit1);
      });
    },
    load_w: () => loadWord("w", "load_c"),
    load_c: () => loadWord("c", "load_d"),
    load_d: () => loadWord("d", "load_p"),
    load_p: () => {
      loadWord("p", "load_u");
      pass("u", () => when(divides, beginDivisionStep, goTo("fetch")));
    },

    // C goes first, so that the next step is chosen from registers while U follows.
    swap: () => {
      swapped.set(not(swapped));
      dBit1.set(cLow.bit(1));
      machine.goTo("reduce_c");
    },
    reduce_c: () => {
      pass("c", () => {
        cIsZero.set(inputs.is_zero);
        flags.delta_falls.set(not(minus));
        choose(odd, "combine_u", "halve_u");
      });
      addend("d", odd, minus);
      flags.halves.set(1);
      write("c");
      when(first, () => cLow.set(inputs.low_bits));
    },
    combine_u: () => {
      pass("u", goTo("halve_u"));
      addend("w", HIGH, minus);
      write("u");
    },
    halve_u: () => {
      pass("u", beginDivisionStep);
      halveModulo("p");
      write("u");
    },

    // W holds the multiplicand as its carry vector and the modulus as its sum vector, so one pass is a whole step.
    fetch: () => {
      ports.read_a.set(code("c"));
      machine.goTo("multiply");
    },
    multiply: () => {
      pass("u", () => when(inputs.last_bit, () => choose(inputs.last_multiplier_word, "rename", "fetch")));
      halveModulo("w");
      flags.use_b_carry.set(inputs.multiplier_bit);
      write("u");
    },

    // From here the result Z is U. An integer lies between -p and 2p, so Z or the adjusted Z + p or Z - p is reduced.
    rename: () => {
      when(divides, () => swapped.set(not(swapped)));
      when(prime, () => choose(and(divides, dBit1), "negate", "test_z"), goTo("unload"));
    },
    negate: () => {
      pass("p", goTo("test_z"));
      addend("u", HIGH, HIGH);
      write("u");
    },
    test_z: () => {
      pass("u", goTo("adjust"));
      zNegative.set(inputs.sign);
    },
    adjust: () => {
      pass("u", goTo("test_adjusted"));
      addend("p", HIGH, not(zNegative));
      write("c");
    },
    test_adjusted: () => {
      pass("c", goTo("unload"));
      takesAdjusted.set(not(inputs.sign));
    },
    unload: () => {
      pass("u", goTo("idle"));
      ports.read_a.set(mux(takesAdjusted, code("c"), code("u")));
    },
  });

  const unloading = machine.is("unload");
  return {
    ...ports,
    ...flags,
    load,
    swapped,
    divides,
    is_prime: prime,
    busy: not(machine.is("idle")),
    done: registered("done", and(unloading, top), { reset: 0 }),
    loading: or(...REGISTERS.map((register) => machine.is(`load_${register}`))),
    word_taken: machine.is("load_p"),
    swapping: machine.is("swap"),
    fetching: machine.is("fetch"),
    multiplying: machine.is("multiply"),
    unloading,
  };
}

export function passController(): Module {
  return defineModule(
    "controller",
    INPUTS,
    controller,
    "The state machine. Most of its states are one pass over the words of two registers.",
  );
}
