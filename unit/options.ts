// The kinds of option that units declare, and those that every unit has.

import * as z from "zod";
import { MOST_STAGES } from "../compile/pipeline/plans.js";
import { DEVICE_NAMES } from "../targets/target.js";

/** The widest operand of a unit whose size is linear in its width. */
export const LINEAR_WIDTH_LIMIT = 4096;

export const MOST_INTERVAL = 8192;

/** An option that takes a whole number from `least` to `most`. */
export function integerOption(least: number, most: number, help: string): z.ZodNumber {
  return z.number().int().min(least).max(most).describe(help);
}

/** The first choice is the default. */
export function choiceOption<const Choices extends readonly [string, ...string[]]>(
  choices: Choices,
  help: string,
): z.ZodDefault<z.ZodEnum<{ [Choice in Choices[number]]: Choice }>> {
  return z
    .enum(choices)
    .default(choices[0] as never)
    .describe(help);
}

/** An option that is off unless given. */
export function flagOption(help: string): z.ZodDefault<z.ZodBoolean> {
  return z.boolean().default(false).describe(help);
}

/** An option that takes free text, and may be left out. */
export function textOption(help: string): z.ZodOptional<z.ZodString> {
  return z.string().describe(help).optional();
}

const longTexts = new WeakSet<object>();

/** Text that a command and the project file also take from a file, as `@path`, and the project file as a list of lines. */
export function longTextOption(help: string): z.ZodString {
  const schema = z.string().describe(`${help}; or @FILE`);
  longTexts.add(schema);
  return schema;
}

export function isLongText(schema: object | undefined): boolean {
  return schema !== undefined && longTexts.has(schema);
}

const nameLabels = new WeakMap<object, string>();

/** A format or a formula, which speaks for itself: a default name has it after `label`, and not after its flag. */
export function labelled<Schema extends object>(label: string, schema: Schema): Schema {
  nameLabels.set(schema, label);
  return schema;
}

export function nameLabelOf(schema: object | undefined): string | undefined {
  return schema && nameLabels.get(schema);
}

export const commonOptions = {
  name: textOption("the top module's name; by default made from the options"),
  interface: choiceOption(
    ["native", "stream", "axis"],
    "the core's own ports, a valid/ready stream around them, or AXI4-Stream",
  ),
  stages: integerOption(0, MOST_STAGES, "pipeline stages of a feed-forward core, each ending in registers").default(0),
  targetDelay: z
    .number()
    .positive()
    .describe("instead of --stages: the fewest stages that meet this delay, in FO4")
    .optional(),
  frequency: z
    .number()
    .positive()
    .describe("instead of --stages: the fewest stages that meet this clock, in MHz; needs --device or --fo4")
    .optional(),
  fo4: z.number().positive().describe("the process's FO4 inverter delay in ps, for --frequency").optional(),
  interval: integerOption(
    1,
    MOST_INTERVAL,
    "take an input every so many clocks, and share the operators over them; the core is then a stream",
  ).optional(),
  registerInputs: flagOption("also register a feed-forward core's inputs"),
  enable: z.boolean().default(true).describe("leave out a native pipeline's clock enable `en`"),
  target: choiceOption(["asic", "fpga"], "build adders and multipliers of gates, or write + and *"),
  device: z.enum(DEVICE_NAMES).describe("build for this FPGA family's LUTs, carry chains, DSPs and RAM").optional(),
  reset: choiceOption(["sync", "async", "sync-n", "async-n"], "the reset's style; -n is active low, on port rst_n"),
  tagWidth: integerOption(0, LINEAR_WIDTH_LIMIT, "bits of in_tag, which a stream returns as out_tag").default(0),
  tlast: flagOption("pass AXI4-Stream's tlast from each input to its result"),
  flush: flagOption("add the input flush to a stream, which discards the work in flight"),
  isolateOperands: flagOption("mask a stream's operands while in_valid is 0, so that its first stage holds still too"),
  keep: z
    .boolean()
    .default(true)
    .describe("leave out the attributes that stop synthesis from undoing the core's structure"),
  gates: flagOption("ASIC: write the logic as instances of a few generic gates, which a flow maps one to one"),
  timescale: textOption("write this `timescale directive, such as 1ns/1ps"),
  language: choiceOption(["verilog", "vhdl"], "of the RTL and its test bench: Verilog-2005 or VHDL-2008"),
  model: z.enum(["c", "python", "c,python"]).describe("also write bit-exact software models").optional(),
  assertions: flagOption("also write the protocol's rules as SystemVerilog assertions, in a module to bind"),
};

export type Language = CommonOptions["language"];

export type CommonOptions = z.output<z.ZodObject<typeof commonOptions>>;
export type CommonInput = z.input<z.ZodObject<typeof commonOptions>>;
export type OptionValue = string | number | boolean;
export type OptionValues = Record<string, OptionValue | undefined>;

/** An option as help, messages and documents need it; read from its schema. */
export interface OptionInfo {
  key: string;
  type: "integer" | "number" | "boolean" | "string";
  help: string;
  required: boolean;
  default?: OptionValue;
  choices?: OptionValue[];
  least?: number;
  most?: number;
}

export function describeOptions(shape: z.ZodRawShape): OptionInfo[] {
  const { properties = {}, required = [] } = z.toJSONSchema(z.object(shape), { io: "input" });
  return Object.entries(properties as Record<string, z.core.JSONSchema.BaseSchema>).map(([key, schema]) => ({
    key,
    type: schema.type as OptionInfo["type"],
    help: schema.description ?? "",
    required: required.includes(key),
    default: schema.default as OptionValue | undefined,
    choices: (schema.enum ?? (schema.const === undefined ? undefined : [schema.const])) as OptionValue[] | undefined,
    least: schema.minimum,
    most: schema.maximum,
  }));
}

/** What an option accepts, in words. */
export function acceptedValues({ type, choices, least, most }: OptionInfo): string {
  if (choices) return `one of ${choices.join(", ")}`;
  if (type === "integer") return `a whole number from ${least} to ${most}`;
  return { number: "a positive number", boolean: "true or false", string: "text" }[type];
}

/** A unit's own option wins over a common one of the same name, which that unit then does not have. */
export function withoutOwn<Values extends object>(own: z.ZodRawShape, values: Values): Values {
  return Object.fromEntries(Object.entries(values).filter(([key]) => !Object.hasOwn(own, key))) as Values;
}

export function commonOptionsOf(own: z.ZodRawShape): z.ZodRawShape {
  return withoutOwn(own, commonOptions);
}

const COMMON_DEFAULTS = z.object(commonOptions).parse({});

/** The common options' values. One that the unit has replaced by its own is at its default. `tlast` travels as the tag's top bit. */
export function commonValues(unit: { options: z.ZodRawShape }, options: OptionValues): CommonOptions {
  const common = { ...COMMON_DEFAULTS, ...withoutOwn(unit.options, options) };
  return common.tlast ? { ...common, tagWidth: common.tagWidth + 1 } : common;
}

/** Whether the number of ranks follows from a delay or a clock, and so is known only once the core is built. */
export function asksForSpeed({ targetDelay, frequency }: CommonOptions): boolean {
  return targetDelay !== undefined || frequency !== undefined;
}

/** Text that is no plain number stays text, so that the check of the option can quote it. */
export function numberFrom(text: string): number | string {
  return /^[+-]?(\d+\.?\d*|\.\d+|0x[0-9a-f]+)$/i.test(text) && Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER
    ? Number(text)
    : text;
}
