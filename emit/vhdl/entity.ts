// Spells a module of the RTL tree as a VHDL-2008 entity and its architecture.

import { widthFor } from "../../math/bits.js";
import { largest } from "../../math/lists.js";
import type { Attribute, Item, Net, Process, RtlModule, Statement } from "../rtl/tree.js";
import { spellingOf } from "../rtl/tree.js";
import { bodyLine, comment as commentIn } from "../verilog.js";
import { literal, Spelling, typeOf } from "./expressions.js";
import { entityName, Names, portNames } from "./names.js";

export const CONTEXT = ["library ieee;", "use ieee.std_logic_1164.all;", "use ieee.numeric_std.all;"];

const comment = (text?: string): string[] => commentIn(text, "--");
const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

const hiddenFromSynthesis = (lines: readonly string[]): string[] => [
  "-- pragma translate_off",
  ...lines,
  "-- pragma translate_on",
];

const knownPorts = new WeakMap<RtlModule, string[]>();

function portsIn(module: RtlModule): string[] {
  const names = knownPorts.get(module) ?? portNames(module.ports.map(({ net }) => net.name));
  knownPorts.set(module, names);
  return names;
}

class Entity {
  private readonly names: Names;
  private readonly spelling: Spelling;
  private readonly declaredAttributes = new Set<string>();
  private readonly declarations: string[] = [];

  constructor(private readonly module: RtlModule) {
    this.names = new Names(module.ports.map(({ net }) => net.name));
    this.spelling = new Spelling(this.names);
  }

  text(): string {
    const { purpose, attributes, ports, paragraphs } = this.module;
    const [name, inVhdl] = [entityName(this.module.name), portsIn(this.module)];
    const column = largest(inVhdl.map(({ length }) => length));
    const portLines = ports.map(
      ({ direction, net }, index) =>
        `    ${inVhdl[index].padEnd(column)} : ${direction === "input" ? "in " : "out"} ${typeOf(net.width, net.first)}`,
    );
    // These only name buses, and GHDL 2.0's synthesis crashes on an input's attribute.
    const ofPorts = ports.flatMap(({ net }, index) => this.attributes(net.attributes, inVhdl[index], "signal"));
    const architecture = this.names.fresh("rtl");
    this.declare(this.attributes(attributes, architecture, "architecture"));
    const bodies = paragraphs
      .map((items) => items.flatMap((item) => this.item(item)))
      .filter(({ length }) => length > 0);
    return [
      ...comment(purpose),
      ...CONTEXT,
      `entity ${name} is`,
      "  port (",
      portLines.join(";\n"),
      "  );",
      ...(ofPorts.length > 0 ? indented(hiddenFromSynthesis(ofPorts)) : []),
      "end entity;",
      "",
      `architecture ${architecture} of ${name} is`,
      ...indented([...this.spelling.functionLines(), ...this.declarations]),
      "begin",
      bodies
        .map((lines) => lines.map((line) => (line.startsWith("--") ? `  ${line}` : bodyLine(line))).join("\n"))
        .join("\n\n"),
      "end architecture;\n",
    ].join("\n");
  }

  private declare(lines: readonly string[]): void {
    this.declarations.push(...lines);
  }

  private attributes(attributes: readonly Attribute[], owner: string, kind: string): string[] {
    return attributes.map(spellingOf).flatMap(({ name, value }) => {
      const declaration = this.declaredAttributes.has(name) ? [] : [`attribute ${name} : string;`];
      this.declaredAttributes.add(name);
      return [...declaration, `attribute ${name} of ${owner} : ${kind} is "${value}";`];
    });
  }

  private signal({ name: inVerilog, width, first, depth, attributes }: Net): void {
    const name = this.names.of(inVerilog);
    const type = depth === undefined ? typeOf(width, first) : this.arrayType(name, depth, typeOf(width, first));
    this.declare([`signal ${name} : ${type};`, ...this.attributes(attributes, name, "signal")]);
  }

  private arrayType(owner: string, depth: number, word: string): string {
    const [type, spare] = [this.names.fresh(`${owner}_type`), 2 ** widthFor(depth - 1) - depth];
    const lines = [
      "-- In simulation every address has a word, as an idle port's may lie beyond the last.",
      `type ${type} is array (0 to ${depth - 1}`,
      ...indented(hiddenFromSynthesis([`+ ${spare}`])),
      `) of ${word};`,
    ];
    this.declare(spare > 0 ? lines : [`type ${type} is array (0 to ${depth - 1}) of ${word};`]);
    return type;
  }

  /** Declares what the item needs, and returns its statements. */
  private item(item: Item): string[] {
    const about = comment(item.comment);
    switch (item.kind) {
      case "constant": {
        const { name, width, value } = item.constant;
        this.declare([...about, `constant ${this.names.of(name)} : ${typeOf(width)} := ${literal(width, value)};`]);
        return [];
      }
      case "declaration":
        this.declare(about);
        this.signal(item.net);
        return [];
      case "assignment":
        if (item.declares) this.signal(item.net);
        return [...about, `${this.names.of(item.net.name)} <= ${this.spelling.assigned(item.value)};`];
      case "process":
        return [...about, ...this.process(item)];
      case "instance": {
        const pins = portsIn(item.module).map((port, index) => `${port} => ${this.spelling.value(item.pins[index])}`);
        const head = `${this.names.of(item.name)} : entity work.${entityName(item.module.name)}`;
        return [...about, `${head} port map (${pins.join(", ")});`];
      }
    }
  }

  private process({ clock, reset, attributes = [], body }: Process): string[] {
    const label = attributes.length > 0 ? this.names.fresh("kept_registers") : undefined;
    if (label) this.declare(this.attributes(attributes, label, "label"));
    const framed = (sensitivity: string, lines: readonly string[]): string[] => [
      `${label ? `${label} : ` : ""}process (${sensitivity}) begin`,
      ...indented(lines),
      "end process;",
    ];
    if (!clock) return framed("all", this.statements(body));
    const clockName = this.names.of(clock.name);
    const onEdge = (lines: readonly string[]): string[] => [
      `if rising_edge(${clockName}) then`,
      ...indented(lines),
      "end if;",
    ];
    if (!reset) return framed(clockName, onEdge(this.statements(body)));
    const resetName = this.names.of(reset.net.name);
    const lines = [
      `if ${resetName} = '${reset.activeLow ? 0 : 1}' then`,
      ...indented(this.statements(reset.body)),
      reset.asynchronous ? `elsif rising_edge(${clockName}) then` : "else",
      ...indented(this.statements(body)),
      "end if;",
    ];
    return reset.asynchronous ? framed(`${clockName}, ${resetName}`, lines) : framed(clockName, onEdge(lines));
  }

  private statements(body: readonly Statement[]): string[] {
    const { spelling } = this;
    const arm = (choices: string, inner: readonly Statement[]): string[] => {
      const lines = inner.length > 0 ? this.statements(inner) : ["null;"];
      return lines.length === 1 ? [`when ${choices} => ${lines[0]}`] : [`when ${choices} =>`, ...indented(lines)];
    };
    return body.flatMap((statement) => {
      if (statement.kind === "assign")
        return `${spelling.value(statement.target)} <= ${spelling.assigned(statement.value)};`;
      if (statement.kind === "case") {
        const arms = statement.arms.flatMap(({ keys, body }) =>
          arm(keys.map((key) => spelling.value(key)).join(" | "), body),
        );
        return [
          `case ${spelling.typed(statement.selector)} is`,
          ...indented([...arms, ...arm("others", statement.otherwise)]),
          "end case;",
        ];
      }
      const { test, ifOne, ifZero } = statement;
      const lines = [`if ${spelling.condition(test)} then`, ...indented(this.statements(ifOne))];
      if (ifZero.length === 0) return [...lines, "end if;"];
      const rest = this.statements(ifZero);
      const chains = ifZero.length === 1 && ifZero[0].kind === "if";
      return chains ? [...lines, `els${rest[0]}`, ...rest.slice(1)] : [...lines, "else", ...indented(rest), "end if;"];
    });
  }
}

export function vhdlOf(module: RtlModule): string {
  return new Entity(module).text();
}
