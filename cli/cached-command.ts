// Compiling the bundled command takes a third of a short run, so the build stores V8's bytecode beside it.

import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";

// An import of these would load all their lazy parts, such as streams and Web Crypto.
const require = createRequire(import.meta.url);
const { createHash }: typeof import("node:crypto") = require("node:crypto");
const { existsSync, readFileSync, writeFileSync }: typeof import("node:fs") = require("node:fs");

export const BUNDLE = "command.js";
/** The bundle is one function of these. A script has no `require`, `import.meta` or `import()` of its own. */
export const BUNDLE_PARAMETERS = "require, commandUrl, importModule";

export interface CachedCommand {
  /** False if there is no cache for this text and this Node, or V8 refused it. The text is then compiled. */
  isCached: boolean;
  run(): Promise<void>;
  /** Stores the bytecode of all that has run so far. */
  storeCache(): void;
}

/** `launcherUrl` is that of a file in the bundle's folder. */
export function cachedCommand(launcherUrl: string): CachedCommand {
  const filename = fileURLToPath(new URL(BUNDLE, launcherUrl));
  const text = readFileSync(filename);
  // V8 compares only the lengths of texts, so it would run the old code of an edited bundle. A package may also move between machines.
  const key = createHash("sha256").update(text).update(`${process.version} ${process.platform} ${process.arch}`);
  const cache = `${filename}.${key.digest("hex").slice(0, 16)}.cache`;
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  const script = new Script(text.toString(), { filename, cachedData });
  return {
    isCached: script.cachedDataRejected === false,
    run: () => script.runInThisContext()(createRequire(launcherUrl), launcherUrl, (url: string) => import(url)),
    storeCache: () => writeFileSync(cache, script.createCachedData()),
  };
}
