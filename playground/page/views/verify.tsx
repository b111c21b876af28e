import type { VNode } from "preact";
import type { Timing } from "../../../emit/manifest.js";
import type { Measured } from "../../../sim/verify.js";
import type { BuiltCore, Verification } from "../../engine/engine.js";
import { findingsOf, stimuli, verify } from "../state/jobs.js";
import { CommandLine } from "../widgets/buttons.js";
import { Field, Line } from "../widgets/field.js";
import { errorAt, Figures, JobForm, JobOutcome, Start } from "./outcome.js";

export function verdictText({ passed, exhaustive, vectors }: Verification): string {
  return passed ? `PASS: ${exhaustive ? "all " : ""}${vectors} vectors` : "FAIL";
}

/** For a time that depends on the data. */
function clockRows(title: string, clocks?: Measured): string[][] {
  if (!clocks) return [];
  const { min, max, mean } = clocks;
  return [[`${title}, in clocks`, `${min} to ${max} (mean ${mean.toFixed(1)})`]];
}

function Verdict({ verdict, timing }: { verdict: Verification; timing: Timing }): VNode {
  const { passed, failureLines, latency, interval, command } = verdict;
  return (
    <section aria-label="Verdict">
      <p class={`verdict ${passed ? "good" : "bad"}`}>{verdictText(verdict)}</p>
      {passed ? (
        <Figures
          rows={[
            ...clockRows("latency", timing.latencyBounds && latency),
            ...clockRows("interval", timing.intervalBounds && interval),
          ]}
        />
      ) : (
        <pre>{failureLines.join("\n")}</pre>
      )}
      <CommandLine command={command} />
    </section>
  );
}

export function Verify({ core }: { core: BuiltCore }): VNode {
  const outcome = findingsOf(core).verification;
  const { vectors, seed, exhaustive } = stimuli.value;
  const change = (changed: Partial<typeof stimuli.value>): void => {
    stimuli.value = { ...stimuli.value, ...changed };
  };
  return (
    <div class="sheet">
      <p>
        Yosys reads the Verilog, and its gates are simulated against the golden model on corner cases and random
        operands.
      </p>
      <JobForm onStart={() => verify(core)}>
        <div class="fields">
          <Field label="vectors" help="by default 1000, fewer for a slow core" error={errorAt("vectors", outcome)}>
            {(wiring) => (
              <Line {...wiring} value={vectors} range={[1, 1e12]} onText={(text) => change({ vectors: text })} />
            )}
          </Field>
          <Field label="seed" help="of the random vectors" error={errorAt("seed", outcome)}>
            {(wiring) => (
              <Line
                {...wiring}
                value={seed}
                placeholder="1"
                range={[0, 2 ** 32 - 1]}
                onText={(text) => change({ seed: text })}
              />
            )}
          </Field>
          <Field label="exhaustive" help="try every input instead" error={errorAt("exhaustive", outcome)} isCheckbox>
            {(wiring) => (
              <input
                {...wiring}
                type="checkbox"
                checked={exhaustive}
                onChange={() => change({ exhaustive: !exhaustive })}
              />
            )}
          </Field>
        </div>
        <Start>Verify against the model</Start>
      </JobForm>
      <JobOutcome outcome={outcome} fields={["vectors", "seed", "exhaustive"]}>
        {(verdict) => <Verdict verdict={verdict} timing={core.manifest.timing} />}
      </JobOutcome>
    </div>
  );
}
