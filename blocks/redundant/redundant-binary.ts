// Redundant binary digits in Chow and Robertson's nine formats, and their carry-free adder, derived from the code table.

import { chunks, leastBy, range } from "../../math/lists.js";
import { literalCount, smallestForm, type TwoLevelForm } from "../../math/minimise.js";
import { weighed } from "../../netlist/hints.js";
import { block, constant, fromBits, HIGH, LOW, not, resize, type Signal, xor } from "../../netlist/index.js";
import { twoLevelLogic } from "../truth-table.js";

/** The value of each two-bit code (sigma above s); undefined for a code that is never used. */
export type CodeTable = readonly (number | undefined)[];

/** A number with digits -1, 0 and 1: two-bit signals, the lowest digit first. */
export interface RedundantBinary {
  readonly codes: CodeTable;
  readonly digits: readonly Signal[];
}

/** Sign and magnitude, the paper's format 2, whose adder is the simplest. */
export const SIGN_MAGNITUDE: CodeTable = [0, 1, undefined, -1];

type Entry = boolean | undefined;

const formOf = (variables: number, entry: (combination: number) => Entry): TwoLevelForm =>
  smallestForm(range(2 ** variables).map(entry));
const literalsOf = (forms: readonly TwoLevelForm[]): number => literalCount(forms.flatMap((form) => form.cubes));

/** The form on the bits of `inputs`; two products that are an XOR are built as one. */
function build(form: TwoLevelForm, ...inputs: Signal[]): Signal {
  const bits = inputs.flatMap((input) => input.bits());
  const [first, second] = form.cubes;
  const isXor =
    bits.length === 2 &&
    form.cubes.length === 2 &&
    first.care === 3 &&
    second.care === 3 &&
    (first.value ^ second.value) === 3;
  if (!isXor) return twoLevelLogic(form, bits);
  return (first.value % 3 === 0) === form.inverted ? xor(...bits) : not(xor(...bits));
}

/** The bits of a code for the digit `plus` - `minus`. Where a value has two codes, the cheaper logic decides. */
function encoderFor(codes: CodeTable): TwoLevelForm[] {
  const codesFor = (value: number): number[] => range(4).filter((code) => codes[code] === value);
  const choices = range(4).reduce<number[][]>(
    (chosen, pair) => chosen.flatMap((list) => codesFor((pair & 1) - (pair >> 1)).map((code) => [...list, code])),
    [[]],
  );
  const encoders = choices.map((choice) => [1, 2].map((bit) => formOf(2, (pair) => (choice[pair] & bit) !== 0)));
  return leastBy(encoders, literalsOf);
}

/** The logic of one position: t + m = 2 m' - 2 b' + d, where t is the sum or difference of the operands' digits. */
export interface CellLogic {
  isOdd: TwoLevelForm;
  /** m', of both codes. */
  plusTransfer: TwoLevelForm;
  /** b', of both codes and m. */
  minusTransfer: TwoLevelForm;
  encoder: TwoLevelForm[];
}

const derived = new Map<string, CellLogic>();

/** Where t = 0 the two transfers are free, but only together. Every choice is tried, and the fewest literals win. */
export function cellLogic(codes: CodeTable, subtract: boolean): CellLogic {
  const known = derived.get(`${codes} ${subtract}`);
  if (known) return known;
  const sums = range(16).map((pair) => {
    const [left, right] = [codes[pair & 3], codes[pair >> 2]];
    return left === undefined || right === undefined ? undefined : subtract ? left - right : left + right;
  });
  const free = range(16).filter((pair) => sums[pair] === 0);
  const candidates = range(2 ** free.length).map((choice) => {
    const plus = sums.map((t, pair) =>
      t === undefined ? t : t === 0 ? ((choice >> free.indexOf(pair)) & 1) === 1 : t > 0,
    );
    const minus = (inputs: number): Entry => {
      const t = sums[inputs & 15];
      return t === undefined ? t : Number(plus[inputs & 15]) - Math.floor((t + (inputs >> 4)) / 2) === 1;
    };
    return [smallestForm(plus), formOf(5, minus)];
  });
  const [plusTransfer, minusTransfer] = leastBy(candidates, literalsOf);
  const isOdd = formOf(2, (code) => (codes[code] === undefined ? undefined : codes[code] !== 0));
  const logic = { isOdd, plusTransfer, minusTransfer, encoder: encoderFor(codes) };
  derived.set(`${codes} ${subtract}`, logic);
  return logic;
}

/** The lower block of a position. `plusOut` does not depend on `plusIn`, which is why no carry travels. */
export function transfers(
  logic: CellLogic,
  left: Signal,
  right: Signal,
  plusIn: Signal,
): Record<"plusOut" | "minusOut" | "interim", Signal> {
  return {
    plusOut: weighed(build(logic.plusTransfer, left, right)),
    minusOut: weighed(build(logic.minusTransfer, left, right, plusIn)),
    interim: weighed(xor(build(logic.isOdd, left), build(logic.isOdd, right), plusIn)),
  };
}

/** The upper block: the code of `plus` - `minus`. */
export function encodeDigit({ encoder }: CellLogic, plus: Signal, minus: Signal): Signal {
  return fromBits(encoder.map((form) => build(form, plus, minus)));
}

function zeroDigit(codes: CodeTable): Signal {
  return constant(2, codes.indexOf(0));
}

/** x + y as plain gates, so that constant digits fold away. The result is cut to `length` digits, modulo 2^length. */
function addRedundant(x: RedundantBinary, y: RedundantBinary, length: number): RedundantBinary {
  const { codes } = x;
  const logic = cellLogic(codes, false);
  let [plus, minus] = [LOW, LOW];
  const digits = range(length).map((index) => {
    const { plusOut, minusOut, interim } = transfers(
      logic,
      x.digits[index] ?? zeroDigit(codes),
      y.digits[index] ?? zeroDigit(codes),
      plus,
    );
    const digit = encodeDigit(logic, interim.named("interim", index), minus).named(`digit${index}`);
    [plus, minus] = [plusOut.named("plus", index + 1), minusOut.named("minus", index + 1)];
    return digit;
  });
  return { codes, digits };
}

/** The sum of all terms, in a binary tree of adders. */
export function sumRedundant(terms: readonly RedundantBinary[], length: number): RedundantBinary {
  let level = terms;
  for (let depth = 1; level.length > 1; depth++) {
    level = chunks(level, 2).map(([x, y], index) =>
      y
        ? block(`level${depth}_adder${index}`, "Adds two redundant binary numbers, with no carry chain.", () =>
            addRedundant(x, y, length),
          )
        : x,
    );
  }
  return level[0];
}

/** The digits `plus[i]` - `minus[i]`. */
export function fromBitPairs(codes: CodeTable, plus: readonly Signal[], minus: readonly Signal[]): RedundantBinary {
  const logic = cellLogic(codes, false);
  return { codes, digits: plus.map((bit, index) => encodeDigit(logic, bit, minus[index])) };
}

/** A binary word, in two's complement if `signed`. */
export function fromBinary(codes: CodeTable, word: Signal, signed: boolean): RedundantBinary {
  const isSign = (index: number): boolean => signed && index === word.width - 1;
  const bits = word.bits();
  return fromBitPairs(
    codes,
    bits.map((bit, index) => (isSign(index) ? LOW : bit)),
    bits.map((bit, index) => (isSign(index) ? bit : LOW)),
  );
}

/** Two words and a carry that add up to the value, modulo 2^width: its ones, and the complement of its minus ones. */
export function asAddends({ codes, digits }: RedundantBinary, width: number): [Signal, Signal, Signal] {
  const [isOne, isMinusOne] = [1, -1].map((value) =>
    formOf(2, (code) => (codes[code] === undefined ? undefined : codes[code] === value)),
  );
  const plus = resize(fromBits(digits.map((digit) => build(isOne, digit))).named("ones"), width);
  const minus = resize(fromBits(digits.map((digit) => build(isMinusOne, digit))).named("minus_ones"), width);
  return [plus, fromBits(minus.bits().map(not)), HIGH];
}
