// The parts of the documents that are made from the units' declarations. Each stands between two marker comments.
import { readdirSync } from "node:fs";
import { markdownText } from "../emit/hand-off.js";
import { describeUnit, optionRow } from "../flow/describe.js";
import { families, findUnit } from "../generators/catalog.js";
import { groupBy } from "../math/lists.js";
import { commonOptions, describeOptions, type OptionInfo } from "../unit/options.js";
import type { AnyUnit } from "../unit/unit.js";
import { LARGEST_PROVED, recordedProofs } from "./proved-cores.js";

export function documentPaths(): string[] {
  const pages = readdirSync("docs", { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".md"));
  return ["README.md", "CHANGELOG.md", "CONTRIBUTING.md", ...pages.sort().map((name) => `docs/${name}`)];
}

export function table(heads: readonly string[], rows: readonly (readonly string[])[]): string[] {
  return [heads, heads.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
}

function optionTable(options: readonly OptionInfo[]): string[] {
  const rows = options
    .map(optionRow)
    .map(([flag, values, meaning]) => [`\`${flag}\``, values.replaceAll("|", ", "), markdownText(meaning)]);
  return table(["Option", "Values", "Meaning"], rows);
}

function unitSection(name: string): string[] {
  const unit = describeUnit(findUnit(name));
  const ports = unit.ports.map((port) => [
    `\`${port.name}\``,
    port.direction,
    `${port.width}`,
    port.format,
    markdownText(port.meaning),
  ]);
  const papers = unit.papers.map(({ authors, title }) => `- ${authors}, "${markdownText(title)}"`);
  const departures = unit.departures.map((line) => `- ${markdownText(line)}`);
  return [
    ...optionTable(unit.options),
    "",
    `\`${unit.example}\`: ${markdownText(unit.function)}`,
    "",
    ...table(["Port", "Direction", "Bits", "Format", "Meaning"], ports),
    ...(papers.length > 0 ? ["", "After:", "", ...papers] : []),
    ...(departures.length > 0 ? ["", "Departures:", "", ...departures] : []),
  ];
}

function unitIndex(pageOf: (unit: string) => string): string[] {
  const rowOf = (unit: AnyUnit): string[] => {
    const authors = new Set(describeUnit(unit).papers.map((paper) => paper.authors));
    return [
      `[\`${unit.name}\`](${pageOf(unit.name)}#${unit.name})`,
      markdownText(unit.summary),
      [...authors].join("; "),
    ];
  };
  const rows = families.flatMap(({ title, units }) => [["", `**${title}**`, ""], ...units.map(rowOf)]);
  return table(["Unit", "What it is", "After"], rows);
}

function proofTable(): string[] {
  const record = recordedProofs();
  const rows = families.flatMap(({ units }) =>
    units.map(({ name }) => {
      const sizes = (LARGEST_PROVED[name] ?? []).map((options) => {
        const verdict = record[name]?.[options] ?? "not run";
        return `\`${options}\`${verdict === "proved" ? "" : ` (${verdict})`}`;
      });
      return { name: `\`${name}\``, sizes: sizes.join("; ") || "no specification" };
    }),
  );
  const alike = [...groupBy(rows, ({ sizes }) => sizes)];
  return table(
    ["Units", "Function proved at"],
    alike.map(([sizes, group]) => [group.map(({ name }) => name).join(", "), sizes]),
  );
}

/** Takes every document's text by its path, and returns them with their generated parts made anew. */
export function refreshed(documents: ReadonlyMap<string, string>): Map<string, string> {
  const pageOf = (unit: string): string => {
    const page = [...documents].find(
      ([path, text]) => path.startsWith("docs/units/") && text.includes(`<!-- generated: unit ${unit} -->`),
    );
    if (!page) throw new Error(`no page has the marker <!-- generated: unit ${unit} -->`);
    return page[0].replace("docs/", "");
  };
  const linesFor = (what: string): string[] => {
    if (what === "unit index") return unitIndex(pageOf);
    if (what === "proofs") return proofTable();
    if (what === "common options") return optionTable(describeOptions(commonOptions));
    return unitSection(what.replace(/^unit /, ""));
  };
  const refresh = (text: string): string =>
    text.replace(
      /^(<!-- generated: (.+) -->\n)[\s\S]*?^(<!-- end -->)/gm,
      (_, start: string, what: string, end: string) => `${start}${linesFor(what).join("\n")}\n${end}`,
    );
  return new Map([...documents].map(([path, text]) => [path, refresh(text)]));
}
