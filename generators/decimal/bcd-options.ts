import type * as z from "zod";
import { integerOption } from "../../unit/options.js";

/** The width of a BCD operand: four bits for each digit. */
export function bcdWidthOption(most: number): z.ZodNumber {
  return integerOption(1, most, "bits of each operand: 4 for each digit").refine((width) => width % 4 === 0, {
    error: ({ input }) => {
      const below = 4 * Math.floor(Number(input) / 4);
      return `a BCD digit has 4 bits, and ${input} is not divisible by 4; use ${below > 0 ? `${below} or ` : ""}${below + 4}.`;
    },
  });
}
