import type { Command } from "commander";
import { buildProject } from "../../flow/build.js";
import { PROJECT_FILE, readProject } from "../../flow/project.js";
import { projectSchema } from "../../flow/project-schema.js";
import { EXIT, print, printJson } from "../output.js";
import { loadUnit } from "../own-unit.js";
import { takesForce, takesJsonAndShowsExamples, takesProject } from "../shared-flags.js";

interface Flags {
  project?: string;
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
  const cores = await buildProject(await readProject(flags.project ?? PROJECT_FILE, loadUnit), flags);
  const passed = !flags.check || cores.every(({ stale }) => stale.length === 0);
  const lines = cores.map(
    ({ module, stale }) =>
      `${module}: ${stale.length === 0 ? "up to date" : `${flags.check ? "stale" : "updated"} ${stale.join(", ")}`}`,
  );
  if (flags.json) printJson({ passed, cores });
  else print([...lines, ...(passed ? [] : ["FAIL: run `digitloom build` to bring them up to date"])]);
  if (!passed) process.exitCode = EXIT.checkFailed;
}

export function addBuild(program: Command): void {
  const command = takesProject(
    program.command("build").description(`generate every core of ${PROJECT_FILE}, leaving unchanged files untouched`),
  )
    .option("--check", "write nothing, and fail if a file on disk is stale")
    .option("--schema", "print the project file's JSON Schema");
  takesJsonAndShowsExamples(takesForce(command), ["", "--check", "--project hardware/digitloom.json"]).action(build);
}
