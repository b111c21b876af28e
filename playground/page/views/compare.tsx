import type { VNode } from "preact";
import { groupBy } from "../../../math/lists.js";
import { addressOf } from "../../address.js";
import type { Measurement } from "../../engine/engine.js";
import {
  findingsOf,
  job,
  kept,
  MOST_KEPT,
  measure,
  type Outcome,
  type Subject,
  toggleKept,
  verify,
} from "../state/jobs.js";
import { Button } from "../widgets/buttons.js";
import { lazy } from "../widgets/lazy.js";
import { Scroller } from "../widgets/scroller.js";
import { verdictText } from "./verify.js";

const TradeOffCharts = lazy(async () => (await import("./plots.js")).TradeOffCharts);

const letterOf = (index: number): string => String.fromCharCode(65 + index);

function outcomeText<T>(outcome: Outcome<T> | undefined, textOf: (result: T) => string): string {
  return outcome?.result ? textOf(outcome.result) : (outcome?.fault?.message ?? "–");
}

const measured =
  (textOf: (measurement: Measurement) => string) =>
  (subject: Subject): string => {
    const measurement = findingsOf(subject).measurement?.result;
    return measurement ? textOf(measurement) : "–";
  };

const ROWS: Record<string, (subject: Subject) => string> = {
  options: ({ manifest }) => manifest.command.replace(/^digitloom generate --unit \S+/, ""),
  timing: ({ timing }) => timing,
  verified: (subject) => outcomeText(findingsOf(subject).verification, verdictText),
  "measured on": (subject) => outcomeText(findingsOf(subject).measurement, ({ report }) => report.library),
  area: measured(({ figures, areaUnit }) => `${figures.area} ${areaUnit}`),
  "flip-flops": measured(({ figures }) => `${figures.flipFlops}`),
  "DSP blocks": measured(({ report }) => (report.kind === "fpga" ? `${report.dsp}` : "–")),
  "RAM blocks": measured(({ report }) => (report.kind === "fpga" ? `${report.ram}` : "–")),
  "longest path": measured(({ figures, timeUnit }) => `${figures.period} ${timeUnit}`),
  "time per result": measured(({ figures, timeUnit }) => `${figures.timePerResult} ${timeUnit}`),
  latency: measured(({ figures, timeUnit }) => `${figures.latency} ${timeUnit}`),
};

async function forAll(start: (subject: Subject) => Promise<Outcome<unknown>>): Promise<void> {
  for (const subject of kept.value) if ((await start(subject)).isCancelled) return;
}

export function Compare(): VNode {
  const subjects = kept.value;
  if (subjects.length === 0)
    return (
      <div class="sheet">
        <p>
          Nothing is kept yet. Press <strong>Keep</strong>, change the options, and keep that core too. Up to{" "}
          {MOST_KEPT} stand here side by side.
        </p>
      </div>
    );
  const points = subjects.flatMap((subject, index) => {
    const measurement = findingsOf(subject).measurement?.result;
    return measurement ? [{ letter: letterOf(index), measurement }] : [];
  });
  const isBusy = job.value !== undefined;
  return (
    <div class="sheet">
      <div class="toolbar">
        <Button isOff={isBusy} onClick={() => forAll(verify)}>
          Verify all
        </Button>
        <Button isOff={isBusy} onClick={() => forAll(measure)}>
          Measure all
        </Button>
        <span class="hint">with the settings of the Verify and Measure tabs</span>
      </div>
      <Scroller label="Kept cores">
        <table class="comparison">
          <thead>
            <tr>
              <td />
              {subjects.map((subject, index) => (
                <th scope="col" key={subject.manifest.command}>
                  <span class="letter">{letterOf(index)}</span>
                  <a href={addressOf(subject.request)} title={subject.manifest.module}>
                    {subject.request.unit}
                  </a>
                  <Button kind="quiet" label={`Remove ${subject.manifest.module}`} onClick={() => toggleKept(subject)}>
                    ×
                  </Button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {Object.entries(ROWS).map(([title, cellOf]) => (
              <tr>
                <th scope="row">{title}</th>
                {subjects.map((subject) => (
                  <td>{cellOf(subject)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      {[...groupBy(points, ({ measurement }) => measurement.report.library)].map(([library, alike]) => (
        <TradeOffCharts key={library} points={alike} />
      ))}
    </div>
  );
}
