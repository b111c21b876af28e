// Turns registers and tables into processes.

import { groupBy } from "../../math/lists.js";
import type { RegisterOp, Signal } from "../../netlist/graph.js";
import { complementOf, type Expressions } from "./expressions.js";
import type { Layout } from "./layout.js";
import type { Pitfalls } from "./pitfalls.js";
import type { Expression, Item, Net, Reset, Statement } from "./tree.js";
import { wholeOf } from "./tree.js";

const opOf = ({ op }: Signal): RegisterOp => op as RegisterOp;

export function rankHeading(register: Signal): string | undefined {
  const { rank } = opOf(register);
  if (rank === undefined) return undefined;
  return rank === 0 ? "Input registers." : `Pipeline registers after stage ${rank}.`;
}

/** Registers in the order of their ranks, those of no pipeline first. */
export function byRank(registers: readonly Signal[]): Signal[][] {
  return [...groupBy(registers, (register) => opOf(register).rank ?? -1)]
    .sort(([a], [b]) => a - b)
    .map(([, group]) => group);
}

export class Processes {
  constructor(
    private readonly layout: Layout,
    private readonly expressions: Expressions,
    private readonly pitfalls: Pitfalls,
  ) {}

  table(node: Signal): Item {
    const body = [this.caseOn(node, (value) => [this.assign(node, this.expressions.of(value))])];
    const selector = node.args[0].name ?? "its selector";
    return { kind: "process", body, comment: node.note ?? `The result for each value of ${selector}.` };
  }

  /** Control and data registers never share a process, so that reset is no enable of the data. */
  registers(registers: readonly Signal[], clock?: Net, reset?: Reset): Item[] {
    const control = registers.filter((register) => opOf(register).reset !== undefined);
    const data = byRank(registers.filter((register) => opOf(register).reset === undefined)).flatMap((rank) =>
      [...groupBy(rank, (register) => this.pitfalls.needsKeptProcess(register))].map(
        ([isKept, group], index): Item => ({
          kind: "process",
          clock,
          attributes: isKept ? ["keep"] : [],
          body: this.updates(group),
          comment: [
            ...(index === 0 ? [rankHeading(group[0]) ?? "Data registers, which reset leaves alone."] : []),
            ...(isKept ? ["Kept, as Yosys would make a shift register of these and drop its enable."] : []),
          ].join("\n"),
        }),
      ),
    );
    if (control.length === 0 || !reset) return data;
    const body = control.map((register) => {
      const { reset = 0n, resetName } = opOf(register);
      return this.assign(register, this.expressions.constant(register.width, reset, resetName));
    });
    return [
      { kind: "process", clock, reset: { ...reset, body }, body: this.updates(control), comment: "Control registers." },
      ...data,
    ];
  }

  private assign(node: Signal, value: Expression): Statement {
    return { kind: "assign", target: wholeOf(this.expressions.homeOf(node).net), value };
  }

  /** Registers with one enable share its `if`, which is the form that tools make a clock gate of. */
  private updates(registers: readonly Signal[]): Statement[] {
    return [...groupBy(registers, ({ enable }) => enable)].flatMap(([enable, group]): Statement[] => {
      const body = group.flatMap((register) => this.update(register, register.args[0], true));
      return enable ? [{ kind: "if", test: this.expressions.of(enable), ifOne: body, ifZero: [] }] : body;
    });
  }

  private update(register: Signal, value: Signal, mustAssign = false): Statement[] {
    if (value === register && !mustAssign) return [];
    if (!this.layout.isStatement(value)) return [this.assign(register, this.expressions.of(value))];
    if (value.op.kind === "table") return [this.caseOn(value, (arm) => this.update(register, arm))];
    const test = this.expressions.of(value.args[0]);
    const [ifOne, ifZero] = value.args.slice(1).map((arm) => this.update(register, arm));
    return [
      ifOne.length > 0
        ? { kind: "if", test, ifOne, ifZero }
        : { kind: "if", test: complementOf(test), ifOne: ifZero, ifZero: [] },
    ];
  }

  private caseOn({ op, args }: Signal, armOf: (value: Signal) => Statement[]): Statement {
    const [selector, otherwise, ...values] = args;
    const keys = op.kind === "table" ? op.keys : [];
    const sameValue = groupBy(values.keys(), (index) =>
      values[index].label ? values[index] : (values[index].value ?? values[index]),
    );
    const arms = [...sameValue.values()].map((indexes) => ({
      keys: indexes.map((index) => this.expressions.of(keys[index])),
      body: armOf(values[indexes[0]]),
    }));
    return { kind: "case", selector: this.expressions.of(selector), arms, otherwise: armOf(otherwise) };
  }
}
