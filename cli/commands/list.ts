import type { Command } from "commander";
import { architecturesOf, catalog, families } from "../../generators/catalog.js";
import { columns, print, printJson } from "../output.js";
import { takesJsonAndShowsExamples } from "../shared-flags.js";

function linesByFamily(): string[] {
  // Laid out together, so that the summaries of all families line up.
  const rows = columns(
    catalog.map(({ name, summary }) => [name, summary]),
    "  ",
  );
  return families.flatMap(({ title, units }) => ["", `${title}:`, ...rows.splice(0, units.length)]).slice(1);
}

export function addList(program: Command): void {
  const command = program.command("list").description("list the units, by family");
  takesJsonAndShowsExamples(command, ["", "--json"]).action(({ json }: { json?: boolean }) => {
    if (!json) return print(linesByFamily());
    return printJson(
      families.flatMap((family) =>
        family.units.map((unit) => ({
          name: unit.name,
          family: family.name,
          summary: unit.summary,
          architectures: architecturesOf(unit),
        })),
      ),
    );
  });
}
