// Stands in for the files of flow/ that touch the disk. The user's "files" are texts that the page has handed over.

import type * as files from "../../flow/files.js";
import type * as userFiles from "../../flow/user-files.js";
import { quoted, UsageError } from "../../unit/usage-error.js";

let held = new Map<string, string>();

export function holdFiles(texts: Readonly<Record<string, string>>): void {
  held = new Map(Object.entries(texts));
}

export const readUserFile: typeof userFiles.readUserFile = (flag, path) => {
  const text = held.get(path);
  if (text !== undefined) return text;
  throw new UsageError(`${flag}: a page cannot read ${quoted(path)}; paste what it holds.`);
};

export const userLines: typeof userFiles.userLines = (flag, path) => () => readUserFile(flag, path).split(/\r\n?|\n/);
export const checkUserFile: typeof userFiles.checkUserFile = (flag, path) => void readUserFile(flag, path);
export const findUserFile: typeof userFiles.findUserFile = () => undefined;

export const checkWritable: typeof files.checkWritable = (flag) => {
  throw new UsageError(`${flag}: a page cannot write files.`);
};
export const writeFiles: typeof files.writeFiles = (flag) => checkWritable(flag, "");
