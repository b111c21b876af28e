// Builds dist/: the precompiled templates and parser, the library with its types, the command, and the playground.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import Handlebars from "handlebars";
import peggy from "peggy";
import { buildCommand } from "./build-command.js";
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

await buildCommand();
await buildPlayground();

writeFileSync("dist/digitloom.schema.json", execFileSync(process.execPath, ["dist/digitloom.js", "build", "--schema"]));
