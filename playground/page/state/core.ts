// The request, kept in step with the address, and the core that was built for it.

import { batch, computed, signal } from "@preact/signals";
import { addressOf, type PageRequest, requestIn } from "../../address.js";
import type { FamilyEntry, UnitEntry } from "../../engine/catalogue.js";
import type { BuiltCore } from "../../engine/engine.js";
import { type Fault, faultOf } from "../../fault.js";
import { Cancelled, EngineWorker } from "./workers.js";

const FIRST_REQUEST: PageRequest = { unit: "mul", options: { width: "16", stages: "2" } };
const TYPING_PAUSE_MS = 250;
/** A build that ends within this is waited for, since a new worker would take as long to start. */
const PATIENCE_MS = 400;

export const builder = new EngineWorker();
export const families = signal<FamilyEntry[]>([]);
export const request = signal(FIRST_REQUEST);
/** The latest that could be built. It stays in view while the request is wrong, or is being built. */
export const core = signal<BuiltCore | undefined>(undefined);
export const faults = signal<Fault[]>([]);
export const phase = signal<"building" | "built" | "refused" | "cancelled">("building");

function entryOf(name: string): UnitEntry | undefined {
  return families.value.flatMap(({ units }) => units).find((entry) => entry.name === name);
}

export const unit = computed(() => entryOf(request.value.unit));

let timer: ReturnType<typeof setTimeout> | undefined;
let latestBuild = 0;
let building: Promise<unknown> = Promise.resolve();

export async function build(): Promise<void> {
  const number = ++latestBuild;
  phase.value = "building";
  await Promise.race([building.catch(() => {}), new Promise((resolve) => setTimeout(resolve, PATIENCE_MS))]);
  if (number !== latestBuild) return;
  if (builder.isBusy) builder.stop();
  const asked = builder.ask((engine) => engine.build(request.value));
  building = asked;
  const outcome = await asked.catch((error) =>
    error instanceof Cancelled ? undefined : { core: undefined, faults: [faultOf(error)] },
  );
  if (number !== latestBuild) return;
  batch(() => {
    core.value = outcome?.core ?? core.value;
    faults.value = outcome?.faults ?? [];
    phase.value = outcome?.core ? "built" : outcome ? "refused" : "cancelled";
  });
  if (outcome?.core) document.title = `${outcome.core.manifest.module} · digitloom`;
}

function show(next: PageRequest): void {
  clearTimeout(timer);
  const example = Object.keys(next.options).length === 0 ? entryOf(next.unit)?.examples[0] : undefined;
  batch(() => {
    if (next.unit !== request.value.unit) core.value = undefined;
    request.value = example ? { unit: next.unit, options: example.options } : next;
    faults.value = [];
  });
  void build();
}

/** A step that the browser's Back undoes. A unit without options starts at its first example. */
export function open(next: PageRequest): void {
  show(next);
  history.pushState(null, "", addressOf(request.value));
}

/** Without a text, the option is left out. */
export function setOption(key: string, text?: string): void {
  const entries = Object.entries({ ...request.value.options, [key]: text });
  const options = Object.fromEntries(entries.filter((entry): entry is [string, string] => Boolean(entry[1])));
  request.value = { unit: request.value.unit, options };
  latestBuild++;
  phase.value = "building";
  clearTimeout(timer);
  timer = setTimeout(() => {
    history.replaceState(null, "", addressOf(request.value));
    void build();
  }, TYPING_PAUSE_MS);
}

export async function start(): Promise<void> {
  try {
    families.value = await builder.ask((engine) => engine.catalogue());
  } catch (error) {
    faults.value = [faultOf(error)];
    phase.value = "refused";
    return;
  }
  const followAddress = (): void => show(requestIn(location.hash) ?? FIRST_REQUEST);
  addEventListener("hashchange", followAddress);
  followAddress();
}
