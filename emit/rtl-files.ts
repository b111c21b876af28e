// The files that hold a core's Verilog.

import templates from "#templates";
import type { Core } from "../unit/core.js";
import { commandLine } from "../unit/identity.js";
import type { OptionValues } from "../unit/options.js";
import { timingTextOf } from "./manifest.js";
import { sealed } from "./seal.js";
import { commentLines } from "./text.js";
import { type VerilogModule, verilogModules } from "./verilog.js";
import { GENERATED_MARK, VERSION } from "./version.js";

const LONGEST_LINE_COMMENT = 4000;

export interface TextFile {
  name: string;
  text: string;
}

/** A Verilog file: the mark, a comment of some paragraphs, and modules. `flags` are those that remake it, beside the core's options. */
export function verilogFile(
  core: Core,
  paragraphs: readonly string[],
  modules: readonly string[],
  flags: OptionValues = {},
): string {
  const header = [
    `${GENERATED_MARK} ${VERSION}. This output may be used without restriction.`,
    "",
    ...paragraphs.flatMap((text) => commentLines(text)),
    "",
  ];
  // On one line however long, so that it can be pasted.
  const [line] = commentLines(
    commandLine("generate", core.unit, { ...core.essential, ...flags }),
    Number.POSITIVE_INFINITY,
  );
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

export function coreModules({ circuit, name, reset, common }: Core): VerilogModule[] {
  return verilogModules(circuit.module, { name, reset, keep: common.keep });
}

/** One file with every module or, if `split`, a file for each. The top module's file is first. */
export function rtlFiles(core: Core, split = false): TextFile[] {
  const modules = coreModules(core);
  if (!split)
    return [
      {
        name: `${core.name}.v`,
        text: verilogFile(
          core,
          describe(core),
          modules.map(({ text }) => text),
        ),
      },
    ];
  return modules.map(({ name, text }) => ({
    name: `${name}.v`,
    text: verilogFile(core, name === core.name ? describe(core) : [`${name}: a part of ${core.name}.`], [text]),
  }));
}
