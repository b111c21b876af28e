import { fromBcd, toBcd } from "../formats/bcd.js";

/** a + b + carry in `digits` decimal places, with b nines'-complemented first if `complement`. */
export function bcdAdd(
  digits: number,
  a: bigint,
  b: bigint,
  carry: bigint,
  complement: boolean,
): { y: bigint; cout: bigint } {
  const limit = 10n ** BigInt(digits);
  const sum = fromBcd(a) + (complement ? limit - 1n - fromBcd(b) : fromBcd(b)) + carry;
  return { y: toBcd(sum % limit), cout: sum / limit };
}
