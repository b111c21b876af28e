export interface Outcome {
  /** `partial`: it holds for the first operation after a reset, but was not shown for all time. */
  verdict: "proved" | "partial" | "refuted" | "undecided";
  /** Why it is undecided, what is missing, or what went wrong. */
  reason?: string;
  /** What a proof rests on, such as "algebraic rewriting". */
  methods?: string[];
  /** A counterexample, each value in its port's format. */
  inputs?: Record<string, string>;
  actual?: Record<string, string>;
}
