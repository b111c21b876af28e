// The software models of a core.

import { behaviourOf } from "../../unit/behaviour.js";
import type { Core } from "../../unit/core.js";
import type { TextFile } from "../rtl-files.js";
import { sealed } from "../seal.js";
import { cFiles } from "./c.js";
import { checkModelName } from "./names.js";
import { pythonFile } from "./python.js";

export const MODEL_TITLES = { c: "C", python: "Python" };
export type ModelLanguage = keyof typeof MODEL_TITLES;

export function modelLanguages({ common }: Core): ModelLanguage[] {
  return (common.model?.split(",") ?? []) as ModelLanguage[];
}

export function modelFiles(core: Core): TextFile[] {
  return modelLanguages(core).flatMap((language) => {
    checkModelName(core.name, language);
    const files = language === "c" ? cFiles(core, behaviourOf(core)) : [pythonFile(core, behaviourOf(core))];
    return files.map(({ name, text }) => ({ name, text: sealed(text) }));
  });
}
