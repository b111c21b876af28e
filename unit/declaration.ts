// Checks what a unit declares. A user's unit is often plain JavaScript, which no compiler has checked.

import * as z from "zod";
import type { AnyUnit, Contract, Design } from "./unit.js";
import { quoted, UsageError } from "./usage-error.js";

const method = z.custom((value) => typeof value === "function", "a function");
const count = (least: number): z.ZodType<number> =>
  z.custom<number>((value) => Number.isInteger(value) && Number(value) >= least, `a whole number of ${least} or more`);
const text = z.string("text");
const listOf = (item: z.ZodType): z.ZodType => z.array(item, "a list");
const fields = (shape: z.ZodRawShape): z.ZodObject => z.object(shape, "an object");
const optionalMethods = (...names: string[]): z.ZodRawShape =>
  Object.fromEntries(names.map((name) => [name, method.optional()]));

function clocks(least: number): z.ZodType {
  const bounds = z.object({ min: count(least), max: count(least) }).refine(({ min, max }) => min <= max);
  return z.custom(
    (value) => (typeof value === "object" ? bounds : count(least)).safeParse(value).success,
    `a whole number of clocks, ${least} or more, or { min, max }`,
  );
}

const ports = listOf(fields({ name: text, width: count(1), default: z.bigint("a bigint").optional() }));

const contractSchema = fields({
  description: text,
  rules: listOf(text).optional(),
  inputs: ports,
  outputs: ports,
  rate: listOf(count(0))
    .refine((counts) => (counts as number[]).some(Boolean), "a list of how many results each input has, not all 0")
    .optional(),
  model: fields({
    ...optionalMethods("expect", "refuse", "corners", "draw", "sequence", "answer"),
    examples: listOf(fields({ inputs: fields({}), expected: fields({}) })).optional(),
    relation: fields({ holds: method, ...optionalMethods("wanted", "circuit", "accepted") }).optional(),
    specification: fields(optionalMethods("assume", "holds", "balances")).optional(),
  }),
  ...optionalMethods("warnings", "sections", "run"),
});

const TIMINGS: Record<Design["kind"], z.ZodRawShape> = {
  "feed-forward": { steps: count(1).optional() },
  iterative: { latency: clocks(1) },
  serial: { latency: count(0), digit: count(1).optional() },
  stream: { latency: clocks(0), interval: clocks(1), capacity: count(1) },
  custom: { latency: clocks(0), interval: clocks(1), inputs: ports, outputs: ports, protocol: text, adapter: method },
};

const kindSchema = fields({ kind: z.enum(Object.keys(TIMINGS), `one of ${Object.keys(TIMINGS).join(", ")}`) });
const chainSchema = fields({ circuit: method, builtTiming: method });
const designSchemas = new Map(
  Object.entries(TIMINGS).map(([kind, timing]) => [kind, fields({ circuit: method, ...timing })]),
);

export function checkDeclaration({ name }: AnyUnit, contract: Contract, design: Design): void {
  const check = (part: string, schema: z.ZodType, value: unknown): void => {
    // Compiling a schema costs more than the few checks that a run makes.
    const issue = schema.safeParse(value, { reportInput: true, jitless: true }).error?.issues[0];
    if (!issue) return;
    const given = typeof issue.input === "object" ? JSON.stringify(issue.input, shown) : quoted(issue.input);
    throw new UsageError(`unit ${name}: ${[part, ...issue.path].join(".")} must be ${issue.message}, not ${given}.`);
  };
  check("contract", contractSchema, contract);
  check(
    "design",
    design && "builtTiming" in design ? chainSchema : (designSchemas.get(design?.kind) ?? kindSchema),
    design,
  );
  if (contract.rate && !("sequence" in contract.model && ["feed-forward", "stream"].includes(design.kind)))
    throw new UsageError(
      `unit ${name}: a contract with a rate needs a streamModel, and a feed-forward or stream design.`,
    );
}

const shown = (_: string, value: unknown): unknown => (typeof value === "bigint" ? `${value}n` : value);
