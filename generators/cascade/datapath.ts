// The arithmetic modules side by side, and the registers that close their loops between passes.
import { mapValues, range } from "../../math/lists.js";
import {
  add,
  and,
  concat,
  dataRegister,
  equal,
  fromBits,
  gated,
  HIGH,
  instantiate,
  invertedIf,
  isZero,
  LOW,
  mux,
  not,
  or,
  registered,
  resize,
  type Signal,
  type Signals,
  select,
  signExtend,
  type Wire,
  when,
  wire,
  xor,
  zeros,
} from "../../netlist/index.js";
import { arithmeticModule, leadingDigit, MODULE_CONTROLS } from "./arithmetic-module.js";
import { factorOf, TRANSFER_BITS } from "./digit-slice.js";
import { DIGIT_BITS } from "./digits.js";
import type { Geometry } from "./geometry.js";
import type { Control, Instruction } from "./instruction.js";

/** What the control module sees of the datapath. */
export interface Datapath {
  /** Of the words that were measured. */
  measured: { length: Signal; negative: Signal; unit: Signal };
  /** The four digits that were tapped, lowest first. */
  window: Signal[];
  /** What the window holds in the next clock. */
  nextWindow(): Signal[];
  /** The two lowest digits of X, and its highest. */
  xLow: Signal;
  xSecond: Signal;
  xHigh: Signal;
}

type Controls = Record<Control, Signal>;

function instructionRegister({ controls, digit }: Instruction): Controls {
  // The slices multiply by the digit's magnitude, and their complementers apply its sign.
  const negate = xor(controls.negate, and(controls.multiply, digit.msb));
  return mapValues<Control, Signal, Signal>({ ...controls, negate }, (line, name) =>
    registered(name, line, name === "write" ? { reset: 0 } : {}),
  );
}

function moduleRow(geometry: Geometry, issue: Instruction, now: Controls): Signals[] {
  const { modules, digitBits, shortcuts } = geometry;
  const cell = arithmeticModule(geometry);
  const broadcast = {
    ...Object.fromEntries(MODULE_CONTROLS.map((name) => [name, now[name]])),
    digit: registered("broadcast_digit", issue.digit),
    factor: registered("factor", factorOf(issue.digit)),
    write_address: registered("write_address", issue.writeAddress),
    read: issue.reading,
    read_address: issue.readAddress,
    mark: issue.marking,
    mark_digit: issue.markedDigit.slice(3, 0),
  };
  const isMarked = (index: number): Signal =>
    modules === 1 ? HIGH : equal(issue.markedDigit.slice(digitBits - 1, 4), index);
  const below = issue.controls.tap_below;

  const carried = mapValues(TRANSFER_BITS, (width, name) => dataRegister(`${name}_carried`, width));
  const spilled = dataRegister("digit_carried", DIGIT_BITS);
  const fromAbove = range(modules).map((index) => {
    const path = (name: string): Wire => wire(`${name}_above${index}`, DIGIT_BITS);
    return { sum_above: path("sum"), x_above: path("x"), q_above: path("q") };
  });
  const row: Signals[] = [];
  for (const index of range(modules)) {
    const lower = row.at(-1);
    const connections = {
      ...broadcast,
      ...fromAbove[index],
      ...(shortcuts
        ? { implied_digit: lower ? zeros(DIGIT_BITS) : registered("implied_digit", issue.impliedDigit) }
        : {}),
      mark_here: and(not(below), isMarked(index)),
      mark_above: index === modules - 1 ? and(below, isMarked(0)) : and(not(below), isMarked(index + 1)),
      double_in: lower?.double_out ?? gated(now.chained, carried.double),
      product_in: lower?.product_out ?? gated(now.chained, carried.product),
      sum_in: lower?.sum_out ?? gated(now.chained, carried.sum),
      sum_below: lower?.sum_high ?? spilled,
      b_below: lower?.b_high ?? zeros(DIGIT_BITS),
      x_below: lower?.x_high ?? zeros(DIGIT_BITS),
    };
    row.push(instantiate(cell, connections, `module${index}`));
  }

  // A shift to the right runs from Q through A into X; in a multiplication, A takes in the top transfers instead.
  const [bottom, top] = [row[0], row[modules - 1]];
  const productOut = invertedIf(now.negate, signExtend(top.product_out, DIGIT_BITS));
  const overflow = add(productOut, signExtend(top.sum_out, DIGIT_BITS), now.negate).named("overflow_digit");
  for (const [index, { sum_above, x_above, q_above }] of fromAbove.entries()) {
    const upper = row.at(index + 1);
    sum_above.drive(upper?.sum_low ?? mux(now.multiply, overflow, bottom.q_low));
    x_above.drive(upper?.x_low ?? bottom.sum_low);
    q_above.drive(upper?.q_low ?? zeros(DIGIT_BITS));
  }
  when(now.chained, () => {
    for (const [name, register] of Object.entries(carried)) register.set(top[`${name}_out`]);
    spilled.set(top.sum_high);
  });
  const firstTransfer = registered("first_transfer", issue.transfer);
  when(now.first_pass, () => {
    carried.double.set(0);
    carried.product.set(0);
    carried.sum.set(firstTransfer);
    spilled.set(top.x_high);
  });
  return row;
}

function measurement(geometry: Geometry, issue: Instruction, now: Controls, row: Signals[]): Datapath["measured"] {
  const leader = leadingDigit(
    row.map(({ nonzero, negative, leading }) => ({ any: nonzero, negative, index: leading.bits() })),
  );
  const word = registered("measured_word", issue.writeIndex);
  const [nonzero, negative] = ["measured_nonzero", "measured_negative"].map((name) => dataRegister(name, 1));
  const highest = dataRegister("measured_highest", geometry.positionBits);
  when(now.forget, () => {
    nonzero.set(0);
    negative.set(0);
  });
  when(and(now.measure, leader.any), () => {
    nonzero.set(1);
    negative.set(leader.negative);
    highest.set(concat(word, resize(fromBits(leader.index), geometry.digitBits)));
  });
  // The single-digit-value line: the highest digit that is not zero is the lowest of all, and is 1 or -1.
  const endsInUnit = geometry.shortcuts
    ? registered("measured_ends_in_unit", row[0].ends_in_unit, { enable: and(now.measure, leader.any) })
    : LOW;
  return {
    length: gated(nonzero, geometry.next(highest)).named("measured_length"),
    negative,
    unit: and(nonzero, isZero(highest), endsInUnit),
  };
}

/** The digits on the four lanes, lowest first. */
function inOrder(name: string, lanes: Signal, topLane: Signal): Signal[] {
  const digits = lanes.split(DIGIT_BITS);
  return range(4).map((place) =>
    select(
      topLane,
      range(4).map((lane) => digits[(lane + 1 + place) % 4]),
    ).named(`${name}${place}`),
  );
}

function windowOf(issue: Instruction, now: Controls, row: Signals[]): Pick<Datapath, "window" | "nextWindow"> {
  const lanes = dataRegister("window_lanes", 4 * DIGIT_BITS);
  const tapped = or(...row.map((module) => module.lanes));
  const nextLanes = mux(now.tap_below, or(lanes, tapped), mux(now.tap, tapped, lanes));
  lanes.set(nextLanes);
  const markedLane = registered("marked_lane", issue.markedDigit.slice(1, 0));
  const topLane = registered("top_lane", markedLane, { enable: now.tap });
  return {
    window: inOrder("window", lanes, topLane),
    nextWindow: () => inOrder("next_window", nextLanes, mux(now.tap, markedLane, topLane)),
  };
}

export function datapath(geometry: Geometry, issue: Instruction): Datapath {
  const now = instructionRegister(issue);
  const row = moduleRow(geometry, issue, now);
  return {
    measured: measurement(geometry, issue, now, row),
    ...windowOf(issue, now, row),
    xLow: row[0].x_low,
    xSecond: row[0].x_second,
    xHigh: row[row.length - 1].x_high,
  };
}
