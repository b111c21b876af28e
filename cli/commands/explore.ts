import type { Command } from "commander";
import { type Exploration, mergeShards, type Point } from "../../flow/explore/exploration.js";
import { type ExploreSettings, explore } from "../../flow/explore/sweep.js";
import { explorationCsv, explorationPage, explorationRows } from "../../flow/explore/views.js";
import { checkWritable, writeFiles } from "../../flow/files.js";
import { numberFrom } from "../../unit/options.js";
import { refuseOption } from "../../unit/usage-error.js";
import { columns, EXIT, print, printJson } from "../output.js";
import { takesForce, takesJsonAndShowsExamples, takesTechnology } from "../shared-flags.js";
import { readUnitFlags, refuseStrayWords, takesUnit, unitOf } from "../unit-flags.js";

interface Flags extends ExploreSettings {
  unit?: string;
  merge?: string[];
  csv?: string;
  html?: string;
  force?: boolean;
  json?: boolean;
}

const VIEWS = { csv: explorationCsv, html: explorationPage };

function sweep(flags: Flags, command: Command): Promise<Exploration> {
  const unit = unitOf(command);
  const { lists, others } = readUnitFlags(unit, command, { asLists: true });
  refuseStrayWords(others);
  const onPoint = ({ label, figures }: Point, done: number, total: number): void =>
    print([`[${done}/${total}] ${label}${figures ? "" : ": not measured"}`], process.stderr);
  return explore(unit, lists, { ...flags, onPoint });
}

function summaryLines(exploration: Exploration): string[] {
  const { points, pointCount, tool, library } = exploration;
  const failed = points.filter((point) => !point.figures);
  return [
    ...columns(explorationRows(exploration)),
    "",
    `* is the Pareto front of ${points.length === pointCount ? "the" : `${points.length} of the`} ${pointCount} points, measured with ${tool} on ${library}:`,
    ...points.filter((point) => point.pareto).map((point) => `  ${point.command}`),
    ...(failed.length > 0 ? ["Not measured:", ...failed.map(({ label, error }) => `  ${label}: ${error}`)] : []),
  ];
}

async function run(flags: Flags, command: Command): Promise<void> {
  const wanted = (["csv", "html"] as const).flatMap((view) =>
    flags[view] === undefined ? [] : [{ view, path: flags[view] }],
  );
  for (const { view, path } of wanted) if (path !== "-") checkWritable(`--${view}`, path, flags.force);
  const printed = wanted.filter(({ path }) => path === "-");
  if (printed.length + Number(Boolean(flags.json)) > 1)
    refuseOption(printed[0].view, "only one form can go to standard output; give it a file.");
  if (flags.merge && (flags.unit !== undefined || command.args.length > 0))
    refuseOption("merge", "takes the unit and its options from the files; leave them out.");
  const exploration = flags.merge ? mergeShards(flags.merge) : await sweep(flags, command);
  for (const { view, path } of wanted) {
    if (path === "-") process.stdout.write(VIEWS[view](exploration));
    else writeFiles(`--${view}`, [{ path, text: VIEWS[view](exploration) }], flags.force);
  }
  if (flags.json) printJson(exploration);
  else if (printed.length === 0) print(summaryLines(exploration));
  // A shard may hold nothing but refused points, and its job should not fail for that.
  if (flags.shard === undefined && !exploration.points.some((point) => point.figures))
    process.exitCode = EXIT.checkFailed;
}

export function addExplore(program: Command): void {
  const command = takesUnit(
    program
      .command("explore")
      .description("measure every architecture, and any options given as lists, and show the Pareto front"),
  )
    .option("--csv <file>", "also write the points as CSV; - prints it")
    .option("--html <file>", "also write a self-contained page with plots")
    .option("--cache <folder>", "where measurements are kept between runs", "out/explore-cache")
    .option("--jobs <count>", "how many points to measure at once (default: one for each core)", numberFrom)
    .option("--shard <i/n>", "measure only the i-th of n shares of the points")
    .option("--merge <files...>", "measure nothing, and combine these shards' --json output");
  takesJsonAndShowsExamples(takesForce(takesTechnology(command)), [
    "--unit gf-div --width 163 --html gf-div.html",
    "--unit mul --width 16 --arch auto,dadda --stages 0,2,4 --csv mul.csv",
    "--unit mul --width 32 --shard 1/4 --json > shard1.json",
    "--merge shard*.json --html mul.html",
  ]).action(run);
}
