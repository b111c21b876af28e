export interface Outcome {
  verdict: "proved" | "refuted" | "undecided";
  /** Why it is undecided, or what went wrong. */
  reason?: string;
  /** What a proof rests on, such as "algebraic rewriting". */
  methods?: string[];
  /** A counterexample, each value in its port's format. */
  inputs?: Record<string, string>;
  actual?: Record<string, string>;
}
