// `--modulus`, and the ports and stimuli of residues modulo it.

import * as z from "zod";
import type { Row } from "../../formats/number-format.js";
import { hex, widthFor } from "../../math/bits.js";
import { PRIME_CURVES } from "../../math/prime-curves.js";
import { and, concat, LOW, less } from "../../netlist/index.js";
import type { NamedPort } from "../../unit/define.js";
import { LINEAR_WIDTH_LIMIT } from "../../unit/options.js";
import type { OperationModel, Specification } from "../../unit/unit.js";
import { didYouMean, quoted, refuseOption } from "../../unit/usage-error.js";

const NAMED_MODULI: Readonly<Record<string, bigint>> = {
  "ml-kem": 3329n,
  "ml-dsa": 2n ** 23n - 2n ** 13n + 1n,
  goldilocks: 2n ** 64n - 2n ** 32n + 1n,
  p256: PRIME_CURVES["P-256"].modulus,
  p25519: 2n ** 255n - 19n,
  secp256k1: 2n ** 256n - 2n ** 32n - 977n,
};
const NAMES = Object.keys(NAMED_MODULI);

/** A multiplier with no clocks grows with the square of its width. This is enough for P-521. */
export const WIDEST_PARALLEL = 576;

/** A number is taken only while it is exact; a longer one comes as text. */
export const modulusOption = z
  .union([z.string(), z.int()])
  .meta({ type: "string" })
  .describe(`a number from 2 up, such as 1000, 0xd01 or 2^61-1; or ${NAMES.join(", ")}`);

function termValue(term: string): bigint | undefined {
  const [, power] = /^2(?:\^|\*\*)(\d{1,4})$/.exec(term) ?? [];
  if (power !== undefined) return 1n << BigInt(power);
  return /^(\d+|0x[\da-f]+|0b[01]+)$/.test(term) ? BigInt(term) : undefined;
}

export function modulusOf(given: string | number): bigint {
  const text = `${given}`.trim().toLowerCase();
  if (NAMES.includes(text)) return NAMED_MODULI[text];
  const values = text
    .replace(/_|\s*([+-])\s*/g, "$1")
    .split(/(?=[+-])/)
    .map((term) => {
      const value =
        termValue(term.replace(/^[+-]/, "")) ??
        refuseOption(
          "modulus",
          `cannot read ${quoted(given)}.${didYouMean(text, NAMES) || ` Write it like 3329, 0xd01 or 2^61-1, or name one of ${NAMES.join(", ")}.`}`,
        );
      return term.startsWith("-") ? -value : value;
    });
  const modulus = values.reduce((sum, value) => sum + value);
  if (modulus < 2n || widthFor(modulus - 1n) > LINEAR_WIDTH_LIMIT)
    refuseOption("modulus", `expected a number from 2 to 2^${LINEAR_WIDTH_LIMIT}, got ${quoted(given)}.`);
  return modulus;
}

const digitsOf = (modulus: bigint): string => (modulus < 2n ** 32n ? `${modulus}` : hex(modulus));

/** One spelling for each modulus: its name, or else its digits. */
export function modulusText(modulus: bigint): string {
  return NAMES.find((name) => NAMED_MODULI[name] === modulus) ?? digitsOf(modulus);
}

/** For a description: a name comes with its value. */
export function modulusInWords(modulus: bigint): string {
  const [text, digits] = [modulusText(modulus), digitsOf(modulus)];
  return text === digits ? text : `${digits} (${text})`;
}

export function residuePort<const Name extends string>(name: Name, meaning: string, modulus: bigint): NamedPort<Name> {
  return { name, width: widthFor(modulus - 1n), meaning };
}

export const RESIDUE_RULE =
  "Every input must be below the modulus; the core does not check this. The results are fully reduced.";

/** The parts of a model that keep every input below the modulus. */
export function residueConstraints(
  names: readonly string[],
  modulus: bigint,
): Required<Pick<OperationModel, "refuse" | "corners">> & Pick<Required<Specification>, "assume"> {
  const ends = [...new Set([0n, 1n, modulus / 2n, modulus - 2n, modulus - 1n])];
  return {
    refuse: (row) =>
      names.map((name) => (row[name] < modulus ? undefined : `${name} is not below the modulus`)).find(Boolean),
    corners: () =>
      names.reduce<Row[]>((rows, name) => rows.flatMap((row) => ends.map((end) => ({ ...row, [name]: end }))), [{}]),
    assume: (inputs) => and(...names.map((name) => less(concat(LOW, inputs[name]), modulus))),
  };
}
