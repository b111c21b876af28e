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
