// Fills the command's cache. V8 compiles a function when it is first called, so some common cores are generated first.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { cachedCommand } from "../cli/cached-command.js";

const CORES = ["add --width 8", "mul --width 8 --stages 2", "div --width 8 --interface stream", "fp-add --width 16"];

const command = cachedCommand(pathToFileURL("dist/digitloom.js").href);
const folder = mkdtempSync(join(tmpdir(), "digitloom-build-"));
try {
  for (const core of CORES) {
    process.argv.splice(2, Infinity, "generate", "--out", folder, "--unit", ...core.split(" "));
    await command.run();
  }
} finally {
  rmSync(folder, { recursive: true });
}
command.storeCache();
