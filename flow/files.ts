// Writes our files: whole or not at all, and never over someone else's.
import {
  chmodSync,
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { GENERATED_MARK } from "../emit/version.js";
import { reasonOf } from "../tools/system-error.js";
import { quoted, UsageError } from "../unit/usage-error.js";

/** A CSV file has the mark in its first row of data. */
const MARK_WITHIN = { csv: 4096, other: 160 };
const OWNER_MAY_WRITE = 0o200;

export interface PlacedFile {
  path: string;
  text: string;
}

/** Line endings do not count, since git may have changed them. */
export function isCurrent({ path, text }: PlacedFile): boolean {
  return existsSync(path) && statSync(path).isFile() && readFileSync(path, "utf8").replaceAll("\r\n", "\n") === text;
}

export function isOurs(path: string): boolean {
  if (!statSync(path).isFile()) return false;
  // A file list has no room for the mark, but ours names only its own core's files.
  const [, listed] = /^(\w+)\.f$/.exec(basename(path)) ?? [];
  if (listed) return new RegExp(`^(${listed}(__\\w+)?\\.v\\r?\\n)+$`).test(readFileSync(path, "utf8"));
  const head = Buffer.alloc(MARK_WITHIN[/\.csv$/i.test(path) ? "csv" : "other"]);
  const file = openSync(path, "r");
  try {
    readSync(file, head);
  } finally {
    closeSync(file);
  }
  return head.includes(GENERATED_MARK);
}

/** `text` is what will be written, if that is known: a read-only file that has it already is no obstacle. */
export function checkWritable(flag: string, path: string, force = false, text?: string): void {
  if (!existsSync(path)) return;
  if (!statSync(path).isFile())
    throw new UsageError(`${flag}: ${quoted(path)} is not a regular file; choose another path.`);
  if (!force && !isOurs(path)) {
    throw new UsageError(
      `${flag}: ${quoted(path)} was not written by digitloom; pass --force to overwrite it, or choose another place.`,
    );
  }
  if (!force && (statSync(path).mode & OWNER_MAY_WRITE) === 0 && !(text !== undefined && isCurrent({ path, text })))
    throw new UsageError(`${flag}: ${quoted(path)} is read-only; pass --force to replace it.`);
}

/** Writes every file beside its place first, and moves them there only when all are whole. Equal files are left alone. */
export function writeFiles(flag: string, files: readonly PlacedFile[], force = false): void {
  const drafts: { draft: string; target: string }[] = [];
  let current = "";
  try {
    for (const { path, text } of files) checkWritable(flag, path, force, text);
    for (const { path, text } of files) {
      current = path;
      if (isCurrent({ path, text })) continue;
      mkdirSync(dirname(path), { recursive: true });
      const target = existsSync(path) ? realpathSync(path) : path;
      const draft = join(dirname(target), `.digitloom-${process.pid}-${drafts.length}.tmp`);
      drafts.push({ draft, target });
      writeFileSync(draft, text);
      if (existsSync(target)) chmodSync(draft, statSync(target).mode);
    }
    for (const { draft, target } of drafts) renameSync(draft, target);
  } catch (error) {
    for (const { draft } of drafts) if (existsSync(draft)) rmSync(draft);
    throw error instanceof UsageError
      ? error
      : new UsageError(`${flag}: cannot write ${quoted(current)}: ${reasonOf(error)}.`);
  }
}
