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
import { quoted, UsageError } from "../generators/usage-error.js";
import type { GeneratedCore } from "./generate.js";

const MARK_WITHIN = 160;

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

function isOurs(path: string): boolean {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  const head = Buffer.alloc(MARK_WITHIN);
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
export function writeFiles(flag: string, files: readonly { path: string; text: string }[], force = false): void {
  const drafts: { draft: string; target: string }[] = [];
  let current = "";
  try {
    for (const { path } of files) checkWritable(flag, path, force);
    for (const { path, text } of files) {
      current = path;
      if (existsSync(path) && readFileSync(path, "utf8") === text) continue;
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

function filesOfEarlierCore(manifestPath: string): string[] {
  try {
    const { files } = JSON.parse(readFileSync(manifestPath, "utf8")) as { files: unknown[] };
    return files.filter((name) => typeof name === "string" && name === basename(name)) as string[];
  } catch {
    return [];
  }
}

/**
 * Writes a core into `folder` and returns the paths. Inner modules' files that an earlier core of this name left there
 * are removed, since they would be compiled with the new ones.
 */
export function writeCore({ manifest, files }: GeneratedCore, folder: string, { force = false } = {}): string[] {
  const earlier = filesOfEarlierCore(join(folder, `${manifest.module}.json`));
  const placed = files.map(({ name, text }) => ({ path: join(folder, name), text }));
  writeFiles("--out", placed, force);
  for (const name of earlier) {
    const isStale = name.startsWith(`${manifest.module}__`) && !manifest.files.includes(name);
    if (isStale && isOurs(join(folder, name))) rmSync(join(folder, name));
  }
  return placed.map(({ path }) => path);
}
