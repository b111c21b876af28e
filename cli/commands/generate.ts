import type { Command } from "commander";
import { type Manifest, timingText } from "../../emit/manifest.js";
import { writeCore } from "../../flow/core-files.js";
import { coverageLines } from "../../flow/coverage.js";
import { checkBenchVectors, generateCore, generateCoveredCore, MOST_BENCH_VECTORS } from "../../flow/generate.js";
import { configureRequest } from "../../flow/request.js";
import { checkSettings, type VerifySettings, verifyCore } from "../../flow/verify.js";
import { elaborate } from "../../unit/core.js";
import { refuseOption } from "../../unit/usage-error.js";
import { EXIT, print, printJson, verdictLines, withProgress } from "../output.js";
import { takesForce, takesJsonAndShowsExamples, takesStimuli } from "../shared-flags.js";
import { requestOf, takesUnit } from "../unit-flags.js";

interface Flags extends VerifySettings {
  out: string;
  split?: boolean;
  verify?: boolean;
  json?: boolean;
}

function summaryLines(manifest: Manifest, paths: readonly string[]): string[] {
  const ports = (direction: string): string =>
    manifest.ports
      .filter((port) => port.direction === direction)
      .map(({ name, width }) => (width > 1 ? `${name}[${width - 1}:0]` : name))
      .join(", ");
  return [
    `${manifest.module}: ${manifest.description}`,
    `files    ${paths.join(", ")}`,
    `inputs   ${ports("input")}`,
    `outputs  ${ports("output")}`,
    `timing   ${timingText(manifest)}`,
  ];
}

function checkFlags(flags: Flags): void {
  if (flags.out === "") refuseOption("out", "give a folder, or - for standard output.");
  if (flags.out === "-" && flags.split) refuseOption("split", "needs a folder to write into, not --out -.");
  if (flags.verify) checkSettings(flags);
  if (flags.out === "-" && flags.coverage)
    refuseOption("coverage", "shapes the test bench, which --out - does not write.");
  if (flags.out === "-" && flags.vectors !== undefined && !flags.verify)
    refuseOption("vectors", "applies only with --verify, since --out - writes no test bench.");
  if (!flags.verify) checkBenchVectors(flags.vectors);
  const idle = (["sim", "seed", "exhaustive", "timeout"] as const).find((key) => flags[key] !== undefined);
  if (idle && !flags.verify) refuseOption(idle, "applies only with --verify.");
}

async function generate(flags: Flags, command: Command): Promise<void> {
  const configuration = configureRequest(requestOf(command));
  checkFlags(flags);
  const core = elaborate(configuration);
  // A verification may be longer than any bench, which then keeps its own count.
  const fitsBench = flags.out !== "-" && (flags.vectors ?? 0) <= MOST_BENCH_VECTORS;
  const settings = { split: flags.split, vectors: fitsBench ? flags.vectors : undefined };
  const covered = flags.coverage
    ? await withProgress(() => generateCoveredCore(core, settings), "choosing the test bench's vectors")
    : undefined;
  const generated = covered ?? generateCore(core, settings);
  const { manifest, verilog } = generated;
  // Verified first, so that a wrong call to the verifier leaves no file.
  const verdict = flags.verify
    ? await withProgress((onProgress) => verifyCore(core, { ...flags, coverage: false, onProgress }, verilog))
    : undefined;
  const toConsole = flags.out === "-";
  const paths = toConsole ? [] : writeCore(generated, flags.out, flags);
  const verdictText = verdict
    ? verdictLines(verdict).map((line, index) => (index === 0 ? `verdict  ${line}` : line))
    : [];
  const benchText = covered
    ? coverageLines(covered.coverage).map((line, index) =>
        index === 0 ? `bench    ${covered.vectors} vectors; ${line}` : line,
      )
    : [];
  print(
    (manifest.warnings ?? []).map((warning) => `digitloom: warning: ${warning}`),
    process.stderr,
  );
  const bench = covered && { vectors: covered.vectors, coverage: covered.coverage };
  if (flags.json) printJson({ ...manifest, paths, ...(toConsole && { verilog }), bench, verdict });
  else if (toConsole) {
    process.stdout.write(verilog);
    print(verdictText, process.stderr);
  } else print([...summaryLines(manifest, paths), ...benchText, ...verdictText]);
  if (verdict && !verdict.passed) process.exitCode = EXIT.checkFailed;
}

export function addGenerate(program: Command): void {
  const command = takesUnit(program.command("generate").description("write a core's Verilog, manifest and test bench"))
    .option("--out <folder>", "where to write; - prints the Verilog", "out")
    .option("--split", "write a file for each module")
    .option("--coverage", "give the test bench few vectors that expose every stuck-at fault")
    .option("--verify", "also simulate the Verilog against its golden model");
  takesJsonAndShowsExamples(
    takesStimuli(takesForce(command), "how many vectors the test bench holds (default up to 64), and --verify runs"),
    [
      "--unit gf-mul --width 163 --arch systolic --verify",
      "--unit add --width 64 --stages 2 --interface stream --name my_adder --out rtl",
      "--unit fp-add --width 32 --coverage",
      "--unit bcd-add --width 64 --out -",
    ],
  ).action(generate);
}
