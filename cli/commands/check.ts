import { existsSync } from "node:fs";
import type { Command } from "commander";
import { builtRtl } from "../../flow/built-rtl.js";
import type { CheckSettings } from "../../flow/check.js";
import { type CheckResult, checkCores, sweepOf } from "../../flow/check.js";
import { checkFailureLines, claimLines, modelsText } from "../../flow/failure-text.js";
import { checkWritable, writeFiles } from "../../flow/files.js";
import { junitReport } from "../../flow/junit.js";
import type { ProjectCore } from "../../flow/project.js";
import { PROJECT_FILE, readProject } from "../../flow/project.js";
import type { LooseRequest } from "../../flow/request.js";
import { configureRequest } from "../../flow/request.js";
import { catalog } from "../../generators/catalog.js";
import { quoted, refuseOption } from "../../unit/usage-error.js";
import { EXIT, print, printJson } from "../output.js";
import { loadUnit } from "../own-unit.js";
import {
  takesBundled,
  takesForce,
  takesJsonAndShowsExamples,
  takesProject,
  takesRtl,
  takesStimuli,
} from "../shared-flags.js";
import { requestOf, takesUnit, unitOf } from "../unit-flags.js";

interface Flags extends CheckSettings {
  unit?: string;
  all?: boolean;
  project?: string;
  junit?: string;
  json?: boolean;
}

async function coresOf(flags: Flags, command: Command): Promise<(Partial<ProjectCore> & { request: LooseRequest })[]> {
  if (flags.project !== undefined && (flags.all || flags.unit !== undefined))
    refuseOption("project", "goes with neither --unit nor --all.");
  if (!flags.all && flags.unit !== undefined) {
    const request = requestOf(command);
    configureRequest(request);
    return [{ request }];
  }
  const stray = command.args[0] ?? (flags.rtl && "--rtl");
  if (stray)
    refuseOption(
      flags.all ? "all" : "unit",
      `${quoted(stray)} is for one core, given like --unit add --width 32${flags.all ? " without --all" : ""}.`,
    );
  if (flags.all) {
    const requests = (flags.unit === undefined ? catalog : [unitOf(command)]).flatMap(sweepOf);
    return requests.length > 0
      ? requests.map((request) => ({ request }))
      : refuseOption("all", "the unit's sweep is empty, so there is nothing to check.");
  }
  if (flags.project === undefined && !existsSync(PROJECT_FILE)) {
    refuseOption(
      "unit",
      `there is no ${PROJECT_FILE} here, so say which core to check, like --unit add --width 32, or pass --all.`,
    );
  }
  return (await readProject(flags.project ?? PROJECT_FILE, loadUnit)).cores;
}

function printResult(result: CheckResult): void {
  const { passed, module, verdict, mapped, claims } = result;
  const onDevice = mapped ? `, ${mapped.vectors} on the ${mapped.device} netlist` : "";
  const proofs = claims?.length === 0 ? ["nothing to prove"] : (claims ?? []).flatMap(claimLines);
  print([
    passed
      ? `ok    ${module}: lint clean, ${verdict.vectors} vectors in ${verdict.simulator}${onDevice}${modelsText(verdict)}`
      : `FAIL  ${module}`,
    ...checkFailureLines(result),
    ...proofs.map((line) => `      ${line}`),
  ]);
}

async function check(flags: Flags, command: Command): Promise<void> {
  const cores = await coresOf(flags, command);
  if (flags.bundled && !flags.prove && !cores.some(({ request }) => "device" in request))
    refuseOption("bundled", "applies only with --prove or --device.");
  const claimsFor = new Map(cores.flatMap(({ name, claims }) => (name && claims ? [[name, claims]] : [])));
  const rtlFor = new Map(
    cores.flatMap(({ name, folder, split, request }) =>
      name && folder ? [[name, builtRtl(name, folder, split, configureRequest(request).common.language)]] : [],
    ),
  );
  if (flags.junit !== undefined) checkWritable("--junit", flags.junit, flags.force);
  const results = await checkCores(
    cores.map(({ request }) => request),
    { ...flags, claimsFor, rtlFor },
    flags.json ? undefined : printResult,
  );
  const failed = results.filter((result) => !result.passed).length;
  if (flags.junit !== undefined)
    writeFiles("--junit", [{ path: flags.junit, text: junitReport(results) }], flags.force);
  if (flags.json) printJson({ passed: failed === 0, results });
  else print([`${results.length - failed} passed, ${failed} failed`]);
  if (failed > 0) process.exitCode = EXIT.checkFailed;
}

export function addCheck(program: Command): void {
  const command = takesUnit(
    program
      .command("check")
      .description("lint (Icarus and Verilator, or GHDL) and simulate a core, or all of the project's"),
  )
    .option("--all", "check every unit's sweep of options; with --unit, only that unit's")
    .option("--prove", "also prove every claim that applies, as `prove` does")
    .option("--junit <file>", "also write the results as JUnit XML");
  takesJsonAndShowsExamples(takesForce(takesBundled(takesRtl(takesStimuli(takesProject(command))))), [
    "",
    "--unit add --width 64 --stages 4",
    "--prove --junit results.xml",
    "--all",
  ]).action(check);
}
