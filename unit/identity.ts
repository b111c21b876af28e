// How a core is called, and the command that makes it again.

import { type Configuration, resolveOptions } from "./configure.js";
import { nameLabelOf, type OptionValue, type OptionValues } from "./options.js";
import type { AnyUnit } from "./unit.js";
import { flagOf, UsageError } from "./usage-error.js";

/** The fewest options that give the same core. The architecture is kept, since it is worth reading. */
export function essentialOptions({ unit, options }: Configuration): OptionValues {
  const wanted = JSON.stringify(resolveOptions(unit, options));
  const givesSameCore = (fewer: OptionValues): boolean => {
    try {
      return JSON.stringify(resolveOptions(unit, fewer)) === wanted;
    } catch (error) {
      if (error instanceof UsageError) return false;
      throw error;
    }
  };
  return Object.keys(options).reduceRight<OptionValues>((kept, key) => {
    const { [key]: _, ...fewer } = kept;
    return key !== "arch" && key !== "width" && givesSameCore(fewer) ? fewer : kept;
  }, options);
}

/** FNV-1a in 64 bits, of which a name has room for 48. */
function digest(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const character of text)
    hash = BigInt.asUintN(64, (hash ^ BigInt(character.codePointAt(0) ?? 0)) * 0x100000001b3n);
  return (hash >> 16n).toString(16).padStart(12, "0");
}

const SELF_EXPLANATORY = new Set(["width", "arch", "interface", "target"]);
const OF_FILES_ONLY = new Set(["timescale", "language", "model", "assertions"]);
const LONGEST_DEFAULT_NAME = 80;

function namePart(key: string, value: OptionValue | undefined): string {
  const flag = flagOf(key).slice(2);
  if (typeof value === "boolean") return value ? flag : `no_${flag}`;
  const text = String(value);
  if (SELF_EXPLANATORY.has(key)) return text;
  if (/^\d+$/.test(text) && text.length <= 16) return flag + text;
  if (/^-?\d{1,4}(\/\d{1,4})?$/.test(text)) return `${flag}_${text.replace("-", "minus").replace("/", "_over_")}`;
  return `${flag}_${/^[a-z0-9]+(-[a-z0-9]+)*$/i.test(text) && text.length <= 16 ? text : digest(text)}`;
}

/** The format s16.15 becomes s16p15, and a formula the first function that it calls and a digest. */
function labelledPart(label: string, text: string): string {
  const words = /^\w{1,12}(\.\d{1,4})?$/.test(text)
    ? [text.replace(".", "p")]
    : [/[a-z]\w*(?=\()/.exec(text)?.[0], digest(text)];
  return [label, ...words].filter(Boolean).join("_");
}

/** Every option that shapes the hardware shows in the name, or in a digest where it would not fit. */
export function defaultName(unit: AnyUnit, essential: OptionValues): string {
  const hardware = Object.entries(essential).filter(([key]) => key in unit.options || !OF_FILES_ONLY.has(key));
  const parts = hardware.map(([key, value]) => {
    const label = nameLabelOf(unit.options[key]);
    return label === undefined ? namePart(key, value) : labelledPart(label, String(value));
  });
  const name = [unit.name, ...parts].join("_").replace(/\W/g, "_");
  return name.length <= LONGEST_DEFAULT_NAME
    ? name
    : `${name.slice(0, LONGEST_DEFAULT_NAME - 13).replace(/_$/, "")}_${digest(name)}`;
}

/** Text as one word of a POSIX shell's command. */
export function shellWord(text: string): string {
  return /^[\w./,:+=@%-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

function optionWords(options: OptionValues): string[] {
  return Object.entries(options).flatMap(([key, value]) => {
    if (value === undefined) return [];
    if (typeof value === "boolean") return [value ? flagOf(key) : `--no-${flagOf(key).slice(2)}`];
    const word = shellWord(String(value));
    return word.startsWith("-") ? [`${flagOf(key)}=${word}`] : [flagOf(key), word];
  });
}

export function commandLine(command: string, { name, source = name }: AnyUnit, options: OptionValues): string {
  return ["digitloom", command, "--unit", shellWord(source), ...optionWords(options)].join(" ");
}
