// Operators that take a whole task in one clock: a cell that several tasks share, and logic that has one task.
import { block } from "../../netlist/draft.js";
import type { Module, Signal, Signals } from "../../netlist/graph.js";
import { defineModule, instantiate, portWidths } from "../../netlist/module.js";
import type { Part } from "../../netlist/parts.js";
import { replay } from "../../netlist/rebuild.js";
import { registered } from "../../netlist/state.js";
import type { Compiled } from "../request.js";
import type { Rounds, Timed } from "./rounds.js";
import type { Operator, Task } from "./timetable.js";
import type { Values } from "./values.js";

/** What an operator is built in. */
export interface Machine {
  readonly rounds: Rounds;
  readonly values: Values;
  startOf(task: Task): number;
}

export interface BuiltOperator extends Operator {
  /** Builds it, and returns a signal for each word that each task gives. */
  build(machine: Machine): Signal[][];
}

/** Cuts an operator's logic into stages, with `en`, `in_valid` and `out_valid`, and at least one register behind it. */
export type Pipeliner = (logic: Module, isShared: boolean) => Compiled;

/** The logic without those inputs that are always the same constant. */
export function withConstants(logic: Module, constants: Partial<Signals>): Module {
  const variables = logic.inputs.filter(({ name }) => !constants[name]);
  if (variables.length === logic.inputs.length) return logic;
  const build = (inputs: Signals): Signals => replay(logic, { ...(constants as Signals), ...inputs });
  return defineModule(logic.name, portWidths(variables), build, logic.top.purpose);
}

export function commonConstant(words: readonly Signal[]): Signal | undefined {
  return words.every(({ value }) => value !== undefined && value === words[0].value) ? words[0] : undefined;
}

/** The register in front of a shared operator, which has each operand a clock after its time. */
export function fetched(rounds: Rounds, name: string, operands: readonly Timed[]): Signal {
  const enable = rounds.during(operands.map(([time]) => time));
  return registered(name, rounds.multiplexed(name, operands), { enable });
}

export function dedicatedLogic(
  name: string,
  { module: logic, reads, gives }: Part,
  pipelined: Pipeliner,
): BuiltOperator {
  const task = { name: logic.outputs.map((port) => port.name).join(", "), steps: [reads], gives };
  const { module, ranks } = pipelined(logic, false);
  return {
    name,
    purpose: "logic",
    tasks: [task],
    latency: ranks,
    build({ rounds, values, startOf }) {
      const time = startOf(task);
      const operands = logic.inputs.map((port, index) => [port.name, values.at(reads[index], time)]);
      const controls = { en: rounds.running, in_valid: rounds.during([time]) };
      const outputs = block(name, `${logic.top.purpose}`, () =>
        replay(module, { ...controls, ...Object.fromEntries(operands) }),
      );
      return [logic.outputs.map((port) => outputs[port.name])];
    },
  };
}

/** `uses` are instances of the cell, each with the taps that are read. */
export function sharedCellOperator(
  name: string,
  cell: Module,
  uses: readonly Task[],
  pipelined: Pipeliner,
): BuiltOperator {
  const operandsOf = (index: number): Signal[] => uses.map(({ steps }) => steps[0][index]);
  const constants = Object.fromEntries(
    cell.inputs.map((port, index) => [port.name, commonConstant(operandsOf(index))]),
  );
  const { module, ranks } = pipelined(withConstants(cell, constants), true);
  return {
    name,
    purpose: cell.name.replaceAll("_", "-"),
    tasks: uses,
    latency: 1 + ranks,
    build({ rounds, values, startOf }) {
      const times = uses.map(startOf);
      const operands = cell.inputs.flatMap((port, index) => {
        const timed = operandsOf(index).map((word, use): Timed => [times[use], values.at(word, times[use])]);
        return constants[port.name] ? [] : [[port.name, fetched(rounds, `${name}_${port.name}`, timed)]];
      });
      const controls = { en: rounds.running, in_valid: rounds.during(times.map((time) => time + 1)) };
      const outputs = instantiate(module, { ...controls, ...Object.fromEntries(operands) }, name);
      return uses.map(({ gives }) =>
        gives.map(({ op }) => outputs[cell.outputs[op.kind === "tap" ? op.output : 0].name]),
      );
    },
  };
}
