// Brings a project's files up to date, or says which are not.

import { resolve } from "node:path";
import { groupBy } from "../math/lists.js";
import { quoted, UsageError } from "../unit/usage-error.js";
import { type Placement, placeCore, writePlacements } from "./core-files.js";
import { independentModel } from "./coverage.js";
import { isCurrent } from "./files.js";
import { generateCore, generateCoveredCore } from "./generate.js";
import type { ProjectCore } from "./project.js";
import { coreFor } from "./request.js";

export interface BuiltCore {
  module: string;
  paths: string[];
  /** Those that were missing, different, or left over from other options. */
  stale: string[];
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
  cores: readonly ProjectCore[],
  { check = false, force = false } = {},
): Promise<BuiltCore[]> {
  const placements: Placement[] = [];
  for (const { request, folder, coverage, blaming, ...settings } of cores) {
    const core = blaming(() => coreFor(request));
    if (coverage) blaming(() => independentModel(core));
    placements.push(placeCore(await (coverage ? generateCoveredCore : generateCore)(core, settings), folder));
  }
  refuseClashes(placements);
  const built = placements.map(({ module, files, leftOver }) => ({
    module,
    paths: files.map(({ path }) => path),
    stale: [...files.filter((file) => !isCurrent(file)).map(({ path }) => path), ...leftOver],
  }));
  if (!check) writePlacements(placements, force);
  return built;
}
