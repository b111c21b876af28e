// Builds dist/: the precompiled templates and parser, the library with its types, the command as one file that starts fast,
// and the playground.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { build } from "esbuild";
import Handlebars from "handlebars";
import peggy from "peggy";
import { buildPlayground } from "./build-playground.js";

function precompileTemplates(): string {
  const entries = readdirSync("templates")
    .filter((file) => file.endsWith(".hbs"))
    .map((file) => {
      const source = readFileSync(join("templates", file), "utf8").replaceAll("\r\n", "\n");
      return `  ${JSON.stringify(basename(file, ".hbs"))}: Handlebars.template(${Handlebars.precompile(source, { noEscape: true })}),`;
    });
  return ['import Handlebars from "handlebars/runtime.js";', "export default {", ...entries, "};", ""].join("\n");
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
writeFileSync("dist/templates.js", precompileTemplates());
writeFileSync(
  "dist/formula-parser.js",
  peggy.generate(readFileSync("formats/formula/grammar.peggy", "utf8"), {
    output: "source",
    format: "es",
    allowedStartRules: ["Statements", "Declarations", "LoneFormula"],
  }),
);

const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
execFileSync(process.execPath, [join(typescript, "bin/tsc"), "-p", "tsconfig.build.json"], { stdio: "inherit" });

const workers = readdirSync("sim/workers").map((file) => [`workers/${basename(file, ".ts")}`, `sim/workers/${file}`]);
await build({
  entryPoints: { digitloom: "cli/main.ts", ...Object.fromEntries(workers) },
  outdir: "dist",
  bundle: true,
  platform: "node",
  format: "esm",
  target: "node20",
  // The CommonJS build of jsonc-parser hides its imports from a bundler.
  mainFields: ["module", "main"],
  external: ["@yowasp/yosys"],
  // A quarter of a short run goes to reading this file. Names stay, so that a stack trace still tells something.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 500,
  // Commander is CommonJS, and requires Node's own modules.
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
  logLevel: "warning",
});

await buildPlayground();

writeFileSync("dist/digitloom.schema.json", execFileSync(process.execPath, ["dist/digitloom.js", "build", "--schema"]));
