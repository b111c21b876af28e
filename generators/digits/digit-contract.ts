// What the signed-digit units share: their ports, with or without converters, and a model that compares values.

import { type Row, twosComplement } from "../../formats/number-format.js";
import type { SignedDigits } from "../../formats/signed-digits.js";
import { mapValues } from "../../math/lists.js";
import { amountsOfDigits, multiplied, scaled } from "../../netlist/balance.js";
import type { Amount } from "../../netlist/graph.js";
import {
  add,
  and,
  equal,
  fromBits,
  isOneOf,
  multiply,
  resize,
  rom,
  type Signal,
  type Signals,
  subtract,
} from "../../netlist/index.js";
import { flagOption } from "../../unit/options.js";
import type { Contract, Port, Specification } from "../../unit/unit.js";

export const binaryOption = flagOption("put converters on all ports, which are then two's complement");

/** The arithmetic that a unit's function is stated in: on integers for the model, on words for the test bench. */
export interface Arithmetic<Value> {
  plus(a: Value, b: Value): Value;
  minus(a: Value, b: Value): Value;
  times(a: Value, b: Value): Value;
}

const onIntegers: Arithmetic<bigint> = { plus: (a, b) => a + b, minus: (a, b) => a - b, times: (a, b) => a * b };

/** The value of a digit string modulo 2^width, the plain way: its positive digits less its negative ones. */
export function valueOfDigits({ codes, radix, digitBits }: SignedDigits, word: Signal, width: number): Signal {
  const magnitudes = (sign: number): Signal => {
    const table = codes.map((value = 0) => Math.max(sign * value, 0));
    return resize(fromBits(word.split(digitBits).map((digit) => rom(digit, radix / 2, table))), width);
  };
  return subtract(magnitudes(1), magnitudes(-1));
}

export interface DigitFunction {
  description: string;
  format: SignedDigits;
  binary: boolean;
  /** Operands and results, each by name with its meaning; and their sizes in digits or, with `binary`, in bits. */
  operands: Record<string, string>;
  operandSize: number;
  results: Record<string, string>;
  resultSize: number;
  /** Inputs of one plain bit. */
  modes?: readonly Port[];
  /** Its generator declares the balance of each cell. The digits are then in two's complement. */
  hasCells?: boolean;
  compute<Value>(arithmetic: Arithmetic<Value>, values: Record<string, Value>): Record<string, Value>;
}

const onAmounts: Arithmetic<Amount[]> = {
  plus: (a, b) => [...a, ...b],
  minus: (a, b) => [...a, ...scaled(b, -1)],
  times: multiplied,
};

function balancesOf({ format, binary, operands, compute }: DigitFunction): Specification["balances"] {
  const digitsIn = (word: Signal): Signal[] => (binary ? [word] : word.split(format.digitBits));
  const numberIn = (word: Signal): Amount[] => amountsOfDigits(digitsIn(word), format.radix, true);
  const isLegal = (digit: Signal): Signal => isOneOf(digit, format.digit.codes);
  return (inputs, outputs) =>
    Object.entries(
      compute(
        onAmounts,
        mapValues(operands, (_, name) => numberIn(inputs[name])),
      ),
    ).map(([name, value]) => ({
      amounts: onAmounts.minus(numberIn(outputs[name]), value),
      keeps: binary ? [] : digitsIn(outputs[name]).map(isLegal),
    }));
}

export function digitContract(unit: DigitFunction): Contract {
  const { description, format, binary, modes = [], compute } = unit;
  const [operandWidth, resultWidth] = [unit.operandSize, unit.resultSize].map((size) =>
    binary ? size : size * format.digitBits,
  );
  const portsOf = (meanings: Record<string, string>, width: number): Port[] =>
    Object.entries(meanings).map(([name, meaning]) => ({
      name,
      width,
      meaning,
      format: binary ? twosComplement : format,
    }));
  const ports = {
    description,
    inputs: [...portsOf(unit.operands, operandWidth), ...modes],
    outputs: portsOf(unit.results, resultWidth),
  };
  const numberOf = (bits: bigint, width: number): bigint =>
    binary ? BigInt.asIntN(width, bits) : format.numberOf(bits, width);
  const wanted = (inputs: Row): Row =>
    compute(onIntegers, { ...inputs, ...mapValues(unit.operands, (_, name) => numberOf(inputs[name], operandWidth)) });
  const circuit = (inputs: Signals, outputs: Signals): Signal => {
    // Two more bits than any digit string's value needs, so that equal words are equal values.
    const width = binary ? resultWidth : (unit.resultSize * format.radix) / 2 + 2;
    const numberIn = (word: Signal): Signal =>
      binary ? resize(word, width, true) : valueOfDigits(format, word, width);
    const onWords: Arithmetic<Signal> = { plus: add, minus: subtract, times: (a, b) => resize(multiply(a, b), width) };
    const operands = mapValues(unit.operands, (_, name) => numberIn(inputs[name]));
    const bits = Object.fromEntries(modes.map(({ name }) => [name, resize(inputs[name], width)]));
    const results = Object.entries(compute(onWords, { ...bits, ...operands }));
    return and(...results.map(([name, value]) => equal(numberIn(outputs[name]), value)));
  };
  const balances = unit.hasCells ? balancesOf(unit) : undefined;
  if (binary) {
    const expect = (inputs: Row): Row => mapValues(wanted(inputs), (value) => BigInt.asUintN(resultWidth, value));
    return { ...ports, model: { expect, specification: { holds: circuit, balances } } };
  }
  const relation = {
    statement: description.replace(/,.*/, ""),
    holds: (inputs: Row, outputs: Row): boolean =>
      Object.entries(wanted(inputs)).every(([name, value]) => numberOf(outputs[name], resultWidth) === value),
    wanted: (inputs: Row): Record<string, string> => mapValues(wanted(inputs), String),
    circuit,
  };
  return { ...ports, model: { relation, specification: balances && { balances } } };
}
