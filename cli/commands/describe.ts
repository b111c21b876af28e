import type { Command } from "commander";
import { describeUnit, type UnitDescription } from "../../flow/describe.js";
import { columns, print, printJson } from "../output.js";
import { takesJsonAndShowsExamples } from "../shared-flags.js";
import { optionLines, readUnitFlags, refuseStrayWords, takesUnit, unitNamed, unitOf } from "../unit-flags.js";

function section(title: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : ["", title, ...lines];
}

function descriptionLines(unit: UnitDescription): string[] {
  const ports = unit.ports.map(({ name, direction, width, format, meaning }) => [
    name,
    direction,
    `${width}`,
    format,
    meaning,
  ]);
  return [
    `${unit.name}: ${unit.summary}`,
    ...section("Options (for those of every unit, see `digitloom generate --help`):", optionLines(unit.options)),
    ...section(`Example: ${unit.example}`, [`  ${unit.function}`, ...columns(ports, "  ")]),
    ...section(
      "Rules:",
      unit.rules.map((line) => `  ${line}`),
    ),
    ...section(
      "Papers:",
      unit.papers.map(({ authors, title }) => `  ${authors}, "${title}"`),
    ),
    ...section(
      "Departures from them:",
      unit.departures.map((line) => `  ${line}`),
    ),
  ];
}

export function addDescribe(program: Command): void {
  const command = program
    .command("describe")
    .usage("UNIT [options]")
    .description("show a unit's options, ports and papers");
  takesJsonAndShowsExamples(takesUnit(command), ["gf-mul", "add --width 16 --carry-in --json"]).action(() => {
    const [first, ...rest] = command.args;
    const isNamed = first !== undefined && !first.startsWith("-");
    const unit = isNamed ? unitNamed(first) : unitOf(command);
    const { options, others } = readUnitFlags(unit, command, { words: isNamed ? rest : command.args });
    refuseStrayWords(others);
    const description = describeUnit(unit, options);
    if (command.opts().json) printJson(description);
    else print(descriptionLines(description));
  });
}
