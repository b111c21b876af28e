// A request as the page holds it, and as the fragment of an address: `#unit=gf-mul&width=13`.

import { flagOf } from "../unit/usage-error.js";

/** Options as they were typed, by key, such as `inFormat`. The engine checks them. */
export interface PageRequest {
  unit: string;
  options: Readonly<Record<string, string>>;
}

/** A formula is easier to read, and to type by hand, with these left as they are. */
const KEPT = /%(2B|2C|2F|3A|3B|3D)/g;

const encoded = (text: string): string => encodeURIComponent(text).replace(KEPT, decodeURIComponent);

function decoded(text: string): string {
  // A plus is a plus, unless the text was encoded as a form's is, which shows in its escaped pluses and equals signs.
  const spaced = /%(2B|3D)/i.test(text) ? text.replaceAll("+", " ") : text;
  return spaced.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

/** The key of a flag, with or without its dashes: `--in-format` is `inFormat`, and `no-enable` is `enable`. */
export function keyOf(flag: string): string {
  return flag.replace(/^(--)?(no-)?/, "").replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

export function addressOf({ unit, options }: PageRequest): string {
  const pairs = Object.entries(options).map(
    ([key, text]) => `${encodeURIComponent(flagOf(key).slice(2))}=${encoded(text)}`,
  );
  return `#${[`unit=${encoded(unit)}`, ...pairs].join("&")}`;
}

const OPPOSITES = new Map(Object.entries({ true: "false", 1: "false", false: "true", 0: "true" }));

/** Nothing, if the address names no unit. A flag may stand alone, as on the command line. */
export function requestIn(address: string): PageRequest | undefined {
  const pairs = address
    .replace(/^#/, "")
    .split("&")
    .filter(Boolean)
    .map((pair): [string, string] => {
      const [, name, text] = /^([^=]*)(?:=(.*))?$/s.exec(pair) ?? [];
      const value = decoded(text ?? "true");
      return [keyOf(decoded(name)), /^(--)?no-/.test(decoded(name)) ? (OPPOSITES.get(value) ?? value) : value];
    });
  const { unit, ...options } = Object.fromEntries(pairs);
  return unit === undefined ? undefined : { unit, options };
}
