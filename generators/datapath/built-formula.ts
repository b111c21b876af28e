// A datapath's words as the statements of a formula, which has the same results as the one that they came from.

import type { Quantising, Result } from "../../blocks/datapath/datapath.js";
import { lastPlace } from "../../blocks/datapath/datapath.js";
import type { Word } from "../../blocks/datapath/words.js";
import { formatFor, operandsOf, wordsBehind } from "../../blocks/datapath/words.js";
import type { FixedFormat } from "../../formats/fixed-point.js";
import { fixedName, fixedText, WHOLE_ROUNDINGS } from "../../formats/fixed-point.js";
import { bitLength, magnitude, mask } from "../../math/bits.js";
import { partOf } from "../../math/constant-sharing.js";
import { largest } from "../../math/lists.js";
import type { Rational } from "../../math/rational.js";
import { ratio } from "../../math/rational.js";

/** How tightly a formula's outermost operator binds. */
const [LOOSE, SUM, PRODUCT, VALUE] = [0, 1, 2, 3];
/** A word that lies deeper than this in a statement gets one of its own. */
const DEEPEST = 6;

interface Text {
  readonly text: string;
  readonly binding: number;
}

const ONE = ratio(1);
const value = (text: string): Text => ({ text, binding: VALUE });
const loose = (text: string): Text => ({ text, binding: LOOSE });
const within = ({ text, binding }: Text, least: number): string => (binding < least ? `(${text})` : text);

/** The text times a positive number. */
function times(factor: Rational, text?: Text): Text {
  const { numerator, denominator } = factor.reduced();
  const { pattern, position } = partOf(denominator);
  if (!text && pattern === 1n) return value(fixedText(numerator, position));
  if (text && numerator === denominator) return text;
  const factors = [...(text && numerator === 1n ? [] : [numerator]), ...(text ? [within(text, PRODUCT)] : [])];
  return { text: factors.join("*") + (denominator === 1n ? "" : `/${denominator}`), binding: PRODUCT };
}

type Term = readonly [factor: Rational, text?: Text];

function sumText(all: readonly Term[]): Text {
  const terms = all.filter(([{ numerator }]) => numerator !== 0n);
  const lead = terms.findIndex(([{ numerator }]) => numerator > 0n);
  const parts = (lead > 0 ? [terms[lead], ...terms.toSpliced(lead, 1)] : terms).map(
    ([{ numerator, denominator }, text]) => ({
      negative: numerator < 0n,
      size: times(ratio(magnitude(numerator), denominator), text),
    }),
  );
  if (parts.length === 0) return value("0");
  if (parts.length === 1 && !parts[0].negative) return parts[0].size;
  const signed = parts.map(
    ({ negative, size }, index) =>
      (index > 0 ? (negative ? " - " : " + ") : negative ? "-" : "") + within(size, PRODUCT),
  );
  return { text: signed.join(""), binding: SUM };
}

export interface Source {
  /** How the formula reads an input word. */
  readonly text: string;
  readonly fractionBits: number;
}

class Printer {
  readonly statements: string[] = [];
  /** The fraction bits with which each word reads best. */
  private readonly points = new Map<Word, number>();
  private readonly names = new Map<Word, string>();

  constructor(
    private readonly sourceOf: (port: string) => Source,
    private readonly taken: Set<string>,
    private readonly modes: Quantising,
    roots: readonly Word[],
  ) {
    const depths = new Map<Word, number>();
    for (const [word, readers] of wordsBehind(roots)) {
      this.points.set(word, this.naturalPoint(word));
      const depth = 1 + largest(operandsOf(word).map((operand) => depths.get(operand) ?? 0));
      const hasFormat = word.kind === "fitted" && word.overflow === modes.overflow && !roots.includes(word);
      const needsName = readers > 1 || depth > DEEPEST || hasFormat || word.kind === "function";
      if (needsName && word.kind !== "input" && word.min !== word.max) this.define(word);
      else depths.set(word, depth);
    }
  }

  /** The statement that gives a name a word, in a format's last places. */
  statement(name: string, word: Word, format: FixedFormat): string {
    const unit = lastPlace(format.fractionBits);
    const isOwn = (each: Word): boolean => !this.names.has(each);
    const fits =
      word.kind === "fitted" &&
      word.overflow === this.modes.overflow &&
      fixedName(word.format) === fixedName({ ...format, fractionBits: 0 });
    const inner = fits && isOwn(word) ? word.of[0] : word;
    const rounds = inner.kind === "rounded" && inner.rounding === this.modes.rounding && isOwn(inner);
    return `${name}:${fixedName(format)} = ${(rounds ? this.unrounded(inner, unit) : this.textOf(inner, unit)).text}`;
  }

  private pointOf(word: Word): number {
    return this.points.get(word) ?? 0;
  }

  private naturalPoint(word: Word): number {
    switch (word.kind) {
      case "input":
        return this.sourceOf(word.port).fractionBits;
      case "sum": {
        const points = word.summands.map(({ factors, coefficient }) =>
          factors.reduce(
            (point, factor) => point + this.pointOf(factor),
            factors.some((factor) => this.pointOf(factor) > 0) ? partOf(coefficient).position : 0,
          ),
        );
        return points.length > 0 ? points.reduce((a, b) => Math.min(a, b)) : 0;
      }
      case "rounded":
        return Math.max(
          this.pointOf(word.of[0]) + bitLength(magnitude(word.ratio.multiplier)) - bitLength(word.ratio.divisor),
          0,
        );
      case "function":
        return word.fractionBits;
      case "choice":
        return Math.max(this.pointOf(word.of[1]), this.pointOf(word.of[2]));
      case "fitted":
      case "abs":
      case "rows":
      case "bounded":
        return this.pointOf(word.of[0]);
      default:
        return 0;
    }
  }

  private define(word: Word): void {
    let name = word.name ?? "";
    for (let serial = this.statements.length + 1; name === "" || this.taken.has(name); serial++) name = `t${serial}`;
    this.taken.add(name);
    const fractionBits = this.pointOf(word);
    const hasFormat = word.kind === "fitted" && word.overflow === this.modes.overflow;
    const text = hasFormat
      ? this.statement(name, word, { ...word.format, fractionBits })
      : `${name} = ${this.textOf(word, lastPlace(fractionBits)).text}`;
    if (word.kind === "function") {
      const call = word.text(within(this.textOf(word.of[0], word.unit), VALUE));
      this.statements.push(`${name}:${fixedName(formatFor(word, fractionBits))} = ${call}  # faithful`);
    } else this.statements.push(word.kind === "rows" ? `${text}  # in carry-save form` : text);
    this.names.set(word, name);
  }

  private unrounded(
    { of: [operand], ratio: { multiplier, addend, divisor } }: Word & { kind: "rounded" },
    unit: Rational,
  ): Text {
    const scale = unit.times(ratio(multiplier, divisor));
    if (addend === 0n && multiplier > 0n && partOf(multiplier).pattern === 1n && partOf(divisor).pattern === 1n)
      return this.textOf(operand, scale);
    return sumText([this.termOf([operand], scale), [unit.times(ratio(addend, divisor))]]);
  }

  private termOf(factors: readonly Word[], coefficient: Rational): Term {
    const texts = factors.map((factor) => this.textOf(factor, lastPlace(this.pointOf(factor))));
    const scale = factors.reduce((product, factor) => product.times(lastPlace(-this.pointOf(factor))), coefficient);
    if (factors.length === 1) return [scale, texts[0]];
    const [a, b] = texts.map((text) => within(text, VALUE));
    return [scale, { text: factors[0] === factors[1] ? `${a}**2` : `${a}*${b}`, binding: PRODUCT }];
  }

  /** The word times a positive unit. */
  private textOf(word: Word, unit: Rational): Text {
    if (word.min === word.max) return sumText([[unit.times(ratio(word.min))]]);
    const name = word.kind === "input" ? this.sourceOf(word.port).text : this.names.get(word);
    if (name) return times(unit.times(lastPlace(-this.pointOf(word))), value(name));
    const [a, b, c] = operandsOf(word);
    const whole = (operand: Word, least = SUM): string => within(this.textOf(operand, ONE), least);
    const own = (operand: Word, point: number): string => within(this.textOf(operand, lastPlace(point)), SUM);
    switch (word.kind) {
      case "sum":
        return sumText([
          ...word.summands.map(({ factors, coefficient }) => this.termOf(factors, unit.times(ratio(coefficient)))),
          [unit.times(ratio(word.offset))],
        ]);
      case "rounded": {
        const call = Object.keys(WHOLE_ROUNDINGS).find((each) => WHOLE_ROUNDINGS[each] === word.rounding) ?? "round";
        return times(unit, value(`${call}(${this.unrounded(word, ONE).text})`));
      }
      case "fitted": {
        const { width, signed } = word.format;
        const half = signed ? 1n << BigInt(width - 1) : 0n;
        if (word.overflow === "saturate")
          return times(unit, value(`clamp(${whole(a)}, ${-half}, ${mask(width) - half})`));
        const bits = loose(`${whole(a, signed ? SUM : VALUE)}${signed ? ` + ${half}` : ""} & ${mask(width)}`);
        return sumText([[unit, bits], [unit.times(ratio(-half))]]);
      }
      case "abs":
        return value(`abs(${this.textOf(a, unit).text})`);
      case "negative":
        return times(unit, loose(`${own(a, this.pointOf(a))} < 0`));
      case "equal":
        return times(
          unit,
          loose([a, b].map((side) => own(side, Math.max(this.pointOf(a), this.pointOf(b)))).join(" == ")),
        );
      case "and":
      case "or":
        return times(unit, loose(`${whole(a, VALUE)} ${word.kind === "and" ? "&" : "|"} ${whole(b, VALUE)}`));
      case "shifted":
        return times(unit, loose(`${whole(a, VALUE)} ${word.left ? "<<" : ">>"} ${whole(b, VALUE)}`));
      case "choice":
        return loose(`${whole(a)} ? ${[b, c].map((side) => within(this.textOf(side, unit), SUM)).join(" : ")}`);
      default:
        return this.textOf(a, unit);
    }
  }
}

/** `inputs` are the names that no inner value may take. */
export function builtFormula(
  results: Record<string, Result>,
  inputs: Iterable<string>,
  sourceOf: (port: string) => Source,
  modes: Quantising,
): string[] {
  const roots = Object.values(results).map(({ word }) => word);
  const printer = new Printer(sourceOf, new Set([...inputs, ...Object.keys(results)]), modes, roots);
  const outputs = Object.entries(results).map(([name, { word, format }]) => printer.statement(name, word, format));
  return [...printer.statements, ...outputs];
}
