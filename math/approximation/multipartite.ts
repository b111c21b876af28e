// Multipartite tables: a line for each segment, whose product is replaced by small tables that neighbours share.

import { ceilLog2, mask } from "../bits.js";
import { groupBy, largest, leastBy, range, total } from "../lists.js";
import { spanOf } from "../range.js";
import { floorDivide } from "../rational.js";
import { ONE } from "./enclosure.js";
import type { Plan } from "./plan.js";
import { centred, sumsOfSegments } from "./plan.js";
import type { Segment } from "./segments.js";
import { toPlaces } from "./segments.js";

interface Field {
  low: number;
  bits: number;
  /** 2^sharing neighbouring segments have one slope in this field's table. */
  sharing: number;
}

/** The slopes, per input, of the groups of 2^sharing segments; and the furthest that a segment's own is from its group's. */
function sharedSlopes(segments: readonly Segment[], sharing: number): { slopes: bigint[]; spread: number } {
  const { bits } = segments[0];
  const groups = [...groupBy(segments, ({ start }) => start >> BigInt(bits + sharing)).values()].map((group) =>
    spanOf(group.map(({ polynomial }) => (2n * polynomial[1]) >> BigInt(bits))),
  );
  return {
    slopes: groups.map(({ min, max }) => (min + max) / 2n),
    spread: largest(groups.map(({ min, max }) => toPlaces(max - min) / 2)),
  };
}

/** The plans for these even, linear segments: one for each number of tables and of guard bits that the error allows. */
export function multipartitePlans(segments: readonly Segment[], mostEntries: number): Plan[] {
  const { bits } = segments[0];
  const levels = range(ceilLog2(segments.length) + 1).map((sharing) => sharedSlopes(segments, sharing));
  const errorOf = ({ low, bits, sharing }: Field): number =>
    (levels[sharing].spread * Number(mask(bits) << BigInt(low))) / 2;
  const entriesOf = ({ bits, sharing }: Field): number => levels[sharing].slopes.length * (1 << (bits - 1));
  const linearError = largest(segments.map(({ low, high }) => (high - low) / 2));

  const planFor = (count: number, guard: number): Plan[] => {
    const rounding = count * toPlaces(ONE >> BigInt(guard + 1));
    const budget = 0.499 - linearError - rounding;
    if (budget < 0 || bits > 12 * count) return [];
    const borders = range(count + 1).map((index) => Math.ceil((index * bits) / Math.max(count, 1)));
    const fields = range(count).map((index) => ({
      low: borders[index],
      bits: borders[index + 1] - borders[index],
      sharing: 0,
    }));
    const spent = (): number => total(fields.map(errorOf));
    const priceOf = (field: Field): number => errorOf({ ...field, sharing: field.sharing + 1 }) - errorOf(field);
    for (;;) {
      const open = fields.filter((field) => field.sharing + 1 < levels.length && spent() + priceOf(field) <= budget);
      if (open.length === 0) break;
      leastBy(open, (field) => priceOf(field) / entriesOf(field)).sharing++;
    }
    if (fields.some((field) => entriesOf(field) > mostEntries)) return [];
    const offsets = fields.map((field) => ({
      low: field.low,
      bits: field.bits,
      groupLow: bits + field.sharing,
      // An entry is a floor, and stands for half a unit more; so its complement stands for its negative.
      entries: levels[field.sharing].slopes.flatMap((slope) =>
        range(1 << (field.bits - 1)).map((step) =>
          floorDivide((slope * BigInt(2 * step + 1)) << BigInt(field.low + guard), 2n * ONE),
        ),
      ),
    }));
    // The fields are centred half an input below t = 0.
    const moved = segments.map((segment) => {
      const [constant, slope] = segment.polynomial;
      return { ...segment, polynomial: [constant - (slope >> BigInt(bits)), slope] };
    });
    const shared = spent();
    const centring = centred(moved, guard, ({ low, high }) => [low - shared, high + shared + 2 * rounding]);
    return [
      {
        arch: "multipartite",
        segments,
        bits,
        guard,
        powers: [],
        monomials: [],
        offsets,
        ...centring,
        ...sumsOfSegments(segments, guard),
      },
    ];
  };
  if (bits === 0) return planFor(0, 0);
  return range(Math.min(bits, 5)).flatMap((index) => [1, 2, 3, 4, 5].flatMap((guard) => planFor(index + 1, guard)));
}
