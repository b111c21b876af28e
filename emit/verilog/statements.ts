// Writes registers and tables as `always` blocks.

import { groupBy } from "../../math/lists.js";
import type { Signal } from "../../netlist/signal.js";
import type { ResetStyle } from "../../unit/reset.js";
import type { Expressions } from "./expressions.js";
import type { Layout } from "./layout.js";
import { comment, indented, literal } from "./text.js";

type Statement =
  | { kind: "assignment"; text: string }
  | { kind: "if"; test: string; ifOne: Statement[]; ifZero: Statement[] }
  | { kind: "case"; selector: string; arms: { keys: string; body: Statement[] }[] };

function inBlock(head: string, body: readonly Statement[]): string[] {
  return [`${head} begin`, ...indented(body.flatMap(linesOfStatement)), "end"];
}

/** `head` and its body on one line if that is one assignment, else in a `begin` block. */
function guarded(head: string, body: readonly Statement[]): string[] {
  const [first] = body;
  if (!first) return [`${head} ;`];
  return body.length === 1 && first.kind === "assignment" ? [`${head} ${first.text}`] : inBlock(head, body);
}

function linesOfIf({ test, ifOne, ifZero }: Extract<Statement, { kind: "if" }>, keyword: string): string[] {
  const [other] = ifZero;
  const lines = guarded(`${keyword} (${test})`, ifOne);
  if (!other) return lines;
  return [
    ...lines,
    ...(ifZero.length === 1 && other.kind === "if" ? linesOfIf(other, "else if") : guarded("else", ifZero)),
  ];
}

function linesOfStatement(statement: Statement): string[] {
  if (statement.kind === "assignment") return [statement.text];
  if (statement.kind === "if") return linesOfIf(statement, "if");
  const arms = statement.arms.flatMap(({ keys, body }) => guarded(`${keys}:`, body));
  return [`case (${statement.selector})`, ...indented(arms), "endcase"];
}

const resetOf = ({ op }: Signal): bigint | undefined => (op.kind === "register" ? op.reset : undefined);
const rankOf = ({ op }: Signal): number | undefined => (op.kind === "register" ? op.rank : undefined);

export function rankHeading(register: Signal): string | undefined {
  const rank = rankOf(register);
  if (rank === undefined) return undefined;
  return rank === 0 ? "Rank 0: the inputs, registered." : `Rank ${rank}: what stage ${rank} hands on.`;
}

/** Registers in the order of their ranks, those of no pipeline first. */
export function byRank(registers: readonly Signal[]): Signal[][] {
  return [...groupBy(registers, (register) => rankOf(register) ?? -1)]
    .sort(([a], [b]) => a - b)
    .map(([, group]) => group);
}

export class Statements {
  constructor(
    private readonly layout: Layout,
    private readonly expressions: Expressions,
  ) {}

  table(node: Signal): string[] {
    const name = this.nameOf(node);
    const table = this.caseOn(node, (value) => [
      { kind: "assignment", text: `${name} = ${this.expressions.of(value)};` },
    ]);
    return [...comment(node.note ?? `${name}, for each value of ${table.selector}.`), ...inBlock("always @*", [table])];
  }

  /** Control and data registers never share a block, so that reset is no enable of the data. */
  registers(registers: readonly Signal[], reset: ResetStyle): string[][] {
    const control = registers.filter((register) => resetOf(register) !== undefined);
    const data = byRank(registers.filter((register) => resetOf(register) === undefined)).map((group) => [
      ...comment(rankHeading(group[0]) ?? "Data registers, which reset leaves alone."),
      ...inBlock("always @(posedge clk)", this.updates(group)),
    ]);
    return control.length > 0 ? [this.controlRegisters(control, reset), ...data] : data;
  }

  private controlRegisters(registers: readonly Signal[], reset: ResetStyle): string[] {
    const edge = reset.asynchronous ? ` or ${reset.activeLow ? "negedge" : "posedge"} ${reset.port}` : "";
    const resets = registers.map(
      (register) => `${this.nameOf(register)} <= ${literal(register.width, resetOf(register) ?? 0n)};`,
    );
    const test = `if (${reset.activeLow ? "!" : ""}${reset.port}) begin`;
    const body = [test, ...indented(resets), ...inBlock("end else", this.updates(registers))];
    return [...comment("Control registers."), `always @(posedge clk${edge}) begin`, ...indented(body), "end"];
  }

  private nameOf(node: Signal): string {
    return this.expressions.bitsOf(node, 0, node.width).net.name;
  }

  /** Registers that have only an enable share one `if`. */
  private updates(registers: readonly Signal[]): Statement[] {
    const enableOf = (register: Signal): Signal | undefined => {
      const [next] = register.args;
      return this.layout.isStatement(next) && next.op.kind === "mux" && next.args[2] === register
        ? next.args[0]
        : undefined;
    };
    return [...groupBy(registers, enableOf)].flatMap(([enable, group]): Statement[] => {
      const body = group.flatMap((register) =>
        this.update(register, enable ? register.args[0].args[1] : register.args[0], true),
      );
      return enable ? [{ kind: "if", test: this.expressions.of(enable), ifOne: body, ifZero: [] }] : body;
    });
  }

  private update(register: Signal, value: Signal, mustAssign = false): Statement[] {
    if (value === register && !mustAssign) return [];
    if (!this.layout.isStatement(value))
      return [{ kind: "assignment", text: `${this.nameOf(register)} <= ${this.expressions.of(value)};` }];
    if (value.op.kind === "table") return [this.caseOn(value, (arm) => this.update(register, arm))];
    const [condition, ...arms] = value.args;
    const [ifOne, ifZero] = arms.map((arm) => this.update(register, arm));
    if (ifOne.length === 0)
      return [{ kind: "if", test: this.expressions.negation(condition), ifOne: ifZero, ifZero: [] }];
    return [{ kind: "if", test: this.expressions.of(condition), ifOne, ifZero }];
  }

  private caseOn({ op, args }: Signal, armOf: (value: Signal) => Statement[]): Extract<Statement, { kind: "case" }> {
    const [selector, otherwise, ...values] = args;
    const keys = op.kind === "table" ? op.keys : [];
    const sameValue = groupBy(values.keys(), (index) =>
      values[index].label ? values[index] : (values[index].value ?? values[index]),
    );
    const arms = [...sameValue.values()].map((indexes) => ({
      keys: indexes.map((index) => this.expressions.of(keys[index])).join(", "),
      body: armOf(values[indexes[0]]),
    }));
    return {
      kind: "case",
      selector: this.expressions.of(selector),
      arms: [...arms, { keys: "default", body: armOf(otherwise) }],
    };
  }
}
