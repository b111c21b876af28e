// Options whose text may be long, and so may come from a file.

import { isAbsolute, join } from "node:path";
import { isLongText } from "../unit/options.js";
import type { AnyUnit } from "../unit/unit.js";
import { flagOf } from "../unit/usage-error.js";
import { readUserFile } from "./user-files.js";

/** `@path` gives that file's text, for an option that allows it. The path is relative to `folder`. */
export function textOrFile(unit: AnyUnit, key: string, text: string, folder = "."): string {
  if (!isLongText(unit.options[key]) || !text.startsWith("@")) return text;
  const path = text.slice(1);
  return readUserFile(flagOf(key), isAbsolute(path) ? path : join(folder, path));
}
