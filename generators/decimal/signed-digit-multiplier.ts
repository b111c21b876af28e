// The parallel decimal multiplier: partial products, their reduction, and the conversion back to BCD.
import { type CarryGroup, prefixCarries } from "../../blocks/integer/adders/prefix-adder.js";
import { truthTable } from "../../blocks/truth-table.js";
import { total } from "../../math/lists.js";
import { block, defineModule, fromBits, instantiate, type Module, mux, type Signal } from "../../netlist/index.js";
import type { Paper } from "../../unit/unit.js";
import { hintConversion, type SignedDigit } from "./cell-balances.js";
import { reducePartialProducts, type SignedRow, sumOfWords, valueInRange } from "./digit-reduction.js";
import { partialProducts } from "./multiples.js";

export const MULTIPLIER_PAPER: Paper = {
  authors: "Hwang, Kim, Yoon and Choi",
  title: "Design of Parallel Decimal Multiplier using Limited Range of Signed-Digit Number Encoding",
};

/** Whether a digit makes or passes a borrow, and its BCD value with and without a borrow from below. */
function conversionCell({ words, bias, least, most }: SignedDigit): Module {
  const widths = words.map(({ width }) => width);
  const inputWidth = total(widths);
  const borrows = truthTable(inputWidth, 2, (input) => {
    const [low, high] = [input % 2 ** widths[0], input >> widths[0]];
    const value = low + high - bias;
    return value < least || value > most ? undefined : Number(value < 0) + 2 * Number(value <= 0);
  });
  const bcdLess = (borrow: number): ((sum: Signal) => Signal) =>
    truthTable(4, 4, (sum) => {
      const value = valueInRange(sum - bias, 4, least, most);
      return value === undefined ? undefined : (value - borrow + 10) % 10;
    });
  return defineModule(
    "digit_converter",
    { parts: inputWidth },
    ({ parts }) => {
      const addends = widths.map((width, index) => parts.slice(index * widths[0] + width - 1, index * widths[0]));
      const sum = sumOfWords(addends, 4).named("biased");
      const [negative, notPositive] = borrows(parts).bits();
      return { negative, at_most_zero: notPositive, plain: bcdLess(0)(sum), borrowed: bcdLess(1)(sum) };
    },
    "Whether a digit makes or passes a borrow, and its BCD value with and without one from below.",
  );
}

function toBcdDigits(row: SignedRow): Signal {
  const cells = new Map<string, Module>();
  const digits = row.map((digit, index) => {
    const shape = `${digit.words.map(({ width }) => width)} ${digit.bias} ${digit.least} ${digit.most}`;
    const cell = cells.get(shape) ?? conversionCell(digit);
    cells.set(shape, cell);
    return instantiate(cell, { parts: fromBits(digit.words) }, `digit${index}`);
  });
  const groups = digits.map((digit): CarryGroup => ({ generate: digit.negative, propagate: digit.at_most_zero }));
  const borrows = block("borrow_tree", "Finds the borrow into each digit.", () => prefixCarries("kogge-stone", groups));
  const converted = digits.map(({ plain, borrowed }, index) =>
    mux(borrows[index], borrowed, plain).named(`bcd${index}`),
  );
  hintConversion(row, borrows, converted);
  return fromBits(converted);
}

/** The whole product of two BCD words of one width. */
export function signedDigitMultiplier(x: Signal, y: Signal): Signal {
  const row = reducePartialProducts(partialProducts(x, y), x.width / 2);
  return block("conversion", "Converts the product from signed digits to BCD.", () => toBcdDigits(row));
}
