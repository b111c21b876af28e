// Decision diagrams and exhaustion run in this process, where nothing can stop them from outside.

import { TimeLimitError } from "../tools/tool-error.js";

/** A function to call between steps. It throws once so many seconds have passed. */
export function timeLimit(seconds = Infinity, what = "the decision diagrams"): () => void {
  const deadline = performance.now() + 1000 * seconds;
  return () => {
    if (performance.now() > deadline) throw new TimeLimitError(what, seconds);
  };
}
