// The output-stationary array: a beat's elements enter skewed at two edges, and each column drains through one rounder.
//
//   input register -> skew -> cells -> a collector and a rounder for each column -> deskew -> skid buffer

import { pipelineCell } from "../../blocks/stream/pipeline.js";
import { skidBuffer } from "../../blocks/stream/skid-buffer.js";
import { widthFor } from "../../math/bits.js";
import { chunks, mapValues, range } from "../../math/lists.js";
import {
  add,
  and,
  block,
  concat,
  controlRegister,
  equal,
  fromBits,
  gated,
  HIGH,
  instantiate,
  isZero,
  LOW,
  not,
  or,
  registered,
  type Signal,
  type Signals,
  select,
  subtract,
  when,
} from "../../netlist/index.js";
import { type CellArithmetic, cellModule } from "./cell.js";
import type { ArrayShape } from "./shape.js";

/** One LUT chooses among this many words. */
const COLLECTED = 4;

/** Beyond so many rows and columns, no cell has surroundings of a new kind. */
const DISTINCT_LINES = 8;

const collectorClocks = (rows: number): number => (rows > 1 ? 1 + collectorClocks(Math.ceil(rows / COLLECTED)) : 0);

/** From a product's last beat to its first row, without the rounder's stages. */
export function arrayLatency({ rows, columns }: ArrayShape, depth: number): number {
  return 1 + depth + 1 + collectorClocks(rows) + columns - 1;
}

/** Words on their way, which registers load only while they are valid. */
interface Beat {
  valid: Signal;
  words: Signals;
}

/** A value, and after it the registers of a delay line, each of which loads on its own enable. */
function lineOf(name: string, value: Signal, enables: readonly Signal[], reset?: 0): Signal[] {
  const line = [value];
  for (const [age, enable] of enables.entries())
    line.push(registered(`${name}_d${age + 1}`, line[age], { enable, reset }));
  return line;
}

/** `valid`, and what it was 1 to `clocks` clocks ago. */
function validsOf(name: string, valid: Signal, clocks: number, en: Signal): Signal[] {
  return lineOf(name, valid, new Array(clocks).fill(en), 0);
}

function delayed(name: string, words: Signals, loads: readonly Signal[]): Signals {
  return mapValues(words, (word, lane) => lineOf(`${name}${lane}`, word, loads)[loads.length]);
}

/** A product's rows need a clock each to drain, so the beat that ends a short one waits here. */
function inputControl(
  rows: number,
  en: Signal,
  { in_valid, last }: Signals,
): Record<"ready" | "takes" | "valid" | "last", Signal> {
  const held = controlRegister("held");
  const draining = controlRegister("rows_draining", widthFor(rows - 1));
  const heldLast = controlRegister("held_last");
  const waits = (rows > 1 ? and(held, heldLast, not(isZero(draining))) : LOW).named("waits");
  const ready = and(en, not(waits));
  const [valid, takes] = [and(held, not(waits)).named("issues"), and(ready, in_valid).named("takes")];
  when(ready, () => held.set(in_valid));
  when(takes, () => heldLast.set(last));
  when(and(en, not(isZero(draining))), () => draining.set(subtract(draining, 1)));
  when(and(en, valid, heldLast), () => draining.set(rows - 1));
  return { ready, takes, valid, last: heldLast };
}

/** A column's cells finish one after the other, so a tree of selectors passes each sum on in its turn. */
function collected(name: string, beats: readonly Beat[], en: Signal, level = 1): Beat {
  if (beats.length === 1) return beats[0];
  const merged = chunks(beats, COLLECTED).map((group, index): Beat => {
    const label = `${name}_level${level}_${index}`;
    const valids = group.map(({ valid }) => valid);
    const turn = fromBits(
      range(widthFor(group.length - 1)).map((bit) => or(LOW, ...valids.filter((_, place) => (place >> bit) & 1))),
    );
    const any = or(LOW, ...valids);
    const enable = and(en, any).named(`${label}_loads`);
    const chosen = (lane: string): Signal =>
      select(
        turn,
        group.map(({ words }) => words[lane]),
      );
    return {
      valid: registered(`${label}_valid`, any, { enable: en, reset: 0 }),
      words: mapValues(group[0].words, (_, lane) => registered(`${label}_${lane}`, chosen(lane), { enable })),
    };
  });
  return collected(name, merged, en, level + 1);
}

function prefixed(prefix: string, lanes: Signals): Signals {
  return Object.fromEntries(Object.entries(lanes).map(([lane, word]) => [prefix + lane, word]));
}

/** What a cell hands on, of the lanes that it was given. */
function handedOn(lanes: Signals, outputs: Signals): Signals {
  return mapValues(lanes, (_, lane) => outputs[`${lane}_out`]);
}

export function arrayCircuit(shape: ArrayShape, arithmetic: CellArithmetic, depth: number, ports: Signals): Signals {
  const { rows, columns, factors } = shape;
  const skid = skidBuffer({ registersReady: true });
  const en = skid.ready;
  const input = inputControl(rows, en, ports);

  const [left, top] = block(
    "skew",
    "Delays element k of a and of b by k clocks, so that they meet in their cell.",
    () => {
      const valids = validsOf("valid", input.valid, Math.max(rows, columns) - 1, en);
      const loads = valids.map((valid, age) => and(en, valid).named(`skew_loads${age}`));
      const lasts = lineOf("last", input.last, loads.slice(0, rows - 1));
      const [a, b] = ["a", "b"].map((port, side) =>
        ports[port].split(factors[side].width).map((word, index) => {
          const name = `${port}${index}`;
          return prefixed(
            port,
            delayed(name, arithmetic.lanes(side, word, name), [input.takes, ...loads.slice(0, index)]),
          );
        }),
      );
      return [a.map((lanes, row): Signals => ({ valid: valids[row], last: lasts[row], ...lanes })), b];
    },
  );

  const { valid: _, last: __, ...lanes } = { ...left[0], ...top[0] };
  const cell = cellModule(
    arithmetic,
    mapValues(lanes, ({ width }) => width),
    depth,
  );
  const sums = range(columns).map((column) => {
    let fromAbove = top[column];
    const finished = range(rows).map((row): Beat => {
      const outputs = instantiate(cell, { en, ...left[row], ...fromAbove }, `cell_${row}_${column}`, {
        isRepeat: Math.max(row, column) >= DISTINCT_LINES,
      });
      [left[row], fromAbove] = [handedOn(left[row], outputs), handedOn(fromAbove, outputs)];
      return { valid: outputs.done, words: mapValues(arithmetic.stateWidths, (_, name) => outputs[name]) };
    });
    return collected(`column${column}`, finished, en);
  });

  const feeds = sums.map(({ valid, words }) => ({ en, in_valid: valid, ...words }));
  const title = ["rounder", "Brings a column's sums into the result's format."] as const;
  const rounder = pipelineCell(title, feeds[0], {}, (state) => ({ y: arithmetic.result(state) }));
  const results = feeds.map((feed, column) =>
    instantiate(rounder, feed, `rounder${column}`, { isRepeat: column >= DISTINCT_LINES }),
  );

  // Each column finishes a clock after the one to its left, so its valid bit also times the delays of those.
  const loads = results.map(({ out_valid }, column) => and(en, out_valid).named(`deskew_loads${column}`));
  const row = results.map(({ y }, column) => delayed(`y${column}`, { "": y }, loads.slice(column, -1))[""]);
  const rowNumber = controlRegister("row_number", widthFor(rows - 1));
  const isLastRow = rows > 1 ? equal(rowNumber, rows - 1) : HIGH;
  when(loads[columns - 1], () => rowNumber.set(gated(not(isLastRow), add(rowNumber, 1))));
  const offered = { y: concat(...row.reverse()), last_row: isLastRow };
  return { in_ready: input.ready, ...skid.offer(results[columns - 1].out_valid, offered, ports.out_ready) };
}
