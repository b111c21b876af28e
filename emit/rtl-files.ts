// The files that hold a core's RTL.

import templates from "#templates";
import type { Core } from "../unit/core.js";
import { commandLine } from "../unit/identity.js";
import type { Language, OptionValues } from "../unit/options.js";
import { withAxisTop } from "./axis.js";
import { timingTextOf } from "./manifest.js";
import { rtlModules } from "./rtl/index.js";
import type { RtlModule } from "./rtl/tree.js";
import { sealed } from "./seal.js";
import { commentLines } from "./text.js";
import { verilogOf } from "./verilog.js";
import { GENERATED_MARK, VERSION } from "./version.js";
import { vhdlOf } from "./vhdl/entity.js";

const LONGEST_LINE_COMMENT = 4000;

export interface TextFile {
  name: string;
  text: string;
}

function headerOf(paragraphs: readonly string[]): string[] {
  return [
    `${GENERATED_MARK} ${VERSION}. This output may be used without restriction.`,
    "",
    ...paragraphs.flatMap((text) => commentLines(text)),
    "",
  ];
}

/** On one line however long, so that it can be pasted. */
function remakingCommand({ unit, essential }: Core, flags: OptionValues): string {
  return commentLines(commandLine("generate", unit, { ...essential, ...flags }), Number.POSITIVE_INFINITY)[0];
}

/** What a file of any language opens with, in comments that start with `mark`. */
export function headComment(core: Core, paragraphs: readonly string[], mark: string, flags: OptionValues = {}): string {
  const lines = [...headerOf(paragraphs), `Remake with: ${remakingCommand(core, flags)}`];
  return lines.map((line) => `${`${mark} ${line}`.trimEnd()}\n`).join("");
}

export function vhdlFile(
  core: Core,
  paragraphs: readonly string[],
  entities: readonly string[],
  flags: OptionValues = {},
): string {
  return sealed([headComment(core, paragraphs, "--", flags), ...entities].join("\n"));
}

/** A Verilog file: the mark, a comment of some paragraphs, and modules. `flags` are those that remake it, beside the core's options. */
export function verilogFile(
  core: Core,
  paragraphs: readonly string[],
  modules: readonly string[],
  flags: OptionValues = {},
): string {
  const [header, line] = [headerOf(paragraphs), remakingCommand(core, flags)];
  // Icarus gives up on a line comment of 16 KB, but not inside a block comment. A star is always within the shell's
  // quotes, where an empty pair parts it from a slash.
  const isLong = line.length > LONGEST_LINE_COMMENT;
  const command = isLong ? line.replace(/\*(?=\/)|\/(?=\*)/g, "$&''") : line;
  return sealed(templates.file({ header, command, isLong, timescale: core.common.timescale, modules }));
}

function describe(core: Core): string[] {
  const { protocol } = core.circuit;
  return [
    `${core.name}: ${core.contract.description}`,
    `Timing (${protocol.kind}): ${timingTextOf(core)}.`,
    ...(protocol.kind === "custom" ? [`Protocol: ${protocol.description}`] : []),
    ...(core.design.papers ?? []).map(({ authors, title }) => `After ${authors}, "${title}".`),
  ];
}

/** The top module first. */
export function coreModules(core: Core): RtlModule[] {
  const { circuit, name, reset, common } = core;
  const modules = rtlModules(circuit.module, { name, reset, keep: common.keep });
  return common.interface === "axis" ? withAxisTop(core, modules) : modules;
}

export const ENDINGS = { verilog: "v", vhdl: "vhd" };

/** The modules' texts, given the top one first. VHDL wants an entity before its first use, so there it comes last. */
export function spelt(modules: readonly RtlModule[], language: Language): string[] {
  return language === "vhdl" ? modules.toReversed().map(vhdlOf) : modules.map(verilogOf);
}

/** One file with every module or, if `split`, a file for each, in the order of `spelt`. */
export function rtlFiles(core: Core, split = false, language: Language = "verilog"): TextFile[] {
  const modules = coreModules(core);
  const fileOf = (group: readonly RtlModule[]): TextFile => {
    const [{ name }] = group;
    const about = name === core.name ? describe(core) : [`${name}: a part of ${core.name}.`];
    const text = (language === "vhdl" ? vhdlFile : verilogFile)(core, about, spelt(group, language));
    return { name: `${name}.${ENDINGS[language]}`, text };
  };
  if (!split) return [fileOf(modules)];
  return (language === "vhdl" ? modules.toReversed() : modules).map((module) => fileOf([module]));
}
