// The modular multiplier of York and others. The state k steps from the start stands for g^k, so stepping multiplies
// by g: automaton A starts at a, B at 1, and when B has reached b, A shows a*b.

import { operationControl } from "../../blocks/control/operation.js";
import { truthTable } from "../../blocks/truth-table.js";
import { type AutomatonCode, signatureOf } from "../../math/automaton-codes.js";
import { mask, onePositions, widthFor } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import {
  and,
  block,
  constant,
  controlRegister,
  dataRegister,
  equal,
  fromBits,
  gated,
  invertedIf,
  isZero,
  less,
  mux,
  not,
  or,
  registered,
  type Signal,
  type Signals,
  when,
  wire,
  xor,
} from "../../netlist/index.js";
import type { IterativeDesign } from "../../unit/unit.js";

function cellsOf(state: Signal, cells: number): Signal[] {
  return onePositions(BigInt(cells)).map((cell) => state.bit(cell));
}

/** What tells the states apart: the signature cells, and the overflow bit above them if there is one. */
function observed(state: Signal, code: AutomatonCode): Signal {
  return fromBits([...cellsOf(state, code.signature), ...(code.hasOverflow ? [state.msb] : [])]);
}

function nextState(state: Signal, code: AutomatonCode): Signal {
  const { automaton, cycle, signature, hasOverflow } = code;
  const cells = automaton.neighbours.map((seen, cell) =>
    xor(...cellsOf(state, seen), constant(1, cell === 0 && automaton.tied)),
  );
  if (!hasOverflow) return fromBits(cells);
  // Flipped on every clock, the overflow bit is the opposite after a cycle of odd length, with nothing to detect.
  if (cycle.length % 2 === 1) return fromBits([...cells, not(state.msb)]);
  const wraps = equal(fromBits(cellsOf(state, signature)), signatureOf(cycle[cycle.length - 1], signature));
  return fromBits([...cells, xor(state.msb, wraps)]);
}

function table(key: Signal, width: number, entries: readonly (readonly [key: number, value: number])[]): Signal {
  const values = new Map(entries);
  return truthTable(key.width, width, (input) => values.get(input))(key);
}

function decoded(state: Signal, code: AutomatonCode, modulus: number): Signal {
  const { states, residues, signature, automaton } = code;
  const width = widthFor(modulus - 1);
  const overflow = 1 << automaton.neighbours.length;
  // The two halves of the cycle stand for v and -v, which modulo 2^n - 1 are complements: half a table will do.
  const halved = code.hasOverflow && BigInt(modulus) === mask(width);
  const key = halved ? fromBits(cellsOf(state, signature)) : observed(state, code);
  const entries = range(states.length)
    .filter((power) => !halved || states[power] < overflow)
    .map((power) => [signatureOf(states[power], signature | overflow), residues[power]] as const);
  const value = table(key.named("signature"), width, entries).named("decoded");
  return halved ? invertedIf(state.msb, value) : value;
}

function stateWidth(code: AutomatonCode): number {
  return code.automaton.neighbours.length + Number(code.hasOverflow);
}

function automaton(name: string, code: AutomatonCode, load: Signal, initial: Signal, advance: Signal): Signal {
  return block(
    name,
    "A cellular automaton, each of whose steps multiplies the residue that it stands for by the generator.",
    () => {
      const state = dataRegister(`${name}_state`, stateWidth(code));
      when(advance, () => state.set(nextState(state, code)));
      when(load, () => state.set(initial));
      return state;
    },
  );
}

function decoder(state: Signal, code: AutomatonCode, modulus: number): Signal {
  return block("decoder", "Looks up the residue that a state stands for.", () => decoded(state, code, modulus)).named(
    "value",
  );
}

/** The full-custom chip: A starts at the code of a. */
function withEncoder(code: AutomatonCode, modulus: number, { start, a, b }: Signals): Signals {
  const width = stateWidth(code);
  const { load, busy, endsWith } = operationControl(start);
  // Zero is no power of g, and has no code. Nor has a b out of range, which B would chase for ever.
  const bypass = registered("has_no_code", or(isZero(a), isZero(b), not(less(b, modulus))), { enable: load });
  const heldB = registered("multiplier", b, { enable: load });
  const operand = mux(busy, heldB, a).named("operand");
  const encoded = block("encoder", "Looks up the automaton's state that stands for a residue.", () =>
    table(
      operand,
      width,
      code.residues.map((residue, power) => [residue, code.states[power]]),
    ).named("code"),
  );

  const counter = automaton("automaton_b", code, load, constant(width, code.states[0]), busy);
  // The one encoder turns to b during the first step, before which only b = 1 can have been reached.
  const target = registered("target", observed(encoded, code));
  const matches = mux(registered("first_step", load), equal(heldB, 1), equal(observed(counter, code), target));
  const arrived = or(bypass, matches).named("arrived");
  const stepping = and(busy, not(arrived)).named("stepping");
  const product = automaton("automaton_a", code, load, encoded, stepping);
  return { busy, done: endsWith(and(busy, arrived)), y: gated(not(bypass), decoder(product, code, modulus)) };
}

/** The gate array: A starts at 1 too, and first runs alone until it decodes to a. */
function withoutEncoder(code: AutomatonCode, modulus: number, { start, a, b }: Signals): Signals {
  const { load, busy, endsWith } = operationControl(start);
  const hasNoCode = (operand: Signal): Signal => or(isZero(operand), not(less(operand, modulus)));
  const bypass = registered("has_no_code", or(hasNoCode(a), hasNoCode(b)), { enable: load });
  const [heldA, heldB] = [
    registered("multiplicand", a, { enable: load }),
    registered("multiplier", b, { enable: load }),
  ];
  const multiplying = controlRegister("multiplying");
  const matches = wire("is_found", 1);

  const one = constant(stateWidth(code), code.states[0]);
  const running = and(busy, not(bypass)).named("running");
  const product = automaton("automaton_a", code, load, one, and(running, not(matches)).named("stepping"));
  const counter = automaton("automaton_b", code, load, one, multiplying);
  // The one decoder watches A, then B, and at last gives the product from A.
  const value = decoder(mux(multiplying, counter, product).named("watched"), code, modulus);
  matches.drive(equal(value, mux(multiplying, heldB, heldA).named("sought")));
  multiplying.set(and(running, xor(multiplying, matches)));
  const last = and(busy, or(bypass, and(multiplying, matches))).named("arrived");
  return { busy, done: endsWith(last), y: gated(not(bypass), value) };
}

export function automatonResidueMultiplier(
  modulus: number,
  code: () => AutomatonCode,
  hasEncoder: boolean,
): IterativeDesign {
  return {
    kind: "iterative",
    latency: { min: 2, max: hasEncoder ? modulus : 2 * modulus - 1 },
    papers: [
      {
        authors: "York, Srisuchinwong, Hicks, Tsalides and Thanailakis",
        title: "VLSI Implementation of Cellular Automata: Modulo-Arithmetic Units",
      },
    ],
    departures: [
      "Zero has no code, and the paper does not treat it; a flag bypasses the automata and gives 0.",
      "The paper leaves the rule, the start state and the overflow bit open. The first two are found by search, and the bit flips on every clock where the cycle's length is odd.",
      ...(hasEncoder
        ? []
        : [
            "Without the encoder, one decoder watches A and then B; the paper does not say how its gate array finds b.",
          ]),
    ],
    circuit: (inputs) => (hasEncoder ? withEncoder : withoutEncoder)(code(), modulus, inputs),
  };
}
