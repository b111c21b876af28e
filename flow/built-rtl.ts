// A project's RTL as it lies on disk, which is what goes into the user's flow.

import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { ENDINGS } from "../emit/rtl-files.js";
import type { Language } from "../unit/options.js";

/** The top module's file first. None if the core has not been built. */
export function builtRtl(module: string, folder: string, split = false, language: Language = "verilog"): string[] {
  const ending = `.${ENDINGS[language]}`;
  const isPart = (name: string): boolean => name.startsWith(`${module}__`) && name.endsWith(ending);
  const parts = split && existsSync(folder) ? readdirSync(folder).filter(isPart).sort() : [];
  return [module + ending, ...parts].map((name) => join(folder, name)).filter((path) => existsSync(path));
}
