// Measures the papers' claims.

import { Lab, synthesisTool } from "./lab.js";
import { type Entry, entryOf, pageOf } from "./page.js";
import { STUDIES } from "./studies/index.js";

/** The page, with the papers of these files measured again, and the others as they are `known`, by title. */
export async function measuredPage(groups: readonly string[], known: ReadonlyMap<string, Entry>): Promise<string> {
  const entries: Entry[] = [];
  for (const [group, studies] of Object.entries(STUDIES))
    for (const study of studies) {
      const kept = groups.includes(group) ? undefined : known.get(study.title);
      if (!kept) console.log(study.title);
      entries.push(kept ?? entryOf(study, await study.findings(new Lab())));
    }
  return pageOf(entries, await synthesisTool());
}
