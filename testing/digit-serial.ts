// Drives the digit-serial cores through their own ports, which their adapters reach with plain binary only.
import { range } from "../math/lists.js";
import { Evaluator } from "../netlist/evaluate.js";
import { moduleFor } from "./cores.js";

/** The value of two-wire digit codes, highest first. */
export function digitsValue(codes) {
  return codes.reduce((value, code) => 2n * value + (code >> 1n) - (code & 1n), 0n);
}

export function binaryDigits(value, width) {
  return range(width).map((index) => 2n * ((value >> BigInt(width - 1 - index)) & 1n));
}

export function randomDigits(random, width) {
  return range(width).map(() => random.bits(2));
}

/** Every string of `width` codes, with both codes for zero. */
export function allDigitStrings(width) {
  return range(4 ** width).map((index) => range(width).map((place) => BigInt((index >> (2 * place)) & 3)));
}

/**
 * A function that starts the core, feeds it the operands' codes and then `filler`, and returns its outputs in every
 * clock from the one after `start` to that of `done`.
 */
export function serialDriver(request, filler = 2n) {
  const core = new Evaluator(moduleFor(request));
  return (operands) => {
    core.step({ start: 1n });
    const trace = [];
    while (!trace.at(-1)?.done) {
      if (trace.length > 100 * request.width + 100) throw new Error("the core never finished");
      const digits = Object.entries(operands).map(([port, codes]) => [port, codes[trace.length] ?? filler]);
      trace.push(core.step(Object.fromEntries(digits)));
    }
    return trace;
  };
}

/** The number that `port` gave while `valid` was 1. */
export function valueOn(trace, port, valid) {
  return digitsValue(trace.filter((outputs) => outputs[valid]).map((outputs) => outputs[port]));
}

/** A function that puts one row through the unit's stream interface. */
export function streamDriver(request) {
  const core = new Evaluator(moduleFor({ ...request, interface: "stream" }));
  return (inputs) => {
    let outputs = core.step({ ...inputs, in_valid: 1n, out_ready: 1n });
    for (let clock = 0; !outputs.out_valid; clock++) {
      if (clock > 100 * request.width + 100) throw new Error("the core never answered");
      outputs = core.step({ out_ready: 1n });
    }
    return outputs;
  };
}

/** The mean clocks of a GCD core on random operands of full length, without those that load or unload digits. */
export function meanComputingClocks(request, random, runs) {
  const { width } = request;
  const run = serialDriver(request);
  const operand = () => binaryDigits(random.bits(width) | (1n << BigInt(width - 1)), width);
  let clocks = 0;
  for (const _ of range(runs)) {
    const a = request.arch === "lsd" ? operand().with(-1, 2n) : operand();
    clocks += run({ a, b: operand() }).filter((outputs) => !outputs.g_valid && !outputs.pair_valid).length - width;
  }
  return clocks / runs;
}
