// Which port each column of a user's table stands for.

import { distance } from "fastest-levenshtein";
import { FormatError } from "../../formats/number-format.js";
import { largest } from "../../math/lists.js";
import type { Ports } from "../../unit/circuit.js";
import { shellWord } from "../../unit/identity.js";
import type { Port } from "../../unit/unit.js";
import { didYouMean, quoted } from "../../unit/usage-error.js";

export interface Columns {
  count: number;
  /** The column of each port that has one. */
  of: Map<Port, number>;
  /** Columns that look like a result whose port has its own column too. They must not contradict it. */
  repeats: { port: Port; column: number; heading: string }[];
  /** The headings of indices and remarks. */
  passedOver: string[];
  /** Columns without a heading, which must be empty. Those at the left are an index, as pandas writes it. */
  unheaded: number[];
  /** To be thrown once a row of data shows that this was a header, and no title. */
  unknown?: UnknownColumn;
}

class UnknownColumn extends FormatError {
  constructor(
    readonly heading: string,
    hint: string,
  ) {
    super(`column ${quoted(heading)} is no port.${hint} Rename it, or pass it over with --skip ${shellWord(heading)}`);
  }
}

const wordSet = (text: string): Set<string> => new Set(text.split(" "));
const RESULT_WORDS = wordSet(
  "expected expect expects exp expectation result results res golden gold reference ref answer ans output outputs out want wanted correct truth " +
    "product prod sum total difference diff quotient remainder root power square inverse gcd",
);
/** What a device gave: the result, unless another column says what it should have given. */
const OBSERVED_WORDS = wordSet("actual got observed measured dut");
/** These make a phrase such as `expected latency` or `product name` about something else. */
const OTHER_WORDS = wordSet("note notes comment comments remark latency cycles clocks time id name status ok file");
const REMARK_WORDS = wordSet("note notes comment comments remark remarks description desc");
const INDEX_WORDS = wordSet(
  "index idx i no nr num number row line case test testcase vector vec step label title cycle timestamp",
);

function isIndexOrRemark(heading: string): boolean {
  const words = wordsOf(heading).filter((word) => !/^\d+$/.test(word));
  const isAside = (word: string): boolean => OTHER_WORDS.has(word) || INDEX_WORDS.has(word);
  if (heading === "#" || words.some((word) => REMARK_WORDS.has(word))) return true;
  return words.some(isAside) && words.every((word) => isAside(word) || RESULT_WORDS.has(word));
}

/** Refuses a heading such as `a[15:8]`, unless its range is the whole port. */
function checkRange(heading: string, { name, width }: Port): void {
  const [range, high, low = high] = /[[<(]\s*(\d+)\s*(?:(?::|\.\.|downto|to)\s*(\d+)\s*)?[\]>)]/i.exec(heading) ?? [];
  if (range && (Number(high) !== width - 1 || Number(low) !== 0))
    throw new FormatError(
      `column ${quoted(heading)} is not the whole of ${name}, which is ${name}[${width - 1}:0]; give each port one column`,
    );
}

function wordsOf(heading: string): string[] {
  return heading
    .replace(/\[\d+:\d+\]/, "")
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .filter(Boolean);
}

function meansResult(word: string): boolean {
  const isMisspelling = (known: string): boolean => distance(word, known) <= (known.length > 6 ? 2 : 1);
  return RESULT_WORDS.has(word) || (word.length > 4 && ["expected", "result", "golden"].some(isMisspelling));
}

/** The port that a heading such as `Expected Y [7:0]` names outright. */
export function portNamedBy(heading: string, ports: readonly Port[]): Port | undefined {
  const name = heading
    .toLowerCase()
    .replace(/^#\s*(?=.)|\s*\[\d+:\d+\]$/g, "")
    .replace(/[\s-]+/g, "_")
    .replace(/^expected_|_expected$/, "");
  return ports.find((port) => port.name === heading) ?? ports.find((port) => port.name.toLowerCase() === name);
}

/** Flags, carries and tags go with a result, and are not one. */
function resultsAmong(outputs: readonly Port[]): readonly Port[] {
  const results = outputs.filter(({ name, width }) => (width > 1 || name === "y") && !/flags$|^out_tag$/.test(name));
  return results.length > 0 ? results : outputs;
}

/** The outputs that a heading may mean: none if it is not about a result, and several if it does not say which. */
function outputsMeantBy(heading: string, { inputs, outputs }: Ports): readonly Port[] {
  const words = wordsOf(heading);
  const isFormula = /\w\s*[+*/^\u00d7]\s*\w/.test(heading) && words.every((word) => portNamedBy(word, inputs));
  const isResultWord = (word: string): boolean => meansResult(word) || OBSERVED_WORDS.has(word);
  const byName = outputs.filter(({ name }) => wordsOf(name).every((word) => words.includes(word)));
  const isAboutResult = isFormula || /^[yz]$/i.test(heading) || words.some(isResultWord) || byName.length > 0;
  if (!isAboutResult || words.some((word) => OTHER_WORDS.has(word))) return [];
  const longest = largest(byName.map(({ name }) => name.length));
  if (byName.length > 0) return byName.filter(({ name }) => name.length === longest);
  const byMeaning = outputs.filter(({ meaning }) => words.includes(wordsOf(meaning.replace(/^the /, ""))[0]));
  return byMeaning.length === 1 ? byMeaning : resultsAmong(outputs);
}

/** Throws a `FormatError` for a header that is ambiguous. */
export function columnsOf(headings: readonly string[], ports: Ports, skipped: readonly string[] = []): Columns {
  const all = [...ports.inputs, ...ports.outputs];
  const columns: Columns = { count: headings.length, of: new Map(), repeats: [], passedOver: [], unheaded: [] };
  const others: { heading: string; column: number }[] = [];
  const isBlank = (heading: string): boolean => /^(Unnamed: \d+)?$/.test(heading);
  headings.forEach((heading, column) => {
    if (heading === "_" || skipped.some((name) => name.toLowerCase() === heading.toLowerCase())) return;
    const port = portNamedBy(heading, all);
    if (port && columns.of.has(port)) throw new FormatError(`there are two columns for ${port.name}; keep one`);
    if (port) columns.of.set(port, column);
    else if (!isBlank(heading)) others.push({ heading, column });
    else if (!headings.slice(0, column).every(isBlank)) columns.unheaded.push(column);
  });

  const unknown: string[] = [];
  const named = new Set(columns.of.keys());
  const isObserved = (heading: string): number => Number(wordsOf(heading).some((word) => OBSERVED_WORDS.has(word)));
  for (const { heading, column } of others.sort((a, b) => isObserved(a.heading) - isObserved(b.heading))) {
    const meant = outputsMeantBy(heading, ports);
    const [port] = meant;
    if (!port) (isIndexOrRemark(heading) ? columns.passedOver : unknown).push(heading);
    else if (isObserved(heading) && meant.every((each) => columns.of.has(each))) columns.passedOver.push(heading);
    else if (meant.length > 1) {
      const names = meant.map(({ name }) => name).join(", ");
      throw new FormatError(
        `column ${quoted(heading)} is ambiguous, as the results are ${names}; head it with one of them`,
      );
    } else if (named.has(port)) columns.repeats.push({ port, column, heading });
    else if (!columns.of.has(port)) columns.of.set(port, column);
    else {
      const earlier = quoted(headings[columns.of.get(port) ?? 0]);
      throw new FormatError(
        `the columns ${earlier} and ${quoted(heading)} are ambiguous, as both look like the result; head the right one ${port.name}`,
      );
    }
  }

  for (const [port, column] of columns.of) checkRange(headings[column], port);
  for (const { port, heading } of columns.repeats) checkRange(heading, port);

  // An unknown column may be a mode or a result, without which the run would check something else than it seems to.
  const absent = all.filter((port) => !columns.of.has(port) && port.name.length > 2).map((port) => port.name);
  const hint = (heading: string): string =>
    didYouMean(heading, absent) ||
    (/^(round(ing)?|rnd|frm)([ _-]?mode)?$/i.test(heading) &&
    all.some((port) => port.name === "rm" && !columns.of.has(port))
      ? " Did you mean rm?"
      : "");
  if (unknown.length === 0) return columns;
  const advice = hint(unknown[0]) || ` The ports are ${all.map(({ name }) => name).join(", ")}.`;
  return { ...columns, unknown: new UnknownColumn(unknown[0], advice) };
}
