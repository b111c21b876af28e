// Proved selection tables with their circuits. Searching and proving take a good part of a second at radix 4, and one
// request resolves its options many times, so both are remembered.

import { preferredPoint } from "../../math/selection/curve.js";
import type { Recurrence } from "../../math/selection/recurrence.js";
import { Designer } from "../../math/selection/search.js";
import type { Point, SelectionTable } from "../../math/selection/table.js";
import type { Selection } from "./selector.js";
import { selectorFor } from "./selector.js";

const designers = new Map<string, Designer>();
const points = new Map<string, Point>();
const selections = new Map<string, Selection>();

function remembered<T>(known: Map<string, T>, recurrence: Recurrence, point: Partial<Point>, make: () => T): T {
  const { degree, xPower, yPower, radix, maxDigit, showsExactness } = recurrence;
  const key = [degree, xPower, yPower, radix, maxDigit, showsExactness, point.d, point.t].join();
  const value = known.get(key) ?? make();
  known.set(key, value);
  return value;
}

function designerFor(recurrence: Recurrence): Designer {
  return remembered(designers, recurrence, {}, () => new Designer(recurrence));
}

/** What `choose` makes of a request for some or none of d and t. */
export function chosenPoint(
  recurrence: Recurrence,
  asked: Partial<Point>,
  choose: (designer: Designer) => Point,
): Point {
  return remembered(points, recurrence, asked, () => choose(designerFor(recurrence)));
}

/** By default at the preferred point of the trade-off curve. */
export function selectionFor(
  recurrence: Recurrence,
  point = chosenPoint(recurrence, {}, (designer) => preferredPoint(designer) as Point),
): Selection {
  return remembered(selections, recurrence, point, () => {
    const table = designerFor(recurrence).table(point.d, point.t) as SelectionTable;
    return { table, selector: selectorFor(table) };
  });
}
