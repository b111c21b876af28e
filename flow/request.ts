// What a caller asks for: a unit and its options.

import type * as z from "zod";
import { type CatalogUnit, catalog, findUnit } from "../generators/catalog.js";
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
  if (typeof unit !== "object") return configure(findUnit(unit), options as OptionValues);
  // A program's own unit has no name that the command knows, and "remake with" must not pretend so.
  const source =
    unit.source ?? (catalog.includes(unit) ? unit.name : `<a module whose default export is ${unit.name}>`);
  return configure({ ...unit, source }, options as OptionValues);
}

export function coreFor(request: LooseRequest): Core {
  return elaborate(configureRequest(request));
}

export const MODULE_PATH = /[\\/]|\.[cm]?[jt]s$/;

/** Whether `--unit` names a user's module, and not a unit of the catalogue. */
export function isModulePath(text: string): boolean {
  return MODULE_PATH.test(text);
}
