import { Command, CommanderError } from "commander";
import { config } from "zod";
import { VERSION } from "../emit/version.js";
import { NetlistError } from "../netlist/draft.js";
import { MissingToolError } from "../tools/find.js";
import { ToolError } from "../tools/process.js";
import { reasonOf } from "../tools/system-error.js";
import { ScratchFolderError } from "../tools/tool-error.js";
import { quoted, UsageError } from "../unit/usage-error.js";
import { addBuild } from "./commands/build.js";
import { addCheck } from "./commands/check.js";
import { addDescribe } from "./commands/describe.js";
import { addExplore } from "./commands/explore.js";
import { addGenerate } from "./commands/generate.js";
import { addList } from "./commands/list.js";
import { addPlayground } from "./commands/playground.js";
import { addProve } from "./commands/prove.js";
import { addRecurrence } from "./commands/recurrence.js";
import { addReport } from "./commands/report.js";
import { addRun } from "./commands/run.js";
import { addVerify } from "./commands/verify.js";
import { EXIT, print, printJson, showBuildProgress } from "./output.js";
import { loadNamedUnit } from "./unit-flags.js";

// Zod would compile each schema before its first use, and most are used once.
config({ jitless: true });

const EXAMPLES = `
Examples:
  digitloom list
  digitloom generate --unit gf-mul --width 163 --arch systolic --verify
  digitloom run --unit bcd-add --width 16 a=0x1999 b=1

Exit status: 0 on success, 1 when a check fails, 2 for a wrong call, 3 for a missing tool.`;

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.wrongCall;
  const code =
    error instanceof UsageError || error instanceof NetlistError || error instanceof ScratchFolderError
      ? EXIT.wrongCall
      : error instanceof MissingToolError
        ? EXIT.missingTool
        : EXIT.checkFailed;
  // Anything else is a fault of digitloom's own, and its stack trace is wanted.
  const { syscall, path } = error as NodeJS.ErrnoException;
  if (code === EXIT.checkFailed && !(error instanceof ToolError) && !syscall) throw error;
  const message = syscall
    ? `cannot ${syscall} ${path ? quoted(path) : "the output"}: ${reasonOf(error)}.`
    : (error as Error).message;
  if (process.argv.includes("--json") && syscall !== "write") printJson({ error: message, exitCode: code });
  print([`digitloom: ${message}`], process.stderr);
  return code;
}

const program = new Command("digitloom")
  .description("Generates synthesizable, verified Verilog for computer arithmetic.")
  .version(VERSION)
  .enablePositionalOptions()
  .exitOverride()
  .configureOutput({ outputError: (text, write) => write(text.replace(/^error/, "digitloom")) })
  .addHelpText("after", EXAMPLES);
for (const addCommand of [
  addList,
  addDescribe,
  addGenerate,
  addVerify,
  addRun,
  addBuild,
  addCheck,
  addProve,
  addReport,
  addExplore,
  addRecurrence,
  addPlayground,
])
  addCommand(program);

export async function main(): Promise<void> {
  // A reader such as `head` may close the pipe early.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") process.exit(exitCodeFor(error));
  });
  showBuildProgress();
  try {
    await loadNamedUnit(process.argv.slice(2));
    await program.parseAsync();
  } catch (error) {
    process.exitCode = exitCodeFor(error);
  }
}
