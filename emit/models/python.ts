// The model in Python.

import templates from "#templates";
import type { Behaviour } from "../../unit/behaviour.js";
import type { Core } from "../../unit/core.js";
import type { Port } from "../../unit/unit.js";
import { headComment, type TextFile } from "../rtl-files.js";
import { commentLines, wrapWords } from "../text.js";
import { bracketed, type Code, Expressions, numberText, wrapped } from "./expressions.js";
import { type MemoryRead, Program } from "./program.js";
import { declets, pythonFormat, pythonString } from "./python-formats.js";

const INDENT = "    ";

class PythonWords extends Expressions {
  protected readonly suffix = "";

  choice(select: Code, ifOne: Code, ifZero: Code): Code {
    return { text: `${bracketed(ifOne)} if ${bracketed(select)} else ${bracketed(ifZero)}`, operator: "if" };
  }

  read({ memory, address }: MemoryRead): Code {
    return { text: `${memory.name}[${this.of(address).text}]` };
  }

  protected truth(condition: Code): Code {
    return condition;
  }

  protected parity({ text }: Code): Code {
    return { text: `bin(${text}).count("1") & 1`, operator: "&" };
  }
}

/** A line may break only inside brackets. */
function assignment(target: string, value: string): string[] {
  const lines = wrapped(`${target} = ${value}`, INDENT);
  return lines.length === 1
    ? lines
    : wrapped(`(${value})`, INDENT).map((line, index) => (index ? line : `${INDENT}${target} = ${line.trim()}`));
}

const tupleOf = (items: readonly string[]): string => `(${items.join(", ")}${items.length === 1 ? "," : ""})`;
const listed = (items: readonly (string | number)[]): string[] => wrapWords(items.join(", "), 112);

function clockOf(program: Program, code: PythonWords, outputs: readonly string[]): string[] {
  const { module, registers, memories } = program;
  const unpacked = (names: readonly (string | undefined)[], source: string): string[] =>
    names.length === 0
      ? []
      : wrapped(tupleOf(names as string[]), INDENT).map((line, index, { length }) =>
          index === length - 1 ? `${line} = ${source}` : line,
        );
  const signals = new Map(module.outputs.map(({ name, signal }) => [name, signal]));
  const results = outputs.flatMap((name) => {
    const signal = signals.get(name);
    // A comparison gives a bool, which stays one through & and |.
    return signal ? `int(${code.of(signal).text})` : [];
  });
  const following = registers.map(({ signal, enable, next }) => {
    const value = "memory" in next ? code.read(next) : code.of(next);
    return (enable ? code.choice(code.of(enable), value, code.of(signal)) : value).text;
  });
  return [
    ...unpacked(
      module.inputs.map(({ signal }) => program.nameOf(signal)),
      "inputs",
    ),
    ...unpacked(
      registers.map(({ signal }) => program.nameOf(signal)),
      "registers",
    ),
    ...unpacked(
      memories.map(({ name }) => name),
      "memories",
    ),
    ...program.statements.flatMap(({ signal, heading }) => [
      ...(heading.length > 0 ? ["", ...heading.map((line) => `${INDENT}# ${line}`)] : []),
      ...assignment(program.nameOf(signal) as string, code.definitionOf(signal).text),
    ]),
    "",
    ...wrapped(`results = ${tupleOf(results)}`, INDENT),
    ...wrapped(`following = ${tupleOf(following)}`, INDENT),
    ...memories.flatMap((memory) => {
      const { enable, address, data } = memory.write;
      return [
        `${INDENT}if ${code.of(enable).text}:`,
        `${INDENT}${INDENT}${code.read({ memory, address }).text} = ${code.of(data).text}`,
      ];
    }),
    `${INDENT}return results, following, ${memories.map(({ write }) => bracketed(code.of(write.enable))).join(" or ") || "False"}`,
  ];
}

function portView({ name, width, format, meaning, default: fallback }: Port): { text: string; meaning: string } {
  const codec = pythonFormat(width, format) ?? `_Opaque(${pythonString(format?.name ?? "")})`;
  return {
    text: `_Port("${name}", ${width}, ${codec}${fallback === undefined ? "" : `, default=${numberText(fallback)}`})`,
    meaning: commentLines(meaning, Number.POSITIVE_INFINITY)[0],
  };
}

export function pythonFile(core: Core, behaviour: Behaviour): TextFile {
  const { name } = core;
  const { handshake } = behaviour;
  const program = new Program(behaviour.module, Number.POSITIVE_INFINITY);
  const code = new PythonWords(program);
  const control = handshake ? ["in_ready", "out_valid"] : [];
  const body = clockOf(program, code, [...control, ...behaviour.outputs.map((port) => port.name)]);
  const [inputs, outputs] = [behaviour.inputs.map(portView), behaviour.outputs.map(portView)];
  const formats = [...inputs, ...outputs].flatMap(({ text }) => [
    ...text.replace(/"(\\.|[^"])*"/g, "").matchAll(/\b_(\w+)/g),
  ]);
  const uses = Object.fromEntries(formats.map(([, used]) => [used, true]));
  const view = {
    name,
    inputs,
    outputs,
    handshake,
    uses,
    declets: uses.DECLETS && listed(declets()),
    tables: [...code.tables.values()].map((table) => ({
      name: table.name,
      lines: listed(table.words.map(numberText)),
    })),
    resets: listed(program.registers.map(({ reset }) => numberText(reset))),
    hasRegisters: program.registers.length > 0,
    depths: program.memories.map(({ depth }) => depth).join(", "),
    body,
  };
  const about = `A bit-exact model of ${name}: ${core.contract.description}`;
  return { name: `${name}.py`, text: `${headComment(core, [about], "#")}${templates["model-python"](view)}` };
}
