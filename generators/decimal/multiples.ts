// Partial products of the signed-digit multiplier: the multiples 1X to 5X, and their selection by the recoded multiplier.
import { truthTable } from "../../blocks/truth-table.js";
import { widthFor } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import {
  block,
  concat,
  defineModule,
  gated,
  instantiate,
  invertedIf,
  LOW,
  type Module,
  type Signal,
  selectOneHot,
  zeros,
} from "../../netlist/index.js";
import { hintRowDigit } from "./cell-balances.js";

/** The paper's Table 1: the transfer T of k * x = 10 T + W, for k = 1 to 5 and x = 0 to 9. W follows from it. */
const TRANSFERS: readonly (readonly number[])[] = [
  [0, 0, 0, 0, 0, 0, 1, 1, 1, 1],
  [0, 0, 1, 1, 1, 1, 1, 1, 2, 2],
  [0, 0, 1, 1, 1, 2, 2, 2, 3, 3],
  [0, 1, 1, 1, 2, 2, 3, 3, 3, 4],
  [0, 1, 1, 2, 2, 3, 3, 4, 4, 5],
];
/** A digit of the multiplier from here up transfers 1, which leaves it in [-5, 5]. */
const MULTIPLIER_THRESHOLD = 5;

/** One digit of each multiple, in two's complement: its own W and the T of the digit below. */
export function multiplesCell(): Module {
  return defineModule(
    "digit_multiples",
    { digit: 4, below: 4 },
    ({ digit, below }) =>
      Object.fromEntries(
        TRANSFERS.map((transfers, index) => {
          const [factor, most] = [index + 1, transfers[9]];
          const width = widthFor(most);
          const transfer = truthTable(4, width, (x) => transfers[x])(below).named(`transfer${factor}`);
          const sum = truthTable(4 + width, 4, (input) => {
            const [x, t] = [input & 15, input >> 4];
            return x > 9 || t > most ? undefined : factor * x - 10 * transfers[x] + t;
          });
          return [`times${factor}`, sum(concat(transfer, digit))];
        }),
      ),
    "One digit of each multiple of the multiplicand, from its own digit and the one below.",
  );
}

/** A digit of the multiplier as a sign, which is also its transfer, and a one-hot magnitude. */
function multiplierCell(): Module {
  return defineModule(
    "multiplier_recoder",
    { digit: 4, transfer: 1 },
    ({ digit, transfer }) => ({
      negative: truthTable(4, 1, (y) => (y > 9 ? undefined : Number(y >= MULTIPLIER_THRESHOLD)))(digit),
      magnitude: truthTable(5, 5, (input) => {
        const y = input & 15;
        return y > 9 ? undefined : (1 << Math.abs(y + (input >> 4) - (y >= MULTIPLIER_THRESHOLD ? 10 : 0))) >> 1;
      })(concat(transfer, digit)),
    }),
    "A digit of the multiplier as a sign, which is also its transfer, and a one-hot magnitude.",
  );
}

export interface PartialProduct {
  /** The column of its lowest digit. */
  column: number;
  /** Two's complement digits, lowest first. While `negative`, they are inverted, and each is 1 too small. */
  digits: Signal[];
  negative: Signal;
  least: number;
  most: number;
}

/** One digit of a row: that of the chosen multiple, inverted if the row is negative. */
function selectorCell(): Module {
  const multiples = Object.fromEntries(TRANSFERS.map((_, index) => [`times${index + 1}`, 4]));
  return defineModule<string>(
    "digit_selector",
    { ...multiples, magnitude: 5, negative: 1 },
    (inputs) => {
      const choices = inputs.magnitude.bits().map((bit, index) => [bit, inputs[`times${index + 1}`]] as const);
      return { digit: invertedIf(inputs.negative, selectOneHot(choices).named("chosen")) };
    },
    "One digit of a partial product: the chosen multiple's, inverted for a negative digit of the multiplier.",
  );
}

function hinted(x: Signal, y: Signal, rows: PartialProduct[]): PartialProduct[] {
  const [xs, ys] = [x, y].map((word) => [zeros(4), ...word.split(4), zeros(4)]);
  const transferOf = (multiple: number, digit: number): number => TRANSFERS[multiple - 1]?.[digit] ?? 0;
  for (const { column, digits, ...row } of rows)
    for (const [index, digit] of digits.entries()) {
      const operands = { x: [xs[index + 1], xs[index]], y: [ys[column + 1], ys[column]] };
      hintRowDigit({ ...row, ...operands, digit, transfer: rows[column - 1]?.negative ?? LOW }, transferOf);
    }
  return rows;
}

/** A row for each digit of y, and a last row for the transfer out of its top digit. */
export function partialProducts(x: Signal, y: Signal): PartialProduct[] {
  const count = x.width / 4;
  const multiples = block("multiples", "The multiples of the multiplicand, in signed digits.", () => {
    const cell = multiplesCell();
    const padded = [zeros(4), ...x.split(4), zeros(4)];
    return range(count + 1).map((index) =>
      instantiate(cell, { digit: padded[index + 1], below: padded[index] }, `x${index}`),
    );
  });
  const [recoder, selector] = [multiplierCell(), selectorCell()];
  return block(
    "partial_products",
    "Selects a multiple for each digit of the multiplier, and negates it where that digit is negative.",
    () => {
      let transfer = LOW;
      const rows = y.split(4).map((digit, column) => {
        const { negative, magnitude } = instantiate(recoder, { digit, transfer }, `y${column}`);
        transfer = negative;
        const digits = multiples.map(
          (choices, index) => instantiate(selector, { ...choices, magnitude, negative }, `row${column}_${index}`).digit,
        );
        return { column, digits, negative, least: -6, most: 6 };
      });
      const digits = range(count).map((index) =>
        gated(transfer, multiples[index].times1).named(`row${count}_${index}_digit`),
      );
      return hinted(x, y, [...rows, { column: count, digits, negative: LOW, least: -4, most: 6 }]);
    },
  );
}
