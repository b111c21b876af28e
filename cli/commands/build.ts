import type { Command } from "commander";
import { buildProject } from "../../flow/build.js";
import { HEADER_EXPECTED, HEADER_PATH, PROJECT_FILE, readProject } from "../../flow/project.js";
import { projectSchema } from "../../flow/project-schema.js";
import { refuseOption } from "../../unit/usage-error.js";
import { EXIT, print, printJson } from "../output.js";
import { loadUnit } from "../own-unit.js";
import { takesForce, takesJsonAndShowsExamples, takesProject } from "../shared-flags.js";

interface Flags {
  project?: string;
  header?: string;
  check?: boolean;
  force?: boolean;
  schema?: boolean;
  json?: boolean;
}

async function build(flags: Flags): Promise<void> {
  if (flags.schema) {
    printJson(projectSchema());
    return;
  }
  if (flags.header !== undefined && !HEADER_PATH.test(flags.header)) refuseOption("header", HEADER_EXPECTED);
  const project = await readProject(flags.project ?? PROJECT_FILE, loadUnit);
  const { cores, header } = await buildProject({ ...project, header: flags.header ?? project.header }, flags);
  const parts = [...cores, ...(header ? [{ module: "the header", ...header }] : [])];
  const passed = !flags.check || parts.every(({ stale }) => stale.length === 0);
  const lines = parts.map(
    ({ module, stale }) =>
      `${module}: ${stale.length === 0 ? "up to date" : `${flags.check ? "stale" : "updated"} ${stale.join(", ")}`}`,
  );
  for (const { module, warnings = [] } of cores)
    print(
      warnings.map((warning) => `digitloom: warning: in ${module}, ${warning}`),
      process.stderr,
    );
  if (flags.json) printJson({ passed, cores, header });
  else print([...lines, ...(passed ? [] : ["FAIL: run `digitloom build` to bring them up to date"])]);
  if (!passed) process.exitCode = EXIT.checkFailed;
}

export function addBuild(program: Command): void {
  const command = takesProject(
    program.command("build").description(`generate every core of ${PROJECT_FILE}, leaving unchanged files untouched`),
  )
    .option("--header <file>", 'also write the cores\' latencies and widths as Verilog macros; or set the key "header"')
    .option("--check", "write nothing, and fail if a file on disk is stale")
    .option("--schema", "print the project file's JSON Schema");
  takesJsonAndShowsExamples(takesForce(command), [
    "",
    "--check",
    "--header rtl/cores.vh",
    "--project hardware/digitloom.json",
  ]).action(build);
}
