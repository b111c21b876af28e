// The words that protocols, simulators and the verifier share.
import type { Step } from "../emit/bench-script.js";
import type { Row } from "../formats/number-format.js";
import type { Random } from "../math/random.js";
import type { Sequence, Trial } from "../unit/unit.js";

/** A run of beats that begins with a reset. */
export interface Episode extends Omit<Sequence, "results"> {
  /** Where the rate changes: each result, as a trial with the inputs that complete it. See `deliveriesOf`. */
  deliveries?: readonly Trial[];
  /** At full rate; with gaps and stalls; or cut off by the next reset while work is in flight. */
  pace: "calm" | "rough" | "interrupted";
  /** Each beat is answered without the following ones. */
  independent: boolean;
  /** Its tags tell apart the results that may change places. Otherwise each beat that may be overtaken is waited for. */
  mayReorder?: boolean;
  /** Its beats were counted in an earlier episode. */
  isRepeat?: boolean;
}

/** A trial for each result of the episode. */
export const deliveriesOf = ({ trials, deliveries }: Episode): readonly Trial[] => deliveries ?? trials;

/** What a bench saw in one clock. A value that is undefined was X or Z. It held until the next event. */
export interface TraceEvent {
  clock: number;
  step: number;
  canAccept?: boolean;
  hasResult?: boolean;
  ready: boolean;
  outputs: Partial<Row>;
}

export interface Trace {
  events: TraceEvent[];
  timedOut: boolean;
}

export interface Answer {
  outputs: Partial<Row>;
  /** The number of its input, if not its own. */
  input?: number;
  acceptedAt: number;
  deliveredAt: number;
}

/** A breach of the protocol or of the declared timing. */
export interface Breach {
  message: string;
  clock: number;
  inputs?: Row;
}

export interface Reading {
  /** For each episode, the answers in order. */
  answers: Answer[][];
  breach?: Breach;
}

export interface Plan {
  steps: Step[];
  read(trace: Trace): Reading;
  /** What a self-checking bench expects at each delivery. Only for plans without an interrupted episode. */
  deliveries(): Trial[];
}

export interface Script {
  episodes: readonly Episode[];
  plan: Plan;
}

export type Planner = (episodes: readonly Episode[], random: Random) => Plan;
