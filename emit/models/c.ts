// The model in C, and its way into SystemVerilog through DPI-C.

import templates from "#templates";
import { total } from "../../math/lists.js";
import type { Behaviour } from "../../unit/behaviour.js";
import type { Core } from "../../unit/core.js";
import type { Port } from "../../unit/unit.js";
import { headComment, type TextFile } from "../rtl-files.js";
import { commentLines } from "../text.js";
import { CWords, dimensionOf, eachWord, initialiserOf, WORD } from "./c-words.js";
import { wrapped } from "./expressions.js";
import { memberNames } from "./names.js";
import { Program } from "./program.js";

/** A backslash at a comment's end, also as a trigraph, would take the next line into it. */
const withoutSplices = (comment: string): string => comment.replace(/(\\|\?\?\/) *$/gm, "$1.");

export interface CPort {
  name: string;
  member: string;
  width: number;
  dimension: string;
  meaning: string;
  /** Its words' addresses in the struct, and where they lie in a packed beat, the first port lowest. */
  words: { path: string; offset: number; size: number }[];
}

export function cPorts(ports: readonly Port[]): CPort[] {
  const members = memberNames(ports);
  let next = 0;
  return ports.map(({ name, width, meaning, format }, index) => {
    const [member, offset] = [members[index], next];
    next += width;
    const about = `${width} bit${width > 1 ? "s" : ""}${format ? `, ${format.name}` : ""}: ${meaning}`;
    const words = eachWord(width, (low, size) => ({
      path: width > WORD ? `${member}[${low / WORD}]` : member,
      offset: offset + low,
      size,
    }));
    const comment = withoutSplices(commentLines(about, Number.POSITIVE_INFINITY)[0]);
    return { name, member, width, dimension: dimensionOf(width), meaning: comment, words };
  });
}

const indented = (statements: readonly string[]): string[] => statements.flatMap((text) => wrapped(text, "  "));

/** The statements of one clock, in paragraphs: the inputs, the logic, the results, and the next state. */
function clockOf(program: Program, code: CWords, inputs: readonly CPort[], outputs: readonly CPort[]): string[] {
  const signals = new Map(
    [...program.module.inputs, ...program.module.outputs].map((port) => [port.name, port.signal]),
  );
  const reads = inputs.flatMap(({ name, width, words }) => {
    const signal = signals.get(name);
    if (!signal || !program.isRead(signal)) return [];
    const values = words.map(({ path, size }) => code.cut({ text: `in->${path}` }, size));
    return code.declaration(program.nameOf(signal) as string, width, values);
  });
  const logic = program.statements.flatMap(({ signal, heading }) => [
    ...(heading.length > 0 ? ["", ...heading.map((line) => withoutSplices(`  // ${line}`))] : []),
    ...indented(code.statements(() => code.define(signal))),
  ]);
  const results = code.statements(() =>
    outputs.flatMap(({ name, member }) => {
      const signal = signals.get(name);
      return signal ? code.assign(`out->${member}`, signal) : [];
    }),
  );
  const updates = code.statements(() => [
    ...program.registers.map(({ signal, enable, next }) => {
      const target = `next->${program.nameOf(signal)}`;
      const load = (source: string): string =>
        signal.width > WORD ? `memcpy(${target}, ${source}, sizeof ${target});` : `${target} = ${source};`;
      const assignment = "memory" in next ? load(code.read(next).text) : code.assign(target, next);
      return enable ? `if (${code.of(enable).text}) ${assignment}` : assignment;
    }),
    ...program.memories.map((memory) => {
      const { enable, address, data } = memory.write;
      return `if (${code.of(enable).text}) ${code.assign(code.read({ memory, address }).text, data)}`;
    }),
  ]);
  const lines = [...indented(reads), "", ...logic, "", ...indented(results), "", ...indented(updates)];
  return lines
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .replace(/^\n+|\n+$/g, "")
    .split("\n");
}

export function cFiles(core: Core, behaviour: Behaviour): TextFile[] {
  const { name } = core;
  const { handshake, mostResults } = behaviour;
  const program = new Program(behaviour.module, WORD);
  const code = new CWords(program);
  const [inputs, outputs] = [cPorts(behaviour.inputs), cPorts(behaviour.outputs)];
  const body = clockOf(program, code, inputs, outputs);
  const control = program.module.outputs.map((port) => [
    port.name,
    handshake && port.signal.width === 1 && code.of(port.signal).text,
  ]);
  const valid = program.module.inputs[0]?.signal;
  const registers = program.registers.map(({ signal, reset }) => ({
    name: program.nameOf(signal),
    dimension: dimensionOf(signal.width),
    resets: eachWord(signal.width, (low, size) => ({
      index: signal.width > WORD ? `[${low / WORD}]` : "",
      value: initialiserOf(BigInt.asUintN(size, reset >> BigInt(low)), size),
    })).filter(({ value }) => value !== "0u"),
  }));
  const tables = [...code.tables.values()].map(({ name: table, width, words }) => ({
    head: `${table}[${words.length}]${dimensionOf(width)}`,
    lines: wrapped(words.map((word) => initialiserOf(word, width)).join(", "), "  ").map((line) => `  ${line.trim()}`),
  }));
  const uses = Object.fromEntries([...code.helpers].map((helper) => [helper, true]));
  const packed = (ports: readonly CPort[]): object[] =>
    ports.toReversed().map((port) => ({ ...port, top: port.width - 1 }));
  const view = {
    name,
    capitals: name.toUpperCase(),
    inputs,
    outputs,
    inputBits: total(inputs.map(({ width }) => width)),
    outputBits: total(outputs.map(({ width }) => width)),
    packedInputs: packed(inputs),
    packedOutputs: packed(outputs),
    timescale: core.common.timescale,
    mostResults,
    registers,
    readsInputs: body.some((line) => /\bin->/.test(line) && !line.includes("//")),
    readsRegisters: handshake || body.some((line) => /\bnow\./.test(line) && !line.includes("//")),
    memories: program.memories.map((memory) => ({
      ...memory,
      dimension: dimensionOf(memory.width),
      isWritten: code.of(memory.write.enable).text,
    })),
    handshake: handshake && {
      ...handshake,
      ...Object.fromEntries(control),
      valid: program.nameOf(valid),
      ignoresValid: !program.isRead(valid),
    },
    tables,
    uses: { ...uses, word_at: uses.add_word || uses.add_product || uses.shift_left || uses.shift_right },
    body,
  };
  const file = (ending: string, template: string, about: string): TextFile => ({
    name: name + ending,
    text: `${withoutSplices(headComment(core, [about], "//"))}\n${templates[template](view)}`,
  });
  return [
    file(".h", "model-h", `A bit-exact model of ${name}: ${core.contract.description}`),
    file(".c", "model-c", `The model of ${name}; see ${name}.h. Each value is kept masked to its width.`),
    file("_dpi.c", "model-dpi", `The model of ${name} behind DPI-C; see ${name}_pkg.sv.`),
    file(
      "_pkg.sv",
      "model-package",
      `The model of ${name}, for a scoreboard. Compile it with ${name}_dpi.c and ${name}.c.`,
    ),
  ];
}
