// Reads users' files: plain or gzipped, in UTF-8 or UTF-16.

import { accessSync, closeSync, constants, existsSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { gunzipSync } from "node:zlib";
import { reasonOf } from "../tools/system-error.js";
import { quoted, UsageError } from "../unit/usage-error.js";

const CHUNK_BYTES = 1 << 16;

function reading<T>(flag: string, path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    const isBrokenArchive = (error as NodeJS.ErrnoException).code?.startsWith("Z_");
    const reason = isBrokenArchive ? "its gzip data is damaged or truncated" : reasonOf(error);
    throw new UsageError(`${flag}: cannot read ${quoted(path)}: ${reason}.`);
  }
}

const isGzipped = (bytes: Buffer): boolean => bytes.toString("hex", 0, 2) === "1f8b";

function wholeFile(path: string): Buffer {
  const bytes = readFileSync(path);
  return isGzipped(bytes) ? gunzipSync(bytes) : bytes;
}

function decoderFor(start: Buffer): InstanceType<typeof TextDecoder> {
  return new TextDecoder({ fffe: "utf-16le", feff: "utf-16be" }[start.toString("hex", 0, 2)] ?? "utf-8");
}

/** Refuses a file that cannot be read, without opening it: a pipe gives its data only once. */
export function checkUserFile(flag: string, path: string): void {
  reading(flag, path, () => accessSync(path, constants.R_OK));
}

/** `flag` names the option that gave the path. */
export function readUserFile(flag: string, path: string): string {
  return reading(flag, path, () => {
    const bytes = wholeFile(path);
    return decoderFor(bytes).decode(bytes);
  });
}

function* chunksOfFile(path: string): Generator<Buffer> {
  const file = openSync(path, "r");
  try {
    const chunk = Buffer.alloc(CHUNK_BYTES);
    for (let size = readSync(file, chunk); size > 0; size = readSync(file, chunk)) yield chunk.subarray(0, size);
  } finally {
    closeSync(file);
  }
}

function* chunksOfBuffer(bytes: Buffer): Generator<Buffer> {
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) yield bytes.subarray(start, start + CHUNK_BYTES);
}

function* linesInChunks(chunks: Iterable<Buffer>): Generator<string> {
  let decoder: ReturnType<typeof decoderFor> | undefined;
  let rest = "";
  for (const chunk of chunks) {
    decoder ??= decoderFor(chunk);
    // A carriage return at a chunk's end may be the first half of a line ending.
    const lines = (rest + decoder.decode(chunk, { stream: true })).split(/\r\n|\n|\r(?!$)/);
    rest = lines.pop() ?? "";
    yield* lines;
  }
  yield rest.replace(/\r$/, "");
}

/** A way to go through a file's lines, as often as needed. Only a pipe or an archive is held in memory. */
export function userLines(flag: string, path: string): () => Iterable<string> {
  const held = reading(flag, path, () => {
    if (!statSync(path).isFile()) return wholeFile(path);
    const [start] = chunksOfFile(path);
    return start && isGzipped(start) ? wholeFile(path) : undefined;
  });
  return () => linesInChunks(held ? chunksOfBuffer(held) : chunksOfFile(path));
}

/** The full path of a file that `referrer` names: beside it, else in the working folder. */
export function findUserFile(name: string, referrer: string): string | undefined {
  return [resolve(dirname(referrer), name), resolve(name)].find((candidate) => existsSync(candidate));
}
