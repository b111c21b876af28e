// Gives each task its time: the earliest at which its operands are there and its operator is free, in every round.
import { largest } from "../../math/lists.js";
import type { Signal } from "../../netlist/graph.js";
import { feedersOf, isLong, type Line, type Sources } from "./sources.js";

/** What an operator does for one input, in clocks that follow each other. */
export interface Task {
  readonly name: string;
  /** For each clock, the words that it reads. */
  readonly steps: readonly (readonly Signal[])[];
  readonly gives: readonly Signal[];
}

export interface Operator {
  readonly name: string;
  /** For the datasheet. */
  readonly purpose: string;
  readonly tasks: readonly Task[];
  /** From a task's last step to the first clock of its results. */
  readonly latency: number;
}

/** Passes beyond one for each delay line, before a loop counts as too slow. */
const SPARE_PASSES = 8;

type Gap = readonly [start: number, length: number];

/** An operator's slots. A task is placed only where the tasks that are yet to come still fit. */
class Slots {
  private gaps?: Gap[];
  private readonly waiting: number[];

  constructor(
    { tasks }: Operator,
    private readonly interval: number,
  ) {
    this.waiting = tasks.map(({ steps }) => steps.length).sort((a, b) => b - a);
  }

  take(earliest: number, length: number): number | undefined {
    const { interval, waiting } = this;
    waiting.splice(waiting.indexOf(length), 1);
    const gaps = this.gaps ?? [[earliest, interval]];
    const waitFor = (start: number): number => (((start - earliest) % interval) + interval) % interval;
    const offers = gaps
      .flatMap((gap) =>
        [(interval - waitFor(gap[0])) % interval, 0, gap[1] - length].map((offset) => ({ gap, offset })),
      )
      .filter(({ gap, offset }) => offset >= 0 && offset + length <= gap[1])
      .map(({ gap, offset }) => ({ gap, offset, wait: waitFor(gap[0] + offset) }))
      .sort((x, y) => x.wait - y.wait);
    for (const { gap, offset, wait } of offers) {
      const pieces: Gap[] = [
        [gap[0], offset],
        [gap[0] + offset + length, gap[1] - offset - length],
      ];
      this.gaps = [...gaps.filter((other) => other !== gap), ...pieces.filter(([, size]) => size > 0)];
      if (this.holdsTheRest(this.gaps)) return earliest + wait;
    }
    return undefined;
  }

  private holdsTheRest(gaps: readonly Gap[]): boolean {
    const room = gaps.map(([, length]) => length).sort((a, b) => a - b);
    return this.waiting.every((length) => {
      const gap = room.findIndex((free) => free >= length);
      if (gap >= 0) room[gap] -= length;
      return gap >= 0;
    });
  }
}

export class Timetable {
  readonly starts = new Map<Task, number>();
  /** For each line, the first time at which it can take in this input's word. */
  readonly fills = new Map<Line, number>();
  private readonly results = new Map<Signal, number>();
  /** The lines that kept the last pass from standing, or all if an operator was too full. */
  late: readonly Line[] = [];
  readonly isComplete: boolean = false;

  /** `order` has each task after those whose results it reads. */
  constructor(
    readonly interval: number,
    private readonly sources: Sources,
    order: readonly (readonly [Task, Operator])[],
  ) {
    // A line is read before it is known when it is filled, so passes follow each other until that no longer moves.
    for (let passes = sources.lines.length + SPARE_PASSES; passes > 0; passes--) {
      const fits = this.pass(order);
      this.late = fits ? sources.lines.filter((line) => this.refill(line)) : sources.lines;
      this.isComplete = fits && this.late.length === 0;
      if (this.isComplete || !fits) break;
    }
  }

  /** The first time at which an operator can read this word. */
  readyAt(word: Signal): number {
    const { sources } = this;
    const ready = largest(sources.behindOperand(word).map((leaf) => this.leafReadyAt(leaf)));
    const line = sources.lineOfLookup(word);
    // A memory takes its address a clock ahead, and has this input's own word from the clock after it is written.
    return line ? Math.max(ready + 1, word.args.includes(line.source) ? (this.fills.get(line) ?? 0) + 2 : 0) : ready;
  }

  /** At full rate, the input before this one filled a line one interval earlier. A memory's address comes at time 0 or later. */
  private leafReadyAt(leaf: Signal): number {
    const line = this.sources.places.get(leaf)?.line;
    if (!line) return this.results.get(leaf) ?? 0;
    return Math.max((this.fills.get(line) ?? 0) - this.interval + 1, Number(isLong(line)));
  }

  private pass(order: readonly (readonly [Task, Operator])[]): boolean {
    const slots = new Map<Operator, Slots>();
    for (const [task, operator] of order) {
      const own = slots.get(operator) ?? new Slots(operator, this.interval);
      slots.set(operator, own);
      const earliest = largest(
        task.steps.map((words, step) => largest(words.map((word) => this.readyAt(word))) - step),
      );
      const start = own.take(Math.max(earliest, 0), task.steps.length);
      if (start === undefined) return false;
      this.starts.set(task, start);
      for (const word of task.gives) this.results.set(word, start + task.steps.length - 1 + operator.latency);
    }
    return true;
  }

  /** Whether the line is filled later than was assumed. */
  private refill(line: Line): boolean {
    const ready = largest(feedersOf(line).map((word) => this.readyAt(word)));
    const isLater = ready > (this.fills.get(line) ?? 0);
    if (isLater) this.fills.set(line, ready);
    return isLater;
  }
}
