// Holds a trace to the rules of its handshake and to the declared timing.
import { type BenchShape, STEP, type Step } from "../../emit/bench-script.js";
import type { Bounds } from "../../unit/circuit.js";
import { resultsOwed } from "../../unit/rate.js";
import type { Contract, Trial } from "../../unit/unit.js";
import type { Answer, Episode, Reading, Trace, TraceEvent } from "../plan.js";
import { sameOutputs } from "../rows.js";

const boundsText = ({ min, max }: Bounds): string => (min === max ? `${max}` : `${min} to ${max}`);

export class HandshakeMonitor {
  private readonly answers: Answer[][];
  private readonly isStream: boolean;
  private episode = -1;
  private acceptedAt: number[] = [];
  /** For each result that is owed or given: the number of its input. */
  private owners: number[] = [];
  /** A result that must stay on the outputs: stalled, or finished with no new start yet. */
  private standing?: TraceEvent;

  constructor(
    private readonly shape: BenchShape,
    private readonly interval: Bounds,
    private readonly contract: Contract,
    private readonly episodes: readonly Episode[],
    private readonly steps: readonly Step[],
  ) {
    this.answers = episodes.map(() => []);
    this.isStream = shape.handshake === "stream";
  }

  read({ events, timedOut }: Trace): Reading {
    for (const event of events) {
      const message = this.observe(event);
      if (message) return this.breached(message, event.clock);
    }
    if (!timedOut) return { answers: this.answersInOrder() };
    return this.breached(`the core made no progress for ${this.shape.patience} clocks`, events.at(-1)?.clock ?? 0);
  }

  /** As far as none is missing. */
  private answersInOrder(): Answer[][] {
    if (!this.contract.isOvertaken) return this.answers;
    const sorted = this.answers.map((answers) => answers.toSorted((a, b) => (a.input ?? 0) - (b.input ?? 0)));
    return sorted.map((answers) => answers.filter(({ input }, index) => input === index));
  }

  /** A result belongs to the oldest input with its tag, if all that it has passed may be passed. */
  private overtake({ out_tag }: TraceEvent["outputs"], next: number): void {
    const { trials } = this.episodes[this.episode];
    const passes = ({ inputs }: Trial): boolean =>
      inputs.in_tag !== out_tag && Boolean(this.contract.isOvertaken?.(inputs));
    const place = this.owners.findIndex((input, index) => index >= next && !(input in trials && passes(trials[input])));
    if (place > next) this.owners.splice(next, 0, ...this.owners.splice(place, 1));
  }

  private breached(message: string, clock: number): Reading {
    const next = this.owners[this.answers[this.episode]?.length] ?? this.acceptedAt.length;
    const inputs = this.episodes[this.episode]?.trials[next]?.inputs;
    return { answers: this.answersInOrder(), breach: { message, clock, inputs } };
  }

  private observe(event: TraceEvent): string | undefined {
    const { flags } = this.steps[event.step];
    if (flags & STEP.RESET) {
      this.episode++;
      [this.acceptedAt, this.owners] = [[], []];
      this.standing = undefined;
      return flags & STEP.FLUSH && event.canAccept !== false ? "in_ready is not 0 during flush" : undefined;
    }
    const accepts = Boolean(flags & STEP.STROBE && event.canAccept);
    const breach = this.checkStatus(event) ?? (accepts ? this.accept(event) : undefined) ?? this.checkResult(event);
    if (this.isStream) this.standing = event.hasResult && !event.ready ? event : undefined;
    else this.standing = accepts ? undefined : event.hasResult ? event : this.standing;
    return breach;
  }

  private get unanswered(): number {
    return this.owners.length - this.answers[this.episode].length;
  }

  private checkStatus({ canAccept, hasResult, outputs }: TraceEvent): string | undefined {
    if (canAccept === undefined || hasResult === undefined) {
      return `${this.isStream ? "in_ready or out_valid" : "busy or done"} is unknown (X)`;
    }
    const isChanged = this.standing && !sameOutputs(this.standing.outputs, outputs);
    if (this.isStream)
      return this.standing && (isChanged || !hasResult) ? "a stalled result changed or vanished" : undefined;
    if (isChanged) return "a result changed before the next start";
    if (hasResult && this.unanswered === 0) return "done is 1 with no operation under way";
    return canAccept && !hasResult && this.unanswered > 0 ? "busy fell before done" : undefined;
  }

  private accept({ clock, step }: TraceEvent): string | undefined {
    const gap = clock - (this.acceptedAt.at(-1) ?? clock);
    const input = this.acceptedAt.push(clock) - 1;
    for (let owed = resultsOwed(this.contract, input, this.steps[step].data); owed > 0; owed--) this.owners.push(input);
    const { pace, mayReorder } = this.episodes[this.episode];
    if (pace !== "calm" || (this.contract.isOvertaken && !mayReorder) || gap <= this.interval.max) return undefined;
    return `at full rate, operands were taken ${gap} clocks apart; the interval is ${boundsText(this.interval)}`;
  }

  private checkResult({ hasResult, ready, outputs, clock }: TraceEvent): string | undefined {
    if (!hasResult) return undefined;
    if (this.unanswered === 0)
      return `there are more results than ${this.contract.rate ? "the rate allows" : "inputs"}`;
    if (this.isStream && !ready) return undefined;
    const answers = this.answers[this.episode];
    if (this.contract.isOvertaken) this.overtake(outputs, answers.length);
    const input = this.owners[answers.length];
    const acceptedAt = this.acceptedAt[input];
    const [latency, bounds] = [clock - acceptedAt, this.shape.latency];
    const mayBeLate = this.isStream && this.episodes[this.episode].pace !== "calm";
    if (latency < bounds.min || (latency > bounds.max && !mayBeLate)) {
      return `a result took ${latency} clocks; the latency is ${boundsText(bounds)}`;
    }
    answers.push({ outputs, input, acceptedAt, deliveredAt: clock });
    return undefined;
  }
}
