// Brings a project's files up to date, or says which are not.

import { resolve } from "node:path";
import { headerText } from "../emit/header.js";
import type { Manifest } from "../emit/manifest.js";
import { groupBy } from "../math/lists.js";
import { quoted, UsageError } from "../unit/usage-error.js";
import { type Placement, placeCore, writePlacements } from "./core-files.js";
import { independentModel } from "./coverage.js";
import { checkWritable, isCurrent, type PlacedFile } from "./files.js";
import { generateCore, generateCoveredCore } from "./generate.js";
import type { Project } from "./project.js";
import { coreFor } from "./request.js";

export interface BuiltFiles {
  paths: string[];
  /** Those that were missing, different, or left over from other options. */
  stale: string[];
}

export interface BuiltProject {
  cores: (BuiltFiles & Pick<Manifest, "module" | "warnings">)[];
  header?: BuiltFiles;
}

function stateOf(files: readonly PlacedFile[], leftOver: readonly string[] = []): BuiltFiles {
  return {
    paths: files.map(({ path }) => path),
    stale: [...files.filter((file) => !isCurrent(file)).map(({ path }) => path), ...leftOver],
  };
}

function refuseClashes(placements: readonly Placement[]): void {
  const files = placements.flatMap(({ module, files }) => files.map(({ path }) => ({ module, path })));
  // Some file systems do not tell the cases apart.
  const [one, other] =
    [...groupBy(files, ({ path }) => resolve(path).toLowerCase()).values()].find((group) => group.length > 1) ?? [];
  if (one)
    throw new UsageError(
      `the cores ${one.module} and ${other.module} would both write ${quoted(one.path)}; rename one of them.`,
    );
}

/** With `check`, nothing is written. Otherwise every file is written, or none. */
export async function buildProject(
  { cores, header }: Project,
  { check = false, force = false } = {},
): Promise<BuiltProject> {
  const placements: Placement[] = [];
  const manifests: Manifest[] = [];
  for (const { request, folder, coverage, blaming, ...settings } of cores) {
    const core = blaming(() => coreFor(request));
    if (coverage) blaming(() => independentModel(core));
    const generated = await (coverage ? generateCoveredCore : generateCore)(core, settings);
    placements.push(placeCore(generated, folder));
    manifests.push(generated.manifest);
  }
  refuseClashes(placements);
  const headers = header === undefined ? [] : [{ path: header, text: headerText(manifests) }];
  const built = {
    cores: placements.map(({ module, files, leftOver }, index) => ({
      module,
      warnings: manifests[index].warnings,
      ...stateOf(files, leftOver),
    })),
    ...(header !== undefined && { header: stateOf(headers) }),
  };
  if (check) return built;
  for (const { path, text } of headers) checkWritable("--header", path, force, text);
  writePlacements([...placements, { files: headers, leftOver: [] }], force);
  return built;
}
