import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { addressOf } from "../address.js";
import type { BuiltCore } from "../engine/engine.js";
import { faultOf } from "../fault.js";
import { build, core, faults, phase, request, setOption, unit } from "./state/core.js";
import { findingsOf, isKept, job, kept, MOST_KEPT, toggleKept, verify } from "./state/jobs.js";
import { Tabs, tab } from "./tabs.js";
import { verdictText } from "./views/verify.js";
import { Button, CommandLine, CopyButton } from "./widgets/buttons.js";

/** Why the core in view is not the one that was asked for. A field shows its own error; the others are shown here. */
function Notice(): VNode | null {
  if (phase.value === "cancelled")
    return (
      <div class="notice">
        <p>Building was cancelled.</p>
        <Button onClick={build}>Build it</Button>
      </div>
    );
  if (faults.value.length === 0) return null;
  const fields = [...(unit.value?.own ?? []), ...(unit.value?.common ?? [])];
  const [{ key, message }] = faults.value;
  const field = fields.find((known) => known.key === key);
  const stray =
    unit.value && Object.keys(request.value.options).find((given) => !fields.some((known) => known.key === given));
  return (
    <div class="notice" role={field ? undefined : "alert"}>
      <p>
        {field ? `See the error at ${field.flag}.` : message}
        {core.value && " The last core that could be built is shown."}
      </p>
      {!field && stray !== undefined && <Button onClick={() => setOption(stray)}>Leave it out</Button>}
    </div>
  );
}

function Heading({ shown }: { shown: BuiltCore }): VNode {
  const { module, description, command, warnings } = shown.manifest;
  const { verification, measurement } = findingsOf(shown);
  const isStale = phase.value !== "built";
  const isFull = !isKept(shown) && kept.value.length >= MOST_KEPT;
  const [zipFault, setZipFault] = useState<string>();
  const save = (): Promise<void> =>
    import("./download.js")
      .then(({ download }) => download(shown))
      .then(
        () => setZipFault(undefined),
        (error) => setZipFault(faultOf(error).message),
      );
  const verifyNow = (): void => {
    tab.value = "Verify";
    void verify(shown);
  };
  return (
    <div class="heading-block">
      <div class="toolbar">
        <h2>{module}</h2>
        <div class="toolbar">
          <Button kind="primary" isOff={isStale || job.value !== undefined} onClick={verifyNow}>
            Verify
          </Button>
          <Button isOff={isStale} onClick={save}>
            Download zip
          </Button>
          <CopyButton what="link" isOff={isStale} text={() => new URL(addressOf(shown.request), location.href).href} />
          <Button
            isOff={isStale || isFull}
            title={isFull ? `${MOST_KEPT} are kept; remove one under Compare` : "For the Compare tab"}
            onClick={() => toggleKept(shown)}
          >
            {isKept(shown) ? "Kept ✓" : "Keep"}
          </Button>
        </div>
      </div>
      {zipFault && (
        <p class="fault" role="alert">
          The zip could not be made: {zipFault}. Reload the page, and try again.
        </p>
      )}
      {warnings?.map((warning) => (
        <p class="fault">Warning: {warning}</p>
      ))}
      <ul class="facts" aria-label="Facts">
        <li class="description">{description}</li>
        <li>{shown.timing}</li>
        {verification?.result && (
          <li class={verification.result.passed ? "good" : "bad"}>{verdictText(verification.result)}</li>
        )}
        {measurement?.result && (
          <li>
            {measurement.result.figures.area} {measurement.result.areaUnit}, {measurement.result.figures.period}{" "}
            {measurement.result.timeUnit}
          </li>
        )}
      </ul>
      <CommandLine command={command} isOff={isStale} />
    </div>
  );
}

export function CorePanel(): VNode {
  const shown = core.value;
  return (
    <main data-phase={phase.value} aria-busy={phase.value === "building"}>
      <Notice />
      {shown && (
        <div class="core" key={shown.request.unit}>
          <Heading shown={shown} />
          <Tabs core={shown} />
        </div>
      )}
    </main>
  );
}
