// A project's Verilog as it lies on disk, which is what goes into the user's flow.

import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";

/** The top module's file first. None if the core has not been built. */
export function builtRtl(module: string, folder: string, split = false): string[] {
  const isPart = (name: string): boolean => name.startsWith(`${module}__`) && name.endsWith(".v");
  const parts = split && existsSync(folder) ? readdirSync(folder).filter(isPart).sort() : [];
  return [`${module}.v`, ...parts].map((name) => join(folder, name)).filter((path) => existsSync(path));
}
