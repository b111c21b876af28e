import type { Command } from "commander";
import { catalog } from "../../generators/catalog.js";
import { describeOptions } from "../../unit/options.js";
import { columns, print, printJson } from "../output.js";
import { takesJsonAndShowsExamples } from "../shared-flags.js";

export function addList(program: Command): void {
  const command = program.command("list").description("list the units");
  takesJsonAndShowsExamples(command, ["", "--json"]).action(({ json }: { json?: boolean }) => {
    if (!json) return print(columns(catalog.map(({ name, summary }) => [name, summary])));
    return printJson(
      catalog.map(({ name, summary, options }) => ({
        name,
        summary,
        architectures: describeOptions(options).find(({ key }) => key === "arch")?.choices ?? [],
      })),
    );
  });
}
