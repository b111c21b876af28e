// What the workers are doing, with a way to stop them.

import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { builder, families, phase, request } from "./state/core.js";
import { announcement, job, jobWorker } from "./state/jobs.js";
import type { EngineWorker } from "./state/workers.js";
import { Button } from "./widgets/buttons.js";

const TICK_MS = 250;
/** Most builds end sooner, and a bar that flashed at every key would distract. */
const QUIET_BUILD_MS = 750;

function Bar({ title, worker, quietMs = 0 }: { title: string; worker?: EngineWorker; quietMs?: number }): VNode | null {
  const [elapsed, setElapsed] = useState(0);
  useEffect(() => {
    const start = performance.now();
    const timer = setInterval(() => setElapsed(performance.now() - start), TICK_MS);
    return () => clearInterval(timer);
  }, []);
  if (elapsed < quietMs) return null;
  const { doing, share } = worker?.progress.value ?? {};
  return (
    <section class="bar" aria-label={title}>
      <p>
        <strong>{title}</strong>
        <span class="hint">{[`${Math.floor(elapsed / 1000)} s`, doing].filter(Boolean).join(" · ")}</span>
      </p>
      {share === undefined ? (
        <progress key="unknown" aria-label="Progress" />
      ) : (
        <progress aria-label="Progress" value={share} />
      )}
      {worker && <Button onClick={() => worker.stop()}>Cancel</Button>}
    </section>
  );
}

export function Activity(): VNode {
  const isLoaded = families.value.length > 0;
  return (
    <aside class="activity" aria-label="Activity">
      {phase.value === "building" && (
        <Bar
          key={request.value}
          title={isLoaded ? `Building ${request.value.unit}` : "Loading the generator"}
          worker={isLoaded ? builder : undefined}
          quietMs={QUIET_BUILD_MS}
        />
      )}
      {job.value && <Bar key={job.value} title={job.value.title} worker={jobWorker} />}
      <p class="spoken" role="status">
        {announcement.value}
      </p>
    </aside>
  );
}
