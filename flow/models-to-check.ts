// The software models that are run against the RTL: those that lie beside the user's RTL, or else the generated ones.

import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { modelFiles, modelLanguages } from "../emit/models/index.js";
import { type Models, modelCheck } from "../sim/software-models.js";
import type { Harness } from "../testbench/harness.js";
import { readUserFile } from "./user-files.js";

export function modelsToCheck(harness: Harness, [rtl]: readonly string[], seconds?: number): Models | undefined {
  const languages = modelLanguages(harness.core);
  if (languages.length === 0) return undefined;
  const files = modelFiles(harness.core).map((file) => {
    const path = rtl && join(dirname(rtl), file.name);
    return path && existsSync(path) ? { ...file, text: readUserFile("--model", path) } : file;
  });
  return { languages, compile: () => modelCheck(harness, languages, files, seconds) };
}
