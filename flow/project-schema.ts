import * as z from "zod";
import { catalog } from "../generators/catalog.js";
import { mapValues } from "../math/lists.js";
import { CLAIMS } from "../proof/claims.js";
import { commonOptions, isLongText } from "../unit/options.js";
import { MOST_BENCH_VECTORS } from "./generate.js";
import { HEADER_PATH, PROJECT_VERSION } from "./project.js";
import { MODULE_PATH } from "./request.js";

function withLists(options: z.ZodRawShape): z.ZodRawShape {
  const list = z.array(z.union([z.string(), z.number()]));
  return mapValues(options, (schema) => (isLongText(schema) ? z.union([schema, list]) : schema));
}

/** The JSON Schema of the project file, for editors. */
export function projectSchema(): object {
  const { name: _, ...shared } = commonOptions;
  const out = z.string().describe("the folder to write into, relative to this file").optional();
  const files = {
    out,
    claims: z.array(z.enum(CLAIMS)).describe("the only claims that check --prove is to prove").optional(),
    split: z.boolean().describe("write a file for each module").optional(),
    coverage: z.boolean().describe("give the test bench few vectors that expose every stuck-at fault").optional(),
    vectors: z.int().min(1).max(MOST_BENCH_VECTORS).describe("how many vectors the test bench holds").optional(),
  };
  const entries = catalog.map((unit) =>
    z.strictObject({
      unit: z.literal(unit.name).describe(unit.summary),
      ...withLists(unit.options),
      ...shared,
      ...files,
    }),
  );
  const own = z.looseObject({
    unit: z.string().regex(MODULE_PATH).describe("a module whose default export is a unit, relative to this file"),
    ...shared,
    ...files,
  });
  const project = z.strictObject({
    $schema: z.string().optional(),
    version: z.literal(PROJECT_VERSION).describe("the version of this file's format"),
    out,
    header: z
      .string()
      .regex(HEADER_PATH)
      .describe("a Verilog header to write, with every core's latency and widths, relative to this file")
      .optional(),
    cores: z
      .record(z.string().regex(/^[A-Za-z_]\w*$/), z.xor([...entries, own]))
      .describe("each core, by the name of its top module"),
  });
  const schema = z.toJSONSchema(project, { io: "input", target: "draft-7" });
  return { title: "digitloom project", allowComments: true, allowTrailingCommas: true, ...schema };
}
