// Reads users' files, and writes ours: whole or not at all, and never over someone else's.
import {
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
import { getSystemErrorMap } from "node:util";
import { GENERATED_MARK } from "../emit/version.js";
import { quoted, UsageError } from "../unit/usage-error.js";

/** A CSV file has the mark in its first row of data. */
const MARK_WITHIN = { csv: 4096, other: 160 };

function reasonOf(error: unknown): string {
  const { errno = 0, code, message } = error as NodeJS.ErrnoException;
  return code === "EEXIST" ? "a file is in the way" : (getSystemErrorMap().get(errno)?.[1] ?? message);
}

/** `flag` names the option that gave the path. UTF-16 and a byte-order mark are understood. */
export function readUserFile(flag: string, path: string): string {
  try {
    const bytes = readFileSync(path);
    const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)] ?? "utf-8";
    return new TextDecoder(encoding).decode(bytes);
  } catch (error) {
    throw new UsageError(`${flag}: cannot read ${quoted(path)}: ${reasonOf(error)}.`);
  }
}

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

export function checkWritable(flag: string, path: string, force = false): void {
  if (!existsSync(path)) return;
  if (!statSync(path).isFile())
    throw new UsageError(`${flag}: ${quoted(path)} is not a regular file; choose another path.`);
  if (!force && !isOurs(path)) {
    throw new UsageError(
      `${flag}: ${quoted(path)} was not written by digitloom; pass --force to overwrite it, or choose another place.`,
    );
  }
}

/** Writes every file beside its place first, and moves them there only when all are whole. Equal files are left alone. */
export function writeFiles(flag: string, files: readonly PlacedFile[], force = false): void {
  const drafts: { draft: string; target: string }[] = [];
  let current = "";
  try {
    for (const { path } of files) checkWritable(flag, path, force);
    for (const { path, text } of files) {
      current = path;
      if (isCurrent({ path, text })) continue;
      mkdirSync(dirname(path), { recursive: true });
      const target = existsSync(path) ? realpathSync(path) : path;
      const draft = join(dirname(target), `.digitloom-${process.pid}-${drafts.length}.tmp`);
      drafts.push({ draft, target });
      writeFileSync(draft, text);
    }
    for (const { draft, target } of drafts) renameSync(draft, target);
  } catch (error) {
    for (const { draft } of drafts) if (existsSync(draft)) rmSync(draft);
    throw error instanceof UsageError
      ? error
      : new UsageError(`${flag}: cannot write ${quoted(current)}: ${reasonOf(error)}.`);
  }
}
