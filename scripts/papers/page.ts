// The text of docs/papers.md. It can be read back, so that some papers can be measured alone.

import { configureRequest } from "../../flow/request.js";
import { table } from "../doc-tables.js";
import { type Finding, NOISE, percent, type Study, TOLERANCE, verdictOn } from "./study.js";

export const PAGE = "docs/papers.md";

const INTRODUCTION = `# The papers' claims

Each paper's headline, beside what digitloom measures on that circuit. The sections have its other claims.`;

const methodWith = (tool: string): string => `## Method

\`npm run papers\` makes this page, with ${tool}, and prints each measurement's command.

- Area and delay are from \`digitloom report\` with its neutral library: static CMOS, four transistors to a NAND2, timed by
  logical effort. The papers' processes are not ours, so only ratios, counts and accuracies are compared.
- A count must be the paper's or better. A gain or a cost may be worse by ${percent(TOLERANCE)} of itself: of a claimed gain of 10%,
  ours must be ${percent(0.1 * (1 - TOLERANCE))}. Where no change is claimed, ${percent(NOISE)} is allowed.
- "Does not hold" speaks of our circuit, not of the authors' measurement.`;

/** One paper: its row of the opening table, and its section. */
export interface Entry {
  headline: string;
  section: string;
}

export function citationOf({ authors, core }: Study): string {
  const paper = configureRequest(core).design.papers?.find((cited) => cited.authors === authors);
  if (!paper) throw new Error(`${core.unit} cites no paper by ${authors}`);
  return `${authors}, "${paper.title}"`;
}

function cellsOf(finding: Finding, emphasis = ""): string[] {
  const { claim, ours, holds, reason } = finding;
  if (!holds && !reason) throw new Error(`no reason is given why this does not hold: ${claim} Ours: ${ours}`);
  const verdict = `${emphasis}${verdictOn(finding)}${emphasis}`;
  return [claim, ours, holds ? verdict : `${verdict}: ${reason}`].map((cell) => cell.replaceAll("|", "\\|"));
}

export function entryOf(study: Study, [headline, ...others]: readonly Finding[]): Entry {
  const anchor = study.title
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");
  const rows = others.map((finding) => cellsOf(finding));
  return {
    headline: `| ${[`[${study.title}](#${anchor})`, ...cellsOf(headline, "**")].join(" | ")} |`,
    section: [`## ${study.title}`, `${citationOf(study)}.`, table(["Claim", "Ours", "Verdict"], rows).join("\n")].join(
      "\n\n",
    ),
  };
}

/** By title. */
export function entriesIn(page: string): Map<string, Entry> {
  const sections = page.split(/^(?=## )/m);
  return new Map(
    [...page.matchAll(/^\| \[(.+?)\]\(#.*$/gm)].flatMap(([headline, title]) => {
      const section = sections.find((text) => text.startsWith(`## ${title}\n`))?.trimEnd();
      return section ? [[title, { headline, section }]] : [];
    }),
  );
}

export function pageOf(entries: readonly Entry[], tool: string): string {
  const summary = [
    ...table(["Circuit", "Headline", "Ours", "Verdict"], []),
    ...entries.map(({ headline }) => headline),
  ];
  return `${[INTRODUCTION, summary.join("\n"), methodWith(tool), ...entries.map(({ section }) => section)].join("\n\n")}\n`;
}

/** The synthesis tool that a page was measured with. */
export function toolIn(page: string): string {
  return /makes this page, with (.+), and prints/.exec(page)?.[1] ?? "";
}
