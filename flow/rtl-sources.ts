// The RTL that a command works on: the user's own files, or the generated RTL.

import { rtlFiles } from "../emit/rtl-files.js";
import type { Core } from "../unit/core.js";
import type { Language } from "../unit/options.js";
import { quoted, refuseOption } from "../unit/usage-error.js";
import { findUserFile, readUserFile } from "./user-files.js";

const COMMENT_OR_INCLUDE = /\/\/.*|\/\*[\s\S]*?\*\/|`include\s+"([^"\n]+)"/g;

/**
 * The tools run in a folder of their own, so included files are put in here: from beside the file that names them, else
 * from the working folder. One that is not found is left to the tool, since an `ifdef may leave it out.
 */
function withIncludes(path: string, open: readonly string[] = []): string {
  return readUserFile("--rtl", path).replace(COMMENT_OR_INCLUDE, (whole, name?: string) => {
    const found = name && findUserFile(name, path);
    if (!found) return whole;
    return open.includes(found) ? "" : `${withIncludes(found, [...open, found])}\n`;
  });
}

const isVhdlPath = (path: string): boolean => /\.vhdl?$/i.test(path);

/** The texts of the user's files, which must define the core's top module, or else the generated RTL. */
export function rtlSources(core: Core, paths: readonly string[] = [], language: Language = "verilog"): string[] {
  if (paths.length === 0) return rtlFiles(core, false, language).map((file) => file.text);
  const stray = paths.find((path) => isVhdlPath(path) !== (language === "vhdl"));
  if (stray && language === "vhdl") refuseOption("rtl", `GHDL takes VHDL files (.vhd), and ${quoted(stray)} is none.`);
  if (stray)
    refuseOption(
      "rtl",
      `${quoted(stray)} is VHDL, which only verify, check and run take, in GHDL; add --language vhdl there.`,
    );
  if (language === "vhdl") return paths.map((path) => readUserFile("--rtl", path));
  const sources = paths.map((path) => withIncludes(path));
  const code = sources.join("\n").replace(/\/\/.*|\/\*[\s\S]*?\*\//g, " ");
  const modules = [...code.matchAll(/\bmodule\s+\\?([\w$]+)/g)].map(([, name]) => name);
  if (modules.includes(core.name)) return sources;
  const found =
    modules.length > 0
      ? `it has ${modules.slice(0, 3).join(", ")}. Give the top module with --name`
      : "it has no module at all";
  return refuseOption("rtl", `there is no module ${core.name} in ${quoted(paths[0])}; ${found}.`);
}
