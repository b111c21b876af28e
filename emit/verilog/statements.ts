// Writes registers and tables as `always` blocks.

import { groupBy } from "../../math/lists.js";
import type { Signal } from "../../netlist/signal.js";
import type { ResetStyle } from "../../unit/reset.js";
import type { Expressions } from "./expressions.js";
import type { Layout } from "./layout.js";
import { indented, literal } from "./text.js";

/** `head` and its statement on one line if that is a plain assignment, else in a `begin` block. */
function guarded(head: string, body: readonly string[]): string[] {
  if (body.length === 0) return [`${head} ;`];
  if (body.length === 1 && !body[0].startsWith("if ")) return [`${head} ${body[0]}`];
  return [`${head} begin`, ...indented(body), "end"];
}

export class Statements {
  constructor(
    private readonly layout: Layout,
    private readonly expressions: Expressions,
  ) {}

  table(node: Signal): string[] {
    const name = this.nameOf(node);
    return guarded(
      "always @*",
      this.caseOn(node, (value) => [`${name} = ${this.expressions.of(value)};`]),
    );
  }

  /** Control and data registers never share a block, so that reset is no enable of the data. */
  registers(registers: readonly Signal[], reset: ResetStyle): string[][] {
    const resetOf = ({ op }: Signal): bigint | undefined => (op.kind === "register" ? op.reset : undefined);
    const control = registers.filter((register) => resetOf(register) !== undefined);
    const data = registers.filter((register) => resetOf(register) === undefined);
    const blocks: string[][] = [];
    if (control.length > 0) {
      const edge = reset.asynchronous ? ` or ${reset.activeLow ? "negedge" : "posedge"} ${reset.port}` : "";
      const resets = control.map(
        (register) => `${this.nameOf(register)} <= ${literal(register.width, resetOf(register) ?? 0n)};`,
      );
      const test = `if (${reset.activeLow ? "!" : ""}${reset.port}) begin`;
      const body = [test, ...indented(resets), "end else begin", ...indented(this.updates(control)), "end"];
      blocks.push(guarded(`always @(posedge clk${edge})`, body));
    }
    if (data.length > 0) blocks.push(["always @(posedge clk) begin", ...indented(this.updates(data)), "end"]);
    return blocks;
  }

  private nameOf(node: Signal): string {
    return this.expressions.bitsOf(node, 0, node.width).net.name;
  }

  /** Registers that have only an enable share one `if`. */
  private updates(registers: readonly Signal[]): string[] {
    const enableOf = (register: Signal): Signal | undefined => {
      const [next] = register.args;
      return this.layout.isStatement(next) && next.op.kind === "mux" && next.args[2] === register
        ? next.args[0]
        : undefined;
    };
    return [...groupBy(registers, enableOf)].flatMap(([enable, group]) => {
      const lines = group.flatMap((register) =>
        this.update(register, enable ? register.args[0].args[1] : register.args[0], true),
      );
      return enable ? guarded(`if (${this.expressions.of(enable)})`, lines) : lines;
    });
  }

  private update(register: Signal, value: Signal, mustAssign = false): string[] {
    if (value === register && !mustAssign) return [];
    if (!this.layout.isStatement(value)) return [`${this.nameOf(register)} <= ${this.expressions.of(value)};`];
    if (value.op.kind === "table") return this.caseOn(value, (arm) => this.update(register, arm));
    const [condition, ifOne, ifZero] = value.args;
    const [taken, otherwise] = [this.update(register, ifOne), this.update(register, ifZero)];
    const test = this.expressions.of(condition);
    if (taken.length === 0) return guarded(/^\w+$/.test(test) ? `if (!${test})` : `if (!(${test}))`, otherwise);
    const lines = guarded(`if (${test})`, taken);
    if (otherwise.length === 0) return lines;
    const isChain = otherwise[0].startsWith("if ");
    return [...lines, ...(isChain ? [`else ${otherwise[0]}`, ...otherwise.slice(1)] : guarded("else", otherwise))];
  }

  private caseOn({ op, args }: Signal, armOf: (value: Signal) => string[]): string[] {
    const [selector, otherwise, ...values] = args;
    const keys = op.kind === "table" ? op.keys : [];
    const sameValue = groupBy(values.keys(), (index) =>
      values[index].label ? values[index] : (values[index].value ?? values[index]),
    );
    const arms = [...sameValue.values()].flatMap((indexes) =>
      guarded(`${indexes.map((index) => this.expressions.of(keys[index])).join(", ")}:`, armOf(values[indexes[0]])),
    );
    return [
      `case (${this.expressions.of(selector)})`,
      ...indented([...arms, ...guarded("default:", armOf(otherwise))]),
      "endcase",
    ];
  }
}
