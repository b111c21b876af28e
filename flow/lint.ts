import { entityName } from "../emit/vhdl/names.js";
import { requireTool } from "../tools/find.js";
import { complaintsIn, inWorkspace } from "../tools/process.js";
import { requireVersion } from "../tools/versions.js";

export function requireLinters(): { iverilog: string; verilator: string } {
  return { iverilog: requireVersion("iverilog"), verilator: requireTool("verilator") };
}

/** What Icarus and Verilator, with every warning on, say about the sources. Clean RTL gives nothing. */
export function lint(top: string, sources: readonly string[], seconds?: number): Promise<string[]> {
  const { iverilog, verilator } = requireLinters();
  return inWorkspace(seconds, async (workspace) => {
    const files = sources.map((_, index) => `design${index}.v`);
    for (const [index, file] of files.entries()) workspace.write(file, sources[index]);
    const outcomes = {
      iverilog: await workspace.attempt(iverilog, ["-g2005", "-Wall", "-tnull", "-s", top, ...files]),
      verilator: await workspace.attempt(verilator, [
        "--lint-only",
        "-Wall",
        "-Wno-DECLFILENAME",
        "--top-module",
        top,
        ...files,
      ]),
    };
    return Object.entries(outcomes)
      .filter(([, { status, output }]) => status !== 0 || /^%Warning|^(?!perl|\S*sh:).*warning:/im.test(output))
      .map(([tool, { output }]) => `${tool}: ${complaintsIn(output)}`);
  });
}

/** What GHDL says when it synthesises the sources, but for the attributes that it does not pass on. */
export function lintVhdl(top: string, sources: readonly string[], seconds?: number): Promise<string[]> {
  const ghdl = requireTool("ghdl");
  return inWorkspace(seconds, async (workspace) => {
    const files = sources.map((_, index) => `design${index}.vhd`);
    for (const [index, file] of files.entries()) workspace.write(file, sources[index]);
    const args = ["--synth", "--std=08", "--out=none", "-fno-caret-diagnostics", ...files, "-e", entityName(top)];
    const { status, output } = await workspace.attempt(ghdl, args);
    const said = output.replace(/^.*(:note:|attribute ").*\n/gm, "");
    return status !== 0 || /warning:/.test(said) ? [`ghdl: ${complaintsIn(said)}`] : [];
  });
}
