import { integerOption, LINEAR_WIDTH_LIMIT } from "../../unit/options.js";
import { refuseOption } from "../../unit/usage-error.js";

export const sd4WidthOption = integerOption(1, LINEAR_WIDTH_LIMIT, "bits that an operand stands for: 2 for each digit");

const MOST_DIGIT_PRODUCTS = 16_384;

/** Refuses half a digit, and an array of too many modules for that many `products` of two operands. */
export function checkArraySize<Options extends { width: number; binary?: boolean }>(
  options: Options,
  products: number,
): Options {
  const { width, binary } = options;
  if (width % 2 === 1 && !binary)
    refuseOption("width", `a radix-4 digit stands for 2 bits, and ${width} is odd; use ${width + 1}.`);
  const widest = 2 * Math.floor(Math.sqrt(MOST_DIGIT_PRODUCTS / products));
  if (width > widest)
    refuseOption("width", `the array grows with its square; with these options the limit is ${widest}.`);
  return options;
}
