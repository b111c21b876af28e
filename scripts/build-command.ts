// Builds the command: its launcher, its bundle with a cache of the bytecode, and its workers.
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { type BuildOptions, build } from "esbuild";
import { BUNDLE, BUNDLE_PARAMETERS } from "../cli/cached-command.js";

const FOR_NODE: BuildOptions = {
  bundle: true,
  platform: "node",
  target: "node20",
  // The CommonJS build of jsonc-parser hides its imports from a bundler.
  mainFields: ["module", "main"],
  external: ["@yowasp/yosys"],
  // Names stay, so that a stack trace still tells something.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 500,
  logLevel: "warning",
};

export async function buildCommand(): Promise<void> {
  const workers = ["sim/workers", "tools/workers"].flatMap((folder) =>
    readdirSync(folder).map((file) => [`workers/${basename(file, ".ts")}`, `${folder}/${file}`]),
  );
  await build({
    ...FOR_NODE,
    entryPoints: { digitloom: "cli/launcher.ts", ...Object.fromEntries(workers) },
    outdir: "dist",
    format: "esm",
  });
  await build({
    ...FOR_NODE,
    entryPoints: ["cli/main.ts"],
    outfile: `dist/${BUNDLE}`,
    format: "iife",
    globalName: "command",
    define: { "import.meta.url": "commandUrl" },
    supported: { "dynamic-import": false },
    banner: { js: `(function (${BUNDLE_PARAMETERS}) { "use strict";` },
    footer: { js: "return command.main(); })" },
  });
  execFileSync(process.execPath, ["--import", "tsx", "scripts/warm-command.ts"]);
}
