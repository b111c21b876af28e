// How the Python model turns real values into a port's bits and back: by which class of its template.

import { E4M3, type FloatFormat, floatFormat, MICROFLOATS } from "../../formats/binary-float.js";
import { formatName } from "../../formats/binary-float-text.js";
import { decimalFormat } from "../../formats/decimal-encoding.js";
import { bcdToDeclet } from "../../formats/declets.js";
import type { NumberFormat } from "../../formats/number-format.js";
import { range } from "../../math/lists.js";

/** A JSON string is also one of Python, once it is in ASCII. */
export function pythonString(text: string): string {
  return JSON.stringify(text).replace(
    /[^ -~]/gu,
    (character) => `\\U${character.codePointAt(0)?.toString(16).padStart(8, "0")}`,
  );
}

/** The ports of these formats are read as their bits anyway. */
const PATTERNS = /^unsigned$|polynomial|exception-flags$/;

function floatNamed(name: string, width: number): FloatFormat | undefined {
  const candidates = [
    E4M3,
    ...Object.values(MICROFLOATS),
    ...range(Math.min(width - 2, 32)).map((bits) => floatFormat(width, bits + 1)),
  ];
  return candidates.find((format) => format.width === width && formatName(format) === name);
}

/** Undefined for a format that has no single value. */
export function pythonFormat(width: number, format?: Pick<NumberFormat, "name" | "details">): string | undefined {
  const { name = "unsigned", details = {} } = format ?? {};
  if (typeof details.elements === "number") {
    const size = width / details.elements;
    const element = pythonFormat(size, { name: `${details.element}`, details: { ...details, elements: "one" } });
    return element && `_Vector(${element}, ${size}, ${details.elements})`;
  }
  if (name === "e8m0") return "_Scale()";
  if (PATTERNS.test(name)) return `_Fixed(${width}, False, 0)`;
  if (name === "signed" || name === `s${width}`) return `_Fixed(${width}, True, 0)`;
  if (typeof details.signed === "boolean" && typeof details.fractionBits === "number")
    return `_Fixed(${width}, ${details.signed ? "True" : "False"}, ${details.fractionBits})`;
  if (name === "bcd") return `_Bcd(${width})`;
  if (name === "rounding-mode") return `_Mode(${JSON.stringify(details.modes)})`;
  if (name === "decimal-float") {
    const { digits, leastExponent, mostExponent } = decimalFormat(width);
    const isDense = String(details.encoding).startsWith("densely");
    return `_Decimal(${width}, ${digits}, ${leastExponent}, ${mostExponent}, ${isDense ? "_DECLETS" : "None"})`;
  }
  if (name.startsWith("complex ") && typeof details.lanes === "number") {
    const size = width / details.lanes / 2;
    const part = pythonFormat(size, { name: name.slice("complex ".length) });
    return part && `_Complex(${part}, ${size}, ${details.lanes})`;
  }
  const float = floatNamed(name, width);
  return (
    float &&
    `_Float(${float.exponentBits}, ${float.fractionBits}, ${float.hasInfinity ? "True" : "False"}${float.lacksNan ? ", False" : ""})`
  );
}

/** The canonical declet of each number from 0 to 999. */
export const declets = (): number[] => range(1000).map((value) => bcdToDeclet(Number.parseInt(`${value}`, 16)));
