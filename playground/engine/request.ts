// From the text of a form or an address to a core.

import { coreFor } from "../../flow/request.js";
import { findUnit } from "../../generators/catalog.js";
import { checkOptionValue } from "../../unit/configure.js";
import type { Core } from "../../unit/core.js";
import { commonOptionsOf, describeOptions, numberFrom, type OptionInfo, type OptionValue } from "../../unit/options.js";
import type { AnyUnit } from "../../unit/unit.js";
import { addressOf, type PageRequest } from "../address.js";
import { type Fault, faultOf } from "../fault.js";

function valueFrom(text: string, info?: OptionInfo): OptionValue {
  if (info?.type === "boolean") return /^(true|1|false|0)$/.test(text) ? /^(true|1)$/.test(text) : text;
  return info === undefined || info.type === "string" ? text : numberFrom(text.trim());
}

function valuesOf(unit: AnyUnit, { options }: PageRequest): { key: string; value: OptionValue; isKnown: boolean }[] {
  const infos = describeOptions({ ...unit.options, ...commonOptionsOf(unit.options) });
  return Object.entries(options).map(([key, text]) => {
    const info = infos.find((known) => known.key === key);
    return { key, value: valueFrom(text, info), isKnown: info !== undefined };
  });
}

/** The values that are wrong whatever the others are. A form shows them all at once, where the command stops at the first. */
export function faultsOfFields(request: PageRequest): Fault[] {
  const unit = findUnit(request.unit);
  return valuesOf(unit, request).flatMap(({ key, value, isKnown }) => {
    try {
      if (isKnown) checkOptionValue(unit, key, value);
      return [];
    } catch (error) {
      return faultOf(error);
    }
  });
}

let latest: { address: string; core: Core } | undefined;

/** The latest core is kept, as several calls in a row are about one. */
export function coreOf(request: PageRequest): Core {
  const address = addressOf(request);
  if (latest?.address === address) return latest.core;
  const unit = findUnit(request.unit);
  const options = Object.fromEntries(valuesOf(unit, request).map(({ key, value }) => [key, value]));
  latest = { address, core: coreFor({ ...options, unit }) };
  return latest.core;
}
