// From what a user asked for to checked, complete options. Nothing is built here, so a wrong call fails at once.

import * as z from "zod";
import { nameFault } from "../netlist/names.js";
import { targetFor } from "../targets/index.js";
import { DEVICE_NAMES } from "../targets/target.js";
import { checkDeclaration } from "./declaration.js";
import {
  acceptedValues,
  asksForSpeed,
  type CommonOptions,
  commonOptions,
  commonOptionsOf,
  commonValues,
  describeOptions,
  type OptionValue,
  type OptionValues,
  withoutOwn,
} from "./options.js";
import type { AnyUnit, Contract, Design } from "./unit.js";
import { didYouMean, flagOf, quoted, refuseOption, UsageError } from "./usage-error.js";

export type Options = CommonOptions & OptionValues;

/** A unit with its options settled. */
export interface Configuration {
  unit: AnyUnit;
  /** The unit's own and the common ones. */
  options: Options;
  /** What the compiler and the wrappers go by. */
  common: CommonOptions;
  contract: Contract;
  design: Design;
}

const schemas = new WeakMap<object, z.ZodObject>();

function schemaOf(unit: AnyUnit): z.ZodObject {
  const schema = schemas.get(unit.options) ?? z.object({ ...unit.options, ...commonOptionsOf(unit.options) });
  schemas.set(unit.options, schema);
  return schema;
}

export function refuseUnknownOption(unit: AnyUnit, flag: string, otherFlags: readonly string[] = []): never {
  const own = Object.keys(unit.options).map(flagOf);
  const common = describeOptions(commonOptions).map(({ key, default: isOn }) =>
    flagOf(isOn === true ? `no-${key}` : key),
  );
  const hint = didYouMean(flag, [...own, ...common, ...otherFlags]);
  throw new UsageError(
    `${flag}: ${unit.name} has no such option.${hint || ` Its own options: ${own.join(", ") || "none"}.`}`,
  );
}

function refuseIssue(unit: AnyUnit, given: OptionValues, issue: z.core.$ZodIssue): never {
  const key = String(issue.path[0]);
  const info = describeOptions(schemaOf(unit).shape).find((option) => option.key === key);
  if (!info || issue.code === "custom") return refuseOption(key, issue.message);
  const value = given[key];
  if (value === undefined) return refuseOption(key, `${unit.name} needs it: ${acceptedValues(info)}.`);
  const hint = info.type === "string" ? didYouMean(String(value), info.choices?.map(String) ?? []) : "";
  return refuseOption(key, `expected ${acceptedValues(info)}, got ${quoted(value)}.${hint}`);
}

/** Refuses a value that its option never takes, whatever the other options are. */
export function checkOptionValue(unit: AnyUnit, key: string, value: OptionValue): void {
  const { error } = z.object({ [key]: schemaOf(unit).shape[key] }).safeParse({ [key]: value });
  if (error) refuseIssue(unit, { [key]: value }, error.issues[0]);
}

const TIME_UNITS = ["fs", "ps", "ns", "us", "ms", "s"];

function checkedTimescale(text: string): string {
  const times = text.split("/").map((part) => /^ *(10{0,2}) *([munpf]?s) *$/.exec(part));
  const sizes = times.map((time) => (time ? time[1].length + 3 * TIME_UNITS.indexOf(time[2]) : Number.NaN));
  if (sizes.length === 2 && sizes[0] >= sizes[1]) return text.replaceAll(" ", "");
  return refuseOption(
    "timescale",
    `expected a unit and a precision no coarser than it, such as 1ns/1ps; got ${quoted(text)}.`,
  );
}

const LONGEST_NAME = 100;

export function asksForRanks({ common }: Configuration): boolean {
  return common.stages > 0 || common.registerInputs || asksForSpeed(common);
}

function checkClockOptions({ frequency, fo4, device, target, stages, targetDelay }: CommonOptions): void {
  if (device && fo4 !== undefined) refuseOption("fo4", "describes an ASIC process; a --device has its own delays.");
  if (device && targetDelay !== undefined)
    refuseOption("targetDelay", "is in FO4, which a --device has none of; give --frequency.");
  if (frequency === undefined) {
    if (fo4 !== undefined) refuseOption("fo4", "needs --frequency.");
    return;
  }
  if (stages > 0 || targetDelay !== undefined)
    refuseOption("frequency", `give either it or ${stages > 0 ? "--stages" : "--target-delay"}.`);
  if (device) return;
  if (target === "fpga") refuseOption("frequency", `on an FPGA it needs --device: ${DEVICE_NAMES.join(", ")}.`);
  if (fo4 === undefined) refuseOption("frequency", "needs --device for an FPGA, or --fo4 PS for an ASIC process.");
}

/** A device implies the target. */
function withTargetOfDevice(unit: AnyUnit, given: OptionValues): OptionValues {
  if (commonValues(unit, given).device === undefined || "target" in unit.options) return given;
  if (given.target === "asic") refuseOption("device", "is an FPGA; leave out --target asic.");
  return { ...given, target: given.target ?? "fpga" };
}

/** A core that shares its operators has no interface but the stream. */
function withStreamOfInterval(unit: AnyUnit, given: OptionValues): OptionValues {
  const common = commonValues(unit, given);
  const isStream = common.interval !== undefined && (common.interface ?? "native") === "native";
  return isStream ? { ...given, ...withoutOwn(unit.options, { interface: "stream" }) } : given;
}

/** Models may be named in any order, and as a list. */
function withModelsInOrder(unit: AnyUnit, given: OptionValues): OptionValues {
  if (given.model === undefined || "model" in unit.options) return given;
  const names = String(given.model)
    .split(",")
    .map((name) => name.trim());
  return { ...given, model: [...new Set(names)].sort().join(",") };
}

function checkCommonOptions(unit: AnyUnit, options: Options): Options {
  const common = commonValues(unit, options);
  const { name, timescale } = common;
  if (name !== undefined) {
    const fault = name.length > LONGEST_NAME ? `is longer than ${LONGEST_NAME} characters` : nameFault(name);
    if (fault) refuseOption("name", `${quoted(name)} ${fault}; choose a name like my_core.`);
  }
  if (common.tlast && common.interface !== "axis") refuseOption("tlast", "needs --interface axis.");
  const forStreams = (["tagWidth", "flush", "isolateOperands"] as const).find((key) => common[key]);
  if (forStreams && common.interface === "native") refuseOption(forStreams, "needs --interface stream.");
  if (common.gates && targetFor(common).arithmetic !== "gates")
    refuseOption("gates", "is for an ASIC's standard cells; leave out --target fpga and --device.");
  if (common.gates && !common.keep) refuseOption("gates", "keeps every gate as it is; leave out --no-keep.");
  if (common.targetDelay !== undefined && common.stages > 0) refuseOption("targetDelay", "give either it or --stages.");
  checkClockOptions(common);
  if (!common.enable && common.interface !== "native") {
    refuseOption("noEnable", "a stream stalls its pipeline through the enable; use it with --interface native.");
  }
  if (timescale !== undefined && common.language === "vhdl") refuseOption("timescale", "is Verilog's; VHDL has none.");
  // AXI's reset is active low.
  const reset = common.interface === "axis" ? common.reset.replace(/(-n)?$/, "-n") : undefined;
  const settled = {
    ...(reset && { reset }),
    ...(timescale !== undefined && { timescale: checkedTimescale(timescale) }),
  };
  return { ...options, ...withoutOwn(unit.options, settled) } as Options;
}

function checkPipelineOptions({ unit, options, common, contract, design }: Configuration): void {
  const asked = (["targetDelay", "stages", "registerInputs"] as const).find((key) => common[key]);
  const hasHistory = design.kind === "feed-forward" && "sequence" in contract.model;
  const mayGetRanks = design.kind === "feed-forward" && asksForSpeed(common);
  if (!asked && !common.enable && !hasHistory && !mayGetRanks)
    refuseOption("noEnable", "there is no enable without --stages or --register-inputs.");
  if (!asked || design.kind === "feed-forward") return;
  if (design.kind === "stream" && (design.usesStages || design.addsPipeline) && asked !== "targetDelay") return;
  const core = options.arch === undefined ? unit.name : `${unit.name} --arch ${options.arch}`;
  refuseOption(asked, `only a feed-forward core is pipelined, and ${core} is clocked already; leave the option out.`);
}

function checkRateOptions({ unit, common, contract, design }: Configuration): void {
  if (common.interval !== undefined && design.kind !== "feed-forward")
    refuseOption(
      "interval",
      `only a feed-forward core shares its operators, and ${unit.name} is clocked already; leave the option out.`,
    );
  if (!contract.rate) return;
  if (common.tagWidth > 0)
    refuseOption(
      common.tlast ? "tlast" : "tagWidth",
      "this core changes the rate, so its results do not each have an input of their own.",
    );
  const steps = (design.kind === "feed-forward" && design.steps) || 1;
  if (common.interval !== undefined && common.interval < steps)
    refuseOption("interval", `an input has up to ${steps} results, and each takes a clock; give ${steps} or more.`);
}

export function resolveOptions(unit: AnyUnit, given: OptionValues): Options {
  const schema = schemaOf(unit);
  const unknown = Object.keys(given).find((key) => !Object.hasOwn(schema.shape, key) && given[key] !== undefined);
  if (unknown !== undefined) refuseUnknownOption(unit, flagOf(unknown));
  const parsed = schema.safeParse(
    withTargetOfDevice(unit, {
      ...withStreamOfInterval(unit, withModelsInOrder(unit, given)),
      ...unit.presets?.(given),
    }),
  );
  if (!parsed.success) return refuseIssue(unit, given, parsed.error.issues[0]);
  const checked = checkCommonOptions(unit, parsed.data as Options);
  const resolved = (unit.resolve?.(checked) ?? checked) as Options;
  const inSchemaOrder = Object.keys(schema.shape).flatMap((key) =>
    resolved[key] === undefined ? [] : [[key, resolved[key]]],
  );
  return Object.fromEntries(inSchemaOrder);
}

export function configure(unit: AnyUnit, given: OptionValues): Configuration {
  const options = resolveOptions(unit, given);
  const configuration = {
    unit,
    options,
    common: commonValues(unit, options),
    contract: unit.contract(options),
    design: unit.design(options),
  };
  checkDeclaration(unit, configuration.contract, configuration.design);
  checkPipelineOptions(configuration);
  checkRateOptions(configuration);
  return configuration;
}
