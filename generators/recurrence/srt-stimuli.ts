// Operands that reach the rare entries of an SRT table. They are found by walking the recurrence on plain numbers.

import type { SrtScheme } from "../../blocks/recurrence/srt-step.js";
import { divisionTable } from "../../blocks/recurrence/srt-step.js";
import { range, total } from "../../math/lists.js";
import type { Random } from "../../math/random.js";
import { digitFor, type SelectionTable } from "../../math/selection/table.js";
import type { MagnitudeSource } from "../../models/stimuli/integers.js";

/** Only the operands' first bits are walked, so that they fit in 32-bit arithmetic. They decide the first steps. */
const WALKED_BITS = 24;
/** At first any operands meet new entries, so a short run, such as a test bench, is spared the search. */
const [CANDIDATES, ENTRIES_BEFORE_SEARCH] = [128, 160];

/** For each step, as one number: the divisor's cell, and the estimates that this step and the last one select by. */
function entriesVisited(scheme: SrtScheme, table: SelectionTable, width: number, a: number, b: number): number[] {
  const { radix, maxDigit, d, t, guardBits, hasTripler } = scheme;
  const digitBits = Math.log2(radix);
  const distance = width - 32 + Math.clz32(b);
  const divisor = b << distance;
  const cell = table.cells.find(({ index }) => index === divisor >>> (width - d)) ?? table.cells[0];
  const length = digitBits * Math.ceil((width + Number(maxDigit < radix - 1)) / digitBits);
  let left = length - distance;
  let [sum, carry] = [Math.floor(a / 2 ** left), 0];
  const row = (bits: number, factor: number): void => {
    left -= bits;
    const x = (sum << bits) | (Math.floor(a / 2 ** left) % 2 ** bits);
    const [y, z] = [carry << bits, factor > 0 ? ~(factor * divisor) : -factor * divisor];
    [sum, carry] = [x ^ y ^ z, (((x & y) | (x & z) | (y & z)) << 1) | Number(factor > 0)];
  };
  const [dropped, unused] = [width - digitBits - t, 32 - table.integerBits - t];
  const signedTop = (word: number): number => (word << unused) >> unused;
  let before = 0;
  return range(length / digitBits).map(() => {
    const estimate = signedTop(((sum >> (dropped - guardBits)) + (carry >> (dropped - guardBits))) >> guardBits);
    const digit = digitFor(cell.thresholds[0], estimate);
    if (maxDigit === 3 && !hasTripler) for (const part of [Math.trunc(digit / 2), digit % 2]) row(1, part);
    else row(digitBits, digit);
    const visit = (((before << 8) + estimate) << d) | cell.index;
    before = estimate;
    return visit;
  });
}

/** Of many random operands, each draw takes those whose entries its run has met least. */
export function rareTableEntries(scheme: SrtScheme): MagnitudeSource {
  let table: SelectionTable | undefined;
  const runs = new WeakMap<Random, Map<number, number>>();
  return (random, width) => {
    table ??= divisionTable(scheme);
    const visits = runs.get(random) ?? new Map<number, number>();
    runs.set(random, visits);
    const walked = Math.min(width, WALKED_BITS);
    const fraction = Math.max(walked, Math.log2(scheme.radix) + scheme.t + scheme.guardBits);
    let best = { a: 0, b: 1, entries: [0], rarity: -1 };
    const candidates = visits.size < ENTRIES_BEFORE_SEARCH ? 1 : CANDIDATES;
    for (let tried = 0; tried < candidates; tried++) {
      const a = random.between(0, 2 ** walked - 1);
      const b = random.between(1, 2 ** random.between(Math.min(walked, 2), Math.ceil(0.7 * walked)) - 1);
      const entries = entriesVisited(scheme, table, fraction, a, b);
      const rarity = total(entries.map((entry) => (1 + (visits.get(entry) ?? 0)) ** -3));
      if (rarity > best.rarity) best = { a, b, entries, rarity };
    }
    for (const entry of best.entries) visits.set(entry, 1 + (visits.get(entry) ?? 0));
    const rest = width - walked;
    return [(BigInt(best.a) << BigInt(rest)) | random.bits(rest), BigInt(best.b) << BigInt(rest)];
  };
}
