// Mixed radix-2^k factorisations of a decimation-in-frequency FFT.
// Sub-stage s, from 1, pairs the positions that differ in their s-th bit from the top.

/** The rotation after `subStage`, which joins the transforms over the sub-stages up to it and after it. */
export interface Rotation {
  readonly log2n: number;
  readonly subStage: number;
  readonly first: number;
  readonly last: number;
}

/** The rotation's factors are powers of exp(-2 pi j / 2^baseBits). With 2 bits, they are 1 and -j. */
export function baseBitsOf({ first, last }: Rotation): number {
  return last - first + 1;
}

/**
 * The rotations after every sub-stage but the last. Each span is halved. An odd span gives its spare sub-stage to the
 * second half, unless it has just three or opens the transform.
 */
export function rotationsOf(log2n: number, first = 1, last = log2n): Rotation[] {
  const length = last - first + 1;
  if (length < 2) return [];
  const spareGoesFirst = length === 3 || (first === 1 && last < log2n);
  const subStage = first - 1 + (spareGoesFirst ? Math.ceil(length / 2) : Math.floor(length / 2));
  return [
    ...rotationsOf(log2n, first, subStage),
    { log2n, subStage, first, last },
    ...rotationsOf(log2n, subStage + 1, last),
  ];
}

export function bitReversed(value: number, bits: number): number {
  let reversed = 0;
  for (let bit = 0; bit < bits; bit++) reversed = 2 * reversed + ((value >> bit) & 1);
  return reversed;
}

/** The power for a position: its finished bits in the span, reversed, times its pending ones. */
export function powerAt({ log2n, subStage, first, last }: Rotation, position: number): number {
  const finished = bitReversed(position >> (log2n - subStage), subStage - first + 1);
  return finished * ((position >> (log2n - last)) % 2 ** (last - subStage));
}
