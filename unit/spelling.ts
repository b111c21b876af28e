import { distance } from "fastest-levenshtein";
import { leastBy } from "../math/lists.js";

/** The known word that `typed` was most likely meant to be, if any is close. */
export function closestWord(typed: string, known: readonly string[]): string | undefined {
  if (known.length === 0) return undefined;
  const plain = (word: string): string => word.toLowerCase().replace(/[-_]/g, "");
  const gap = (word: string): number => distance(plain(typed), plain(word));
  const best = leastBy(known, gap);
  if (gap(best) <= Math.max(1, Math.ceil(plain(typed).length / 3))) return best;
  return plain(typed).length < 3
    ? undefined
    : known.find((word) => plain(word).startsWith(plain(typed)) || plain(typed).startsWith(plain(word)));
}
