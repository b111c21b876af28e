import { useEffect, useState } from "preact/hooks";
import { Cancelled } from "../state/workers.js";

interface Answer<T> {
  /** The previous one stays until the next has come. */
  value?: T;
  error?: string;
  isPending: boolean;
}

/** What `ask` gives, asked again whenever `inputs` change. */
export function useAnswer<T>(ask: () => Promise<T>, inputs: readonly unknown[] = []): Answer<T> {
  const [answer, setAnswer] = useState<Answer<T>>({ isPending: true });
  useEffect(() => {
    let isWanted = true;
    setAnswer(({ value }) => ({ value, isPending: true }));
    const attempt = (): unknown =>
      ask().then(
        (value) => isWanted && setAnswer({ value, isPending: false }),
        // A worker may be stopped for the sake of other work than this.
        (error: Error) =>
          isWanted && (error instanceof Cancelled ? attempt() : setAnswer({ error: error.message, isPending: false })),
      );
    attempt();
    return () => {
      isWanted = false;
    };
  }, inputs);
  return answer;
}
