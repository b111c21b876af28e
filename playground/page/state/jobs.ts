// Running, verifying and measuring. They have a worker of their own, so that cores can be built and read meanwhile.

import { signal } from "@preact/signals";
import type { Remote } from "comlink";
import type { BuiltCore, Engine, Measurement, Simulated, Technology, Verification } from "../../engine/engine.js";
import { type Fault, faultOf } from "../../fault.js";
import { stored } from "./stored.js";
import { Cancelled, EngineWorker } from "./workers.js";

export type Subject = Pick<BuiltCore, "request" | "manifest" | "timing">;

interface Results {
  run: Simulated;
  verification: Verification;
  measurement: Measurement;
}

export type Outcome<T> = { result?: T; fault?: Fault; isCancelled?: boolean };
export type Findings = { [Kind in keyof Results]?: Outcome<Results[Kind]> };

export const MOST_KEPT = 6;
const VERBS = { run: "Running", verification: "Verifying", measurement: "Measuring" };

export const jobWorker = new EngineWorker();
/** One at a time. */
export const job = signal<{ title: string } | undefined>(undefined);
/** The latest outcome in words, for a screen reader. */
export const announcement = signal("");
export const stimuli = signal({ vectors: "", seed: "", exhaustive: false });
export const technology = signal<Technology>({});
export const kept = stored<Subject[]>(() => sessionStorage, "kept", []);

/** By each core's command. Those of the kept cores outlast a reload. */
const findings = stored<Record<string, Findings>>(
  () => sessionStorage,
  "findings",
  {},
  (all) =>
    Object.fromEntries(
      kept.value.map(({ manifest }) => [manifest.command, { ...all[manifest.command], run: undefined }]),
    ),
);

export function findingsOf({ manifest }: Subject): Findings {
  return findings.value[manifest.command] ?? {};
}

async function perform<Kind extends keyof Results>(
  kind: Kind,
  subject: Subject,
  work: (engine: Remote<Engine>) => Promise<Results[Kind]>,
): Promise<Outcome<Results[Kind]>> {
  if (job.value) return { isCancelled: true };
  const title = `${VERBS[kind]} ${subject.manifest.module}`;
  job.value = { title };
  announcement.value = title;
  const outcome: Outcome<Results[Kind]> = await jobWorker.ask(work).then(
    (result) => ({ result }),
    (error: Error) => {
      // A worker remembers a failed download, and may be left in any state by a crash.
      if (error.name !== "UsageError") jobWorker.stop();
      return error instanceof Cancelled ? { isCancelled: true } : { fault: faultOf(error) };
    },
  );
  const earlier = findingsOf(subject);
  const shown = outcome.isCancelled ? { result: earlier[kind]?.result, ...outcome } : outcome;
  findings.value = { ...findings.value, [subject.manifest.command]: { ...earlier, [kind]: shown } };
  job.value = undefined;
  announcement.value = `${title}: ${outcome.result ? "finished" : (outcome.fault?.message ?? "cancelled")}`;
  return outcome;
}

export const run = (subject: Subject, operands: Record<string, string>): Promise<Outcome<Simulated>> =>
  perform("run", subject, (engine) => engine.run(subject.request, operands));

export const verify = (subject: Subject): Promise<Outcome<Verification>> =>
  perform("verification", subject, (engine) => engine.verify(subject.request, stimuli.value));

export const measure = (subject: Subject): Promise<Outcome<Measurement>> =>
  perform("measurement", subject, (engine) => engine.measure(subject.request, technology.value));

export function isKept({ manifest }: Subject): boolean {
  return kept.value.some((other) => other.manifest.command === manifest.command);
}

export function toggleKept({ request, manifest, timing }: Subject): void {
  const others = kept.value.filter((other) => other.manifest.command !== manifest.command);
  kept.value = others.length < kept.value.length ? others : [...others, { request, manifest, timing }];
}
