// Flags and help that several commands have.
import type { Command } from "commander";
import { PROJECT_FILE } from "../flow/project.js";
import { FPGA_FAMILIES } from "../flow/report/fpga.js";
import { SIMULATOR_NAMES } from "../sim/simulators/choose.js";
import { DEFAULT_TIME_LIMIT } from "../tools/process.js";
import { numberFrom } from "../unit/options.js";

export function takesJsonAndShowsExamples(command: Command, examples: readonly string[]): Command {
  const lines = examples.map((example) => `  digitloom ${command.name()} ${example}`.trimEnd());
  return command
    .option("--json", "print one JSON value instead of text")
    .addHelpText("after", ["", "Examples:", ...lines].join("\n"));
}

export function takesTimeout(command: Command, seconds = DEFAULT_TIME_LIMIT): Command {
  return command.option("--timeout <seconds>", `the time limit of each tool's run (default ${seconds})`, numberFrom);
}

export function takesSimulator(command: Command): Command {
  return takesTimeout(
    command.option(
      "--sim <name>",
      `${SIMULATOR_NAMES.join("|")} (default icarus, or builtin where that is not installed)`,
    ),
  );
}

const collect = (path: string, earlier: string[] = []): string[] => [...earlier, path];

export function takesRtl(command: Command): Command {
  return command.option("--rtl <file>", "use this Verilog instead of the generated RTL; may be repeated", collect);
}

export function takesStimuli(
  command: Command,
  vectors = "how many vectors (default 1000, fewer for slow cores)",
): Command {
  return takesSimulator(command)
    .option("--vectors <count>", vectors, numberFrom)
    .option("--seed <number>", "the seed of the random vectors (default 1)", numberFrom)
    .option("--exhaustive", "try every input");
}

export function takesForce(command: Command): Command {
  return command.option("--force", "overwrite files that digitloom did not write");
}

export function takesBundled(command: Command): Command {
  return command.option("--bundled", "use the bundled Yosys even where one is installed");
}

export function takesTechnology(command: Command): Command {
  return takesBundled(takesTimeout(command))
    .option(
      "--liberty <file>",
      "map to the cells of this Liberty file, not to the neutral library; may be gzipped, and repeated",
      collect,
    )
    .option("--fpga <family>", `map to an FPGA, by default that of --device: ${FPGA_FAMILIES.join("|")}`)
    .option("--no-place", "for the iCE40 and ECP5, do not place and route to find Fmax")
    .option(
      "--seeds <count>",
      "for the iCE40 and ECP5, place this many times and take the median (default 1)",
      numberFrom,
    );
}

export function takesProject(command: Command): Command {
  return command.option("--project <file>", `the project file (default ${PROJECT_FILE})`);
}

export function takesVectorFile(command: Command): Command {
  // A number is no list of ports, so `--columns 4` is the unit's own option, as in matmul.
  const forUnit: string[] = [];
  const portsIn = (text: string, before = ""): string => {
    if (!/^\d+$/.test(text)) return text;
    forUnit.push("--columns", text);
    return before;
  };
  return command
    .hook("preAction", () => {
      command.args.push(...forUnit);
      if (command.getOptionValue("columns") === "") command.setOptionValue("columns", undefined);
    })
    .option("--from <file>", "take the operands, and any expected results, from a CSV file with a column for each port")
    .option("--columns <ports>", "the ports in the columns of a file that has no header, such as a,b,y,flags", portsIn)
    .option("--skip <headings>", "pass over these columns of the file, such as op,cycle")
    .option("--hex", "the file's values are bits in hexadecimal, without 0x");
}
