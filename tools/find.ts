// Finds the programs that digitloom runs.
import { accessSync, constants, statSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";

export type ToolName =
  "iverilog" | "vvp" | "verilator" | "yosys" | "nextpnr-ice40" | "nextpnr-ecp5" | "ghdl" | "cc" | "python3";

/** A program that is needed and not installed. The message says how to get it. */
export class MissingToolError extends Error {
  override readonly name = "MissingToolError";
}

const PACKAGES: Record<ToolName, { apt: string; brew: string }> = {
  iverilog: { apt: "iverilog", brew: "icarus-verilog" },
  vvp: { apt: "iverilog", brew: "icarus-verilog" },
  verilator: { apt: "verilator", brew: "verilator" },
  yosys: { apt: "yosys", brew: "yosys" },
  "nextpnr-ecp5": { apt: "nextpnr-ecp5", brew: "nextpnr-ecp5" },
  "nextpnr-ice40": { apt: "nextpnr-ice40", brew: "nextpnr-ice40" },
  ghdl: { apt: "ghdl", brew: "ghdl" },
  cc: { apt: "gcc", brew: "gcc" },
  python3: { apt: "python3", brew: "python" },
};

function settingFor(tool: ToolName): string {
  return `DIGITLOOM_${tool.toUpperCase().replace("-", "_")}`;
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** On Windows, `verilator` is a Perl script, which cannot be started without a shell; the program behind it can. */
export function fileNamesOf(name: string, platform: string = process.platform): string[] {
  if (platform !== "win32" || /\.exe$/i.test(name)) return [name];
  return [`${name}.exe`, ...(/verilator$/.test(name) ? [`${name}_bin.exe`] : [])];
}

function search(name: string, folders: readonly string[]): string | undefined {
  return folders.flatMap((folder) => fileNamesOf(name).map((file) => resolve(join(folder, file)))).find(isProgram);
}

/** The program that a setting names, else the one on PATH. */
export function findTool(tool: ToolName): string | undefined {
  const path = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const setting = process.env[settingFor(tool)];
  if (!setting) {
    // The compiler and its runtime must be of one version.
    const compiler = tool === "vvp" ? findTool("iverilog") : undefined;
    return search(tool, compiler ? [dirname(compiler), ...path] : path);
  }
  const found = fileNamesOf(resolve(setting)).find(isProgram) ?? search(setting, path);
  if (found) return found;
  throw new MissingToolError(
    `${settingFor(tool)} is ${JSON.stringify(setting)}, which is no program. Correct or unset it.`,
  );
}

export function requireTool(tool: ToolName): string {
  const found = findTool(tool);
  if (found) return found;
  const { apt, brew } = PACKAGES[tool];
  throw new MissingToolError(
    `${tool} is not on PATH. Install it (apt install ${apt}, or brew install ${brew}), or set ${settingFor(tool)} to its path.`,
  );
}
