import type { ComponentChildren, VNode } from "preact";
import { job, type Outcome } from "../state/jobs.js";

/** The error of a job that belongs beside this field. */
export function errorAt(key: string, outcome?: Outcome<unknown>): string | undefined {
  return outcome?.fault?.key === key ? outcome.fault.reason : undefined;
}

interface Props<T> {
  outcome?: Outcome<T>;
  /** The keys of the fields that show their own errors. */
  fields?: readonly string[];
  children(result: T): ComponentChildren;
}

export function JobOutcome<T>({
  outcome: { result, fault, isCancelled } = {},
  fields = [],
  children,
}: Props<T>): VNode {
  return (
    <div class="outcome" aria-busy={job.value !== undefined}>
      {isCancelled && <p class="hint">Cancelled.</p>}
      {fault && !fields.includes(fault.key ?? "") && (
        <p class="fault" role="alert">
          {fault.message}
        </p>
      )}
      {result && children(result)}
    </div>
  );
}

export function JobForm({ onStart, children }: { onStart(): unknown; children: ComponentChildren }): VNode {
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    onStart();
  };
  return (
    <form class="job-form" onSubmit={onSubmit}>
      {children}
    </form>
  );
}

export function Start({ children }: { children: string }): VNode {
  return (
    <button type="submit" class="primary" aria-disabled={job.value !== undefined}>
      {children}
    </button>
  );
}

export function Figures({ rows }: { rows: readonly (readonly string[])[] }): VNode {
  return (
    <dl class="figures">
      {rows.map(([title, value]) => (
        <div>
          <dt>{title}</dt>
          <dd>{value.split(/(\(.*)/).map((part, index) => (index === 1 ? <span class="hint">{part}</span> : part))}</dd>
        </div>
      ))}
    </dl>
  );
}
