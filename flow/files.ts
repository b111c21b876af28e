// Writes our files: whole or not at all, and never over someone else's work.
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { isIntact, sealed } from "../emit/seal.js";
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

/** Line endings and a byte-order mark do not count, since git or an editor may have changed them. */
function textAt(path: string): string {
  return new TextDecoder().decode(readFileSync(path)).replaceAll("\r\n", "\n");
}

export function isCurrent({ path, text }: PlacedFile): boolean {
  return existsSync(path) && statSync(path).isFile() && textAt(path) === sealed(text);
}

/** A file of ours from before there were checksums is `unchecked`. */
export function originOf(path: string): "intact" | "edited" | "unchecked" | "foreign" {
  if (!statSync(path).isFile()) return "foreign";
  const text = textAt(path);
  // A file list has no room for the mark, but ours names only its own core's files.
  const [, listed] = /^(\w+)\.f$/.exec(basename(path)) ?? [];
  if (listed) return new RegExp(`^(${listed}(__\\w+)?\\.(v|vhd)\\n)+$`).test(text) ? "intact" : "foreign";
  const intact = isIntact(text);
  if (intact !== undefined) return intact ? "intact" : "edited";
  return text.slice(0, MARK_WITHIN[/\.csv$/i.test(path) ? "csv" : "other"]).includes(GENERATED_MARK)
    ? "unchecked"
    : "foreign";
}

/** Before a file is replaced or removed that may hold edits. */
export function keepCopyIfUnchecked(path: string): void {
  if (originOf(path) !== "unchecked") return;
  let copy = `${path}.bak`;
  for (let count = 2; existsSync(copy); count++) copy = `${path}.bak${count}`;
  copyFileSync(path, copy);
  console.warn(
    `digitloom: ${quoted(path)} has no checksum to tell whether it was edited, so it is kept as ${quoted(copy)}.`,
  );
}

/** `text` is what will be written, if that is known: a read-only file that has it already is no obstacle. */
export function checkWritable(flag: string, path: string, force = false, text?: string): void {
  if (!existsSync(path)) return;
  if (!statSync(path).isFile())
    throw new UsageError(`${flag}: ${quoted(path)} is not a regular file; choose another path.`);
  if (force || (text !== undefined && isCurrent({ path, text }))) return;
  const origin = originOf(path);
  if (origin === "foreign" || origin === "edited") {
    const cause = origin === "edited" ? "has been edited since digitloom wrote it" : "was not written by digitloom";
    throw new UsageError(`${flag}: ${quoted(path)} ${cause}; pass --force to overwrite it, or choose another place.`);
  }
  if ((statSync(path).mode & OWNER_MAY_WRITE) === 0)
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
      writeFileSync(draft, sealed(text));
      if (existsSync(target)) chmodSync(draft, statSync(target).mode);
    }
    for (const { target } of drafts) if (!force && existsSync(target)) keepCopyIfUnchecked(target);
    for (const { draft, target } of drafts) renameSync(draft, target);
  } catch (error) {
    for (const { draft } of drafts) if (existsSync(draft)) rmSync(draft);
    throw error instanceof UsageError
      ? error
      : new UsageError(`${flag}: cannot write ${quoted(current)}: ${reasonOf(error)}.`);
  }
}
