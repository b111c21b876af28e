// The builder: all that a generator needs to describe a circuit.
export { block, NetlistError } from "./draft.js";
export type { Module, Signal, Signals, Term } from "./graph.js";
export {
  allSet,
  and,
  anySet,
  cases,
  gated,
  invertedIf,
  isZero,
  mux,
  not,
  or,
  parity,
  rom,
  select,
  selectOneHot,
  xnor,
  xor,
} from "./logic.js";
export { addressWidth, type MemoryPorts, memory } from "./memory.js";
export { defineModule, instantiate } from "./module.js";
export { add, equal, isOneOf, less, multiply, shiftLeft, shiftRight, subtract } from "./operators.js";
export { constant, fromBits, HIGH, LOW, namedConstant } from "./signal.js";
export {
  controlRegister,
  dataRegister,
  delay,
  match,
  registered,
  type StateMachine,
  stateMachine,
  synchronized,
  type Variable,
  variable,
  type Wire,
  when,
  wire,
} from "./state.js";
export { productTerm, sumOf, wordTerm } from "./sums.js";
export {
  bundle,
  concat,
  ones,
  repeat,
  resize,
  reverse,
  shiftDown,
  shiftUp,
  signExtend,
  zeroExtend,
  zeros,
} from "./wiring.js";
