import { widthFor } from "../../math/bits.js";
import { Fixed } from "../fixed/fixed.js";

/** floor(count / size), for a count that is not negative: a shift, or a product by the reciprocal with enough bits to be exact. */
export function wholeTimes(count: Fixed, size: number): Fixed {
  const places = Number.isInteger(Math.log2(size)) ? Math.log2(size) : count.width + widthFor(size);
  return count.times(Fixed.constant(Math.ceil(2 ** places / size), places)).floored(0);
}
