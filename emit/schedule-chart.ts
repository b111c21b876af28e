// A shared core's schedule for its datasheet, as a chart of operators against clocks.
import type { Schedule } from "../compile/request.js";
import { largest, range, total } from "../math/lists.js";
import type { Core } from "../unit/core.js";
import type { DatasheetSection } from "../unit/unit.js";

const [MOST_COLUMNS, MOST_OPERATORS, TICK_COLUMNS] = [80, 48, 10];
const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const MOST_TASKS_NAMED = 8;

type Operator = Schedule["operators"][number];

function chartOf(operators: readonly Operator[], clocks: number, scale: number): string[] {
  const columns = Math.ceil(clocks / scale);
  const margin = largest(operators.map(({ name }) => name.length));
  const rows = operators.map(({ name, tasks }) => {
    const cells = range(columns).map(() => ".");
    const paint = (from: number, count: number, mark: string): void => {
      cells.fill(mark, Math.floor(from / scale), Math.ceil((from + count) / scale));
    };
    for (const { start, clocks: own, latency } of tasks) paint(start, own + latency - 1, "-");
    for (const [index, { start, clocks: own }] of tasks.entries()) paint(start, own, LETTERS[index % LETTERS.length]);
    return `${name.padEnd(margin)} ${cells.join("")}`;
  });
  const ticks = range(Math.ceil(columns / TICK_COLUMNS)).map((tick) =>
    `${tick * TICK_COLUMNS * scale}`.padEnd(TICK_COLUMNS),
  );
  return [`${"".padEnd(margin)} ${ticks.join("")}`.trimEnd(), ...rows];
}

function operatorRow({ name, purpose, tasks }: Operator, interval: number): string[] {
  const named = tasks.slice(0, MOST_TASKS_NAMED).map((task, index) => `${LETTERS[index]}: ${task.name}`);
  const more = tasks.length > named.length ? [`${tasks.length - named.length} more`] : [];
  return [name, purpose, `${total(tasks.map(({ clocks }) => clocks))} of ${interval}`, [...named, ...more].join("; ")];
}

export function scheduleSections({ circuit: { schedule } }: Core): DatasheetSection[] {
  if (!schedule) return [];
  const { interval, latency, operators, memories } = schedule;
  const shown = operators.slice(0, MOST_OPERATORS);
  const clocks = largest([
    latency + 1,
    ...shown.flatMap(({ tasks }) => tasks.map((task) => task.start + task.clocks + task.latency)),
  ]);
  const scale = Math.ceil(clocks / MOST_COLUMNS);
  const sentences = [
    `What each operator does for one input, which is taken in clock 0. The result is offered in clock ${latency}, and the next input's work follows ${interval} clocks behind.`,
    `A letter is a task reading its operands, and a dash is that task on its way through the pipeline registers. A column is ${scale === 1 ? "a clock" : `${scale} clocks`}.`,
    ...(operators.length > shown.length ? [`${operators.length - shown.length} more operators are left out.`] : []),
    ...memories.map(
      ({ name, width, depth }) => `The earlier values of ${name} are in a memory of ${depth} words of ${width} bits.`,
    ),
  ];
  const table = [
    ["Operator", "Kind", "Busy clocks", "Tasks"],
    ...shown.map((operator) => operatorRow(operator, interval)),
  ];
  return [{ title: "Schedule", text: sentences.join(" "), lines: chartOf(shown, clocks, scale), table }];
}
