// Measures every combination of some options, and finds those that no other beats.

import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { coreModules, spelt } from "../../emit/rtl-files.js";
import { GENERATED_MARK, VERSION } from "../../emit/version.js";
import type { DeviceName } from "../../targets/target.js";
import { findTool } from "../../tools/find.js";
import { onEveryCore } from "../../tools/threads.js";
import { checkOptionValue } from "../../unit/configure.js";
import type { Core } from "../../unit/core.js";
import { commandLine } from "../../unit/identity.js";
import { commonValues, describeOptions, type OptionValue, type OptionValues } from "../../unit/options.js";
import type { AnyUnit } from "../../unit/unit.js";
import { quoted, refuseOption, UsageError } from "../../unit/usage-error.js";
import { writeFiles } from "../files.js";
import { figuresOf } from "../report/figures.js";
import { familyFor, type ReportSettings, reporter } from "../report/index.js";
import { yosysVersion } from "../report/synthesis.js";
import { configureRequest, coreFor } from "../request.js";
import { type Exploration, type Figures, type Point, withFront } from "./exploration.js";

export interface ExploreSettings extends ReportSettings {
  /** Such as "2/5": only every fifth point, from the second. */
  shard?: string;
  /** The folder that keeps each point's measurement. */
  cache: string;
  /** How many points are measured at once. By default one for each core. */
  jobs?: number;
  onPoint?(point: Point, done: number, total: number): void;
}

const MOST_POINTS = 10_000;

function combinationsOf(unit: AnyUnit, lists: Readonly<Record<string, readonly OptionValue[]>>): OptionValues[] {
  const architectures = describeOptions(unit.options).find(({ key }) => key === "arch")?.choices;
  const entries = Object.entries({ ...lists, ...(architectures && { arch: lists.arch ?? architectures }) }).map(
    ([key, values]) => [key, [...new Set(values)]] as const,
  );
  for (const [key, values] of entries) for (const value of values) checkOptionValue(unit, key, value);
  if (entries.reduce((count, [, values]) => count * values.length, 1) > MOST_POINTS)
    throw new UsageError(`the lists make more than ${MOST_POINTS} points; shorten them.`);
  return entries.reduce<OptionValues[]>(
    (partial, [key, values]) => partial.flatMap((options) => values.map((value) => ({ ...options, [key]: value }))),
    [{}],
  );
}

function shardOf(text = "1/1"): [index: number, count: number] {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  return index >= 1 && index <= count
    ? [index - 1, count]
    : refuseOption("shard", `expected i/n with i from 1 to n, such as 2/8; got ${quoted(text)}.`);
}

/** A wrong call is one that no point can take; a point that alone is refused is merely listed. */
function refuseIfAllAreWrong(unit: AnyUnit, combinations: readonly OptionValues[]): void {
  let first: unknown;
  for (const options of combinations) {
    try {
      configureRequest({ ...options, unit });
      return;
    } catch (error) {
      first ??= error;
    }
  }
  throw first;
}

function cachedFigures(path: string): Figures | undefined {
  try {
    return existsSync(path) ? (JSON.parse(readFileSync(path, "utf8")) as { figures: Figures }).figures : undefined;
  } catch {
    return undefined;
  }
}

export async function explore(
  unit: AnyUnit,
  lists: Readonly<Record<string, readonly OptionValue[]>>,
  settings: ExploreSettings,
): Promise<Exploration> {
  const combinations = combinationsOf(unit, lists);
  const [shard, shards] = shardOf(settings.shard);
  refuseIfAllAreWrong(unit, combinations);
  const { measure, library, cellText } = reporter(settings);
  const { liberty, place = true, seeds } = settings;
  const devices = new Set(combinations.map((options) => commonValues(unit, options).device as DeviceName | undefined));
  const families = new Set([...devices].map((device) => familyFor(settings, device)));
  if (families.size > 1)
    refuseOption("device", "the LUTs of different families cannot be compared; explore one at a time.");
  const [fpga] = families;
  const technology = {
    tool: await yosysVersion(settings),
    library: fpga ?? library,
    areaUnit: fpga ? "LUT" : "NAND2",
    timeUnit:
      liberty !== undefined || (place && (fpga === "ice40" || (fpga === "ecp5" && findTool("nextpnr-ecp5"))))
        ? "ps"
        : fpga
          ? "estimated ps"
          : "FO4",
  };
  const conditions = createHash("sha256").update(JSON.stringify([VERSION, technology, cellText, seeds]));
  const measureOnce = async (core: Core): Promise<Figures> => {
    const hash = conditions
      .copy()
      .update(
        JSON.stringify([
          core.circuit.latency,
          core.circuit.interval,
          core.circuit.module.target,
          spelt(coreModules(core), "verilog"),
        ]),
      );
    const path = join(settings.cache, `${hash.digest("hex").slice(0, 32)}.json`);
    const figures = cachedFigures(path) ?? figuresOf(await measure(core), technology.timeUnit === "estimated ps");
    writeFiles("--cache", [{ path, text: `${JSON.stringify({ generator: GENERATED_MARK, figures })}\n` }], true);
    return figures;
  };

  const varied = Object.keys({ arch: undefined, ...combinations[0] }).filter((key) =>
    combinations.some((options) => options[key] !== combinations[0][key]),
  );
  const waiting = [...combinations.entries()].filter(([index]) => index % shards === shard);
  const [points, total]: [Point[], number] = [[], waiting.length];
  const visit = async ([index, options]: [number, OptionValues]): Promise<void> => {
    const label =
      varied.map((key) => (key === "arch" ? options[key] : `${key}=${options[key]}`)).join(" ") || unit.name;
    const point: Point = { index, label, options, command: commandLine("generate", unit, options), pareto: false };
    try {
      point.figures = await measureOnce(coreFor({ ...options, unit }));
    } catch (error) {
      if (error instanceof UsageError && error.message.startsWith("--cache")) throw error;
      point.error = error instanceof Error ? error.message : String(error);
    }
    settings.onPoint?.(point, points.push(point), total);
  };
  await onEveryCore(() => {
    const next = waiting.shift();
    return next && visit(next);
  }, settings.jobs);
  const sweep = createHash("sha256").update(JSON.stringify(combinations)).digest("hex").slice(0, 16);
  return withFront({
    format: 1,
    generator: `${GENERATED_MARK} ${VERSION}`,
    unit: unit.name,
    sweep,
    pointCount: combinations.length,
    ...technology,
    points,
  });
}
