// The text of docs/papers.md. Its summary is read from its sections, so that some of them can be remade alone.

import { configureRequest } from "../../flow/request.js";
import { table } from "../doc-tables.js";
import { type Finding, percent, type Study, TOLERANCE, verdictOn, verdictOnPaper } from "./study.js";

export const PAGE = "docs/papers.md";

const INTRODUCTION = `# The papers' claims

What each paper says of its circuit, beside what digitloom measures on that circuit. The unit pages describe the circuits, and
where they depart from the papers.

\`npm run papers\` makes this page from [scripts/papers/studies](../scripts/papers/studies/index.ts). \`npm run papers -- decimal\`
remakes the papers of one file there. Results are kept in \`out/papers\`, and a core is measured again only when its Verilog changes.`;

const METHOD = `## Method

- Area and delay are from \`digitloom report\` with its built-in neutral library, so the commands need no other file. That library
  sizes static CMOS gates by their transistors, four to a NAND2, and times them by logical effort. The unit pages use a
  [real library](performance.md#method), and so have somewhat different figures.
- The papers' processes and tools are not ours, so only ratios, counts and accuracies are compared. Power is not measured.
- A count of clocks or cells must be the paper's or better. A figure from synthesis, its flip-flops included, may be ${percent(TOLERANCE)} worse, but a gain must remain a gain.
- The first claim in each table is the one that we take for the paper's main claim, and it gives the paper's verdict. If it
  holds and another does not, the paper holds in part.
- "Does not hold" speaks of our circuit. It does not say that the authors measured theirs wrongly.`;

export function citationOf({ authors, core }: Study): string {
  const paper = configureRequest(core).design.papers?.find((cited) => cited.authors === authors);
  if (!paper) throw new Error(`${core.unit} cites no paper by ${authors}`);
  return `${authors}, "${paper.title}"`;
}

export function sectionOf(
  study: Study,
  findings: readonly Finding[],
  commands: readonly string[],
  tool: string,
): string {
  const compared = findings.filter(({ holds }) => holds !== undefined);
  const held = compared.filter(({ holds }) => holds).length;
  const rows = findings.map((finding) => {
    const { claim, ours, holds, reason } = finding;
    const verdict = verdictOn(finding);
    return [claim, ours, holds || !reason ? verdict : `${verdict}: ${reason}`].map((cell) =>
      cell.replaceAll("|", "\\|"),
    );
  });
  const usesYosys = commands.some((command) => command.startsWith("digitloom report"));
  return [
    `## ${study.title}`,
    `${citationOf(study)}.`,
    `Verdict: **${verdictOnPaper(findings)}**. Claims: ${findings.length}; compared: ${compared.length}; held: ${held}.`,
    table(["The paper", "Ours", "Verdict"], rows).join("\n"),
    ["```sh", ...(usesYosys ? [`# with ${tool}`] : []), ...commands, "```"].join("\n"),
  ].join("\n\n");
}

const SECTION = /^## (.+)\n\n(.+?), ".+\n\nVerdict: \*\*(.+)\*\*\. Claims: (\d+); compared: (\d+); held: (\d+)/;

/** The papers' sections, by title. */
export function sectionsIn(page: string): Map<string, string> {
  return new Map(
    page.split(/^(?=## )/m).flatMap((section) => {
      const title = SECTION.exec(section)?.[1];
      return title ? [[title, section.trimEnd()]] : [];
    }),
  );
}

export function pageOf(sections: readonly string[]): string {
  const rows = sections.map((section) => {
    const [, title, authors, verdict, claims, compared, held] = SECTION.exec(section) ?? [];
    const anchor = title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-");
    return [
      `[${title}](#${anchor})`,
      authors,
      verdict,
      `${held} of ${compared}`,
      `${Number(claims) - Number(compared)}`,
    ];
  });
  const summary = table(["Circuit", "Paper", "Verdict", "Claims that hold", "Not comparable"], rows).join("\n");
  return `${[INTRODUCTION, summary, METHOD, ...sections].join("\n\n")}\n`;
}
