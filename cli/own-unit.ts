// A user's unit, from a module whose default export it is.

import { existsSync } from "node:fs";
import * as modules from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import * as blocks from "../blocks/index.js";
import * as library from "../index.js";
import type { AnyUnit } from "../unit/unit.js";
import { quoted, refuseOption } from "../unit/usage-error.js";

/** `import()`, as the launcher passes it to the bundle. */
declare const importModule: (url: string) => Promise<Record<string, unknown>>;

const LIBRARY_KEY = "digitloom.library";
const ENTRY_POINTS = [
  { name: "digitloom", file: "index.js", exports: library },
  { name: "digitloom/blocks", file: "blocks/index.js", exports: blocks },
];
let isLibraryShared = false;

const asUrl = (code: string): string => `data:text/javascript,${encodeURIComponent(code)}`;

/**
 * Makes each entry point give this running copy, since signals from another copy would belong to no circuit here.
 * The module then also needs no installation beside it.
 */
function shareLibrary(): void {
  if (isLibraryShared) return;
  if (!modules.register) refuseOption("unit", "a unit from a file needs Node 20.6 or later.");
  Object.assign(globalThis, { [Symbol.for(LIBRARY_KEY)]: ENTRY_POINTS });
  const redirects = ENTRY_POINTS.flatMap(({ name, file, exports }, index) => {
    const running = asUrl(
      `export const { ${Object.keys(exports)} } = globalThis[Symbol.for(${JSON.stringify(LIBRARY_KEY)})][${index}].exports;`,
    );
    return [name, new URL(file, import.meta.url).href].map((key) => [key, running]);
  });
  modules.register(
    asUrl(`const shared = new Map(${JSON.stringify(redirects)});
    export async function resolve(name, context, next) {
      const found = shared.has(name) ? { url: name } : await next(name, context);
      return shared.has(found.url) ? { url: shared.get(found.url), shortCircuit: true } : found;
    }`),
  );
  isLibraryShared = true;
}

function checkedUnit(path: string, exports: Record<string, unknown>): AnyUnit {
  const unit = (exports.default ?? {}) as Record<string, unknown>;
  const kinds = { name: "string", options: "object", contract: "function", design: "function" };
  const [missing] = Object.entries(kinds).find(([key, kind]) => typeof unit[key] !== kind) ?? [];
  if (missing === undefined) return { summary: "", sweep: [], ...unit, source: path } as unknown as AnyUnit;
  const fault =
    exports.default === undefined
      ? "has no default export"
      : `exports something that has no ${missing}, and so is no unit`;
  return refuseOption("unit", `${quoted(path)} ${fault}; write export default defineUnit({ ... }).`);
}

/** Runs the module, as `node` would. `path` is relative to `folder`. */
export async function loadUnit(path: string, folder = "."): Promise<AnyUnit> {
  const file = resolve(folder, path);
  if (!existsSync(file)) refuseOption("unit", `there is no file ${quoted(path)}.`);
  shareLibrary();
  const exports = await importModule(pathToFileURL(file).href).catch((error: unknown) => {
    const isTypeScript = (error as NodeJS.ErrnoException).code === "ERR_UNKNOWN_FILE_EXTENSION";
    const reason = isTypeScript ? "this Node runs only JavaScript, so compile it first" : String(error).split("\n")[0];
    return refuseOption("unit", `cannot load ${quoted(path)}: ${reason}.`);
  });
  return checkedUnit(path, exports);
}
