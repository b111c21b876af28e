// Puts a generated core's files into a folder.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { checkWritable, keepCopyIfUnchecked, originOf, type PlacedFile, writeFiles } from "./files.js";
import type { GeneratedCore } from "./generate.js";

/** After the core's name. */
const OPTIONAL_FILE = /^__|^(\.py|\.h|(_dpi)?\.c|_(pkg|assertions)\.sv)$/;

export interface Placement {
  module: string;
  files: PlacedFile[];
  /** Of an earlier core of this name: inner modules, which would be compiled with the new ones, and stale models and assertions. */
  leftOver: string[];
}

function filesOfEarlierCore(manifestPath: string): string[] {
  try {
    const { files } = JSON.parse(readFileSync(manifestPath, "utf8")) as { files: unknown[] };
    return files.filter((name) => typeof name === "string" && name === basename(name)) as string[];
  } catch {
    return [];
  }
}

export function placeCore({ manifest, files }: GeneratedCore, folder: string): Placement {
  const { module } = manifest;
  const leftOver = filesOfEarlierCore(join(folder, `${module}.json`))
    .filter(
      (name) =>
        name.startsWith(module) && OPTIONAL_FILE.test(name.slice(module.length)) && !manifest.files.includes(name),
    )
    .map((name) => join(folder, name))
    .filter((path) => existsSync(path) && originOf(path) !== "foreign");
  return { module, files: files.map(({ name, text }) => ({ path: join(folder, name), text })), leftOver };
}

export function writePlacements(placements: readonly Omit<Placement, "module">[], force: boolean): void {
  const leftOver = placements.flatMap((placement) => placement.leftOver);
  for (const path of leftOver) checkWritable("--out", path, force);
  writeFiles(
    "--out",
    placements.flatMap(({ files }) => files),
    force,
  );
  for (const path of leftOver) {
    if (!force) keepCopyIfUnchecked(path);
    rmSync(path);
  }
}

/** Writes a core's files into `folder`, whole or not at all, and returns their paths. Unchanged files are not touched. */
export function writeCore(core: GeneratedCore, folder: string, { force = false } = {}): string[] {
  const placement = placeCore(core, folder);
  writePlacements([placement], force);
  return placement.files.map(({ path }) => path);
}
