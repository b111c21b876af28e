import { computed } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { neighbourOf, vocabularyOf } from "../../generators/neighbours.js";
import { keyOf, type PageRequest } from "../address.js";
import type { FamilyEntry, UnitEntry } from "../engine/catalogue.js";
import { families, open, request, unit } from "./state/core.js";
import { Button } from "./widgets/buttons.js";

const vocabulary = computed(() => vocabularyOf(families.value.flatMap(({ units }) => units)));

/** The unit that is `meant`, and then those that have every word in their name, summary, architectures or family. */
function matching(all: readonly FamilyEntry[], query: string, meant?: string): FamilyEntry[] {
  const words = query.toLowerCase().split(/\s+/);
  const rank = (units: readonly UnitEntry[]): number => Number(!units.some(({ name }) => name === meant));
  return all
    .map(({ title, units }) => ({
      title,
      units: units
        .filter(({ name, summary, architectures }) => {
          const text = [name, summary, title, ...architectures].join(" ").toLowerCase();
          return name === meant || words.every((word) => text.includes(word));
        })
        .sort((a, b) => rank([a]) - rank([b])),
    }))
    .filter(({ units }) => units.length > 0)
    .sort((a, b) => rank(a.units) - rank(b.units));
}

/** An example that has the options of these flags, or else the first example with them put in. */
function optionsWith(flags: string, examples: UnitEntry["examples"]): PageRequest["options"] {
  const wanted = [...flags.matchAll(/--(\S+)(?: (?!--)'?([^' ]+))?/g)].map(([, flag, text = "true"]) => [
    keyOf(flag),
    text,
  ]);
  const alike = examples.find(({ options }) => wanted.every(([key, text]) => options[key] === text));
  return { ...(alike ?? examples[0]).options, ...Object.fromEntries(wanted) };
}

export function UnitChooser(): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const [query, setQuery] = useState("");
  const { unit: meant, flags = "" } = neighbourOf(query, vocabulary.value) ?? {};
  const found = matching(families.value, query, meant);
  const entries = found.flatMap(({ units }) => units);
  const [best] = entries;
  const show = (): void => {
    setQuery("");
    dialog.current?.showModal();
  };
  const choose = ({ name, examples }: UnitEntry): void => {
    dialog.current?.close();
    open({ unit: name, options: optionsWith(name === meant ? flags : "", examples) });
  };
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      if (event.key !== "k" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      show();
    };
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);
  const onKeyDown = (event: KeyboardEvent): void => {
    const stops = [...(dialog.current?.querySelectorAll<HTMLElement>("input, li button") ?? [])];
    const at = stops.indexOf(event.target as HTMLElement);
    if (event.key === "Enter" && at === 0 && best) choose(best);
    else if (event.key === "ArrowDown" || event.key === "ArrowUp")
      stops[at + (event.key === "ArrowDown" ? 1 : -1)]?.focus();
    else if (event.key === "Escape") dialog.current?.close();
    else return;
    event.preventDefault();
  };
  return (
    <>
      <button type="button" class="unit" aria-haspopup="dialog" aria-keyshortcuts="Control+K" onClick={show}>
        <strong>{unit.value?.name ?? "No unit"}</strong>
        <span class="change">Choose a unit</span>
        <span class="hint">{unit.value?.summary}</span>
      </button>
      <dialog
        ref={dialog}
        class="chooser"
        aria-label="Units"
        onKeyDown={onKeyDown}
        onClick={({ target }) => target === dialog.current && dialog.current?.close()}
      >
        <div class="toolbar">
          <input
            type="search"
            aria-label="Search the units"
            placeholder="Search: divider, systolic, decimal, fma…"
            value={query}
            onInput={({ currentTarget }) => setQuery(currentTarget.value)}
          />
          <span class="hint" role="status">
            {entries.length === 1 ? "1 unit" : `${entries.length} units`}
          </span>
          <Button onClick={() => dialog.current?.close()}>Close</Button>
        </div>
        <div class="families">
          {found.length === 0 && <p>No unit has all these words.</p>}
          {found.map(({ title, units }) => (
            <section key={title} aria-label={title}>
              <h2>{title}</h2>
              <ul>
                {units.map((entry) => (
                  <li key={entry.name}>
                    <button
                      type="button"
                      class={query && entry === best ? "quiet best" : "quiet"}
                      aria-current={entry.name === request.value.unit}
                      onClick={() => choose(entry)}
                    >
                      <strong>{entry.name}</strong> <span class="hint">{entry.summary}</span>
                    </button>
                  </li>
                ))}
              </ul>
            </section>
          ))}
        </div>
      </dialog>
    </>
  );
}
