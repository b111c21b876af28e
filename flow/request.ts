// What a caller asks for: a unit and its options.
import type * as z from "zod";
import { type CatalogUnit, findUnit } from "../generators/catalog.js";
import { type Configuration, configure } from "../unit/configure.js";
import { type Core, elaborate } from "../unit/core.js";
import type { OptionValues } from "../unit/options.js";
import type { AnyUnit, InputOf, Unit } from "../unit/unit.js";

type RequestFor<Known> = Known extends Unit<infer Name, infer Shape> ? { unit: Name } & InputOf<Shape> : never;

/** A unit of the catalogue by name, or one of your own, with its options. */
export type CoreRequest<Shape extends z.ZodRawShape = never> =
  RequestFor<CatalogUnit> | ({ unit: Unit<string, Shape> } & NoInfer<InputOf<Shape>>);

/** A request whose options are known only at run time. */
export type LooseRequest = { unit: string | AnyUnit };

export function configureRequest({ unit, ...options }: LooseRequest): Configuration {
  return configure(typeof unit === "object" ? unit : findUnit(unit), options as OptionValues);
}

export function coreFor(request: LooseRequest): Core {
  return elaborate(configureRequest(request));
}
