import { signal } from "@preact/signals";
import type { ComponentType, VNode } from "preact";
import { useRef } from "preact/hooks";
import type { BuiltCore } from "../engine/engine.js";
import { kept } from "./state/jobs.js";
import { Compare } from "./views/compare.js";
import { Measure } from "./views/measure.js";
import { Run } from "./views/run.js";
import { Verify } from "./views/verify.js";
import { lazy } from "./widgets/lazy.js";

type View = ComponentType<{ core: BuiltCore }>;

const VIEWS = {
  Verilog: lazy(async () => (await import("./views/files.js")).Files),
  Diagram: lazy(async () => (await import("./diagram/diagram.js")).Diagram),
  Datasheet: lazy(async () => (await import("./views/datasheet.js")).Datasheet),
  Run,
  Verify,
  Measure,
  Compare,
} satisfies Record<string, View>;

type Tab = keyof typeof VIEWS;
const TABS = Object.keys(VIEWS) as Tab[];
/** They hold what the user has typed or opened, so they are hidden and not dropped. */
const LASTING: readonly Tab[] = ["Diagram", "Run"];

export const tab = signal<Tab>("Verilog");

export function Tabs({ core }: { core: BuiltCore }): VNode {
  // A hidden view keeps the core that it last showed, and so does no work.
  const shown = useRef(new Map<Tab, BuiltCore>()).current.set(tab.value, core);
  const onKeyDown = (event: KeyboardEvent): void => {
    const at = TABS.indexOf(tab.value);
    const next = { ArrowRight: (at + 1) % TABS.length, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    tab.value = TABS.at(next) as Tab;
    document.getElementById(`tab-${tab.value}`)?.focus();
  };
  return (
    <>
      <div class="tabs" role="tablist" aria-label="Views" onKeyDown={onKeyDown}>
        {TABS.map((name) => (
          <button
            type="button"
            role="tab"
            id={`tab-${name}`}
            aria-selected={name === tab.value}
            aria-controls={name === tab.value ? `view-${name}` : undefined}
            tabIndex={name === tab.value ? 0 : -1}
            onClick={() => {
              tab.value = name;
            }}
          >
            {name}
            {name === "Compare" && kept.value.length > 0 && <span class="letter">{kept.value.length}</span>}
          </button>
        ))}
      </div>
      {[...shown]
        .filter(([name]) => name === tab.value || LASTING.includes(name))
        .map(([name, subject]) => {
          const Shown: View = VIEWS[name];
          return (
            <div
              key={name}
              class="view"
              role="tabpanel"
              id={`view-${name}`}
              aria-labelledby={`tab-${name}`}
              hidden={name !== tab.value}
            >
              <Shown core={subject} />
            </div>
          );
        })}
    </>
  );
}
