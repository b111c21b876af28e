// Builds the core that a timetable describes, as a stream.
import { largest } from "../../math/lists.js";
import type { Module, Signals } from "../../netlist/graph.js";
import { Parts } from "../../netlist/parts.js";
import { redefine } from "../../netlist/rebuild.js";
import { registered, wire } from "../../netlist/state.js";
import type { Schedule } from "../request.js";
import type { BuiltOperator } from "./operators.js";
import { Rounds } from "./rounds.js";
import type { Work } from "./tasks.js";
import type { Task, Timetable } from "./timetable.js";
import { type Read, Values } from "./values.js";

/** The result is offered at time `earliest` or later. */
export function machineFor(
  { module, sources, operators }: Work,
  timetable: Timetable,
  earliest: number,
): { module: Module; schedule: Schedule } {
  const { interval } = timetable;
  const startOf = (task: Task): number => timetable.starts.get(task) ?? 0;
  const parts = new Parts(module);
  let offered = Math.max(earliest, largest(module.outputs.map(({ signal }) => timetable.readyAt(signal))));
  let memories: Schedule["memories"] = [];

  /** An operator's result stands until its next task gets as far. */
  const lastClockOf = (task: Task, { tasks, latency }: BuiltOperator): number => {
    const end = startOf(task) + task.steps.length;
    const rest = tasks.reduce(
      (least, next) => Math.min(least, (((startOf(next) - end) % interval) + interval) % interval),
      interval,
    );
    return end - 1 + latency + rest;
  };

  const build = ({ in_valid, out_ready, ...inputs }: Signals): Signals => {
    const rounds = new Rounds(interval, in_valid);
    const values = new Values(rounds, sources, timetable);
    for (const { name, signal } of module.inputs)
      values.define(signal, name, registered(`${name}_taken`, inputs[name], { enable: rounds.accept }), interval - 1);
    const results = operators.map((operator) =>
      operator.tasks.map((task) =>
        task.gives.map((node) => {
          const result = wire(`${parts.nameOf(node)}_result`, node.width);
          values.define(node, parts.nameOf(node), result, lastClockOf(task, operator));
          return result;
        }),
      ),
    );
    const reads = operators.flatMap(({ tasks }) =>
      tasks.flatMap((task) =>
        task.steps.flatMap((words, step) => words.map((word): Read => [startOf(task) + step, word])),
      ),
    );
    values.planLines([...reads, ...module.outputs.map(({ signal }): Read => [offered, signal])]);

    for (const [index, operator] of operators.entries()) {
      for (const [task, words] of operator.build({ rounds, values, startOf }).entries())
        for (const [place, word] of words.entries()) results[index][task][place].drive(word);
    }

    // A stall freezes the core a clock after the offer, so an output must stand for two, or get a register of its own.
    const ready = offered;
    if (module.outputs.some(({ signal }) => !values.standsThrough(signal, [ready, ready + 1]))) offered++;
    const outputs = module.outputs.map(({ name, signal }) => [
      name,
      values.standsThrough(signal, [offered, offered + 1])
        ? values.at(signal, offered)
        : registered(`${name}_offered`, values.at(signal, ready), { enable: rounds.during([ready]) }),
    ]);
    values.finish();
    memories = [...values.rings].map(([{ source, histories }, { addressBits }]) => ({
      name: `${histories[0].name}`.replace(/_ago1$/, ""),
      width: source.width,
      depth: 2 ** addressBits,
    }));
    return { ...rounds.offering(offered, out_ready), ...Object.fromEntries(outputs) };
  };

  const built = redefine(module, build, { in_valid: 1, out_ready: 1 });
  const rows = operators.map(({ name, purpose, tasks, latency }) => ({
    name,
    purpose,
    tasks: tasks.map((task) => ({ name: task.name, start: 1 + startOf(task), clocks: task.steps.length, latency })),
  }));
  return { module: built, schedule: { interval, latency: offered + 1, operators: rows, memories } };
}
