// The page's workers. Their work never yields, so the only way to cancel it is to end the worker.

import { signal } from "@preact/signals";
import { proxy, type Remote, wrap } from "comlink";
import type { Engine, Progress } from "../../engine/engine.js";

type Script = "engine.js" | "layout.js";

interface Policies {
  createPolicy(
    name: string,
    rules: { createScriptURL(script: Script): string },
  ): { createScriptURL(script: Script): string };
}

// The page's policy lets no text become HTML or a script, but for these two addresses.
const policy = (globalThis as { trustedTypes?: Policies }).trustedTypes?.createPolicy("workers", {
  createScriptURL: (script) => script,
});

export function startWorker(script: Script): Worker {
  return new Worker(policy?.createScriptURL(script) ?? script, { type: script === "engine.js" ? "module" : "classic" });
}

export class Cancelled extends Error {}

/** An engine that starts when it is first asked, and again after it was stopped. */
export class EngineWorker {
  readonly progress = signal<Progress | undefined>(undefined);
  private running?: { worker: Worker; engine: Remote<Engine> };
  private readonly waiting = new Set<(error: Error) => void>();

  get isBusy(): boolean {
    return this.waiting.size > 0;
  }

  ask<T>(question: (engine: Remote<Engine>) => Promise<T>): Promise<T> {
    this.running ??= this.start();
    const { engine } = this.running;
    this.progress.value = undefined;
    return new Promise((resolve, reject) => {
      this.waiting.add(reject);
      question(engine)
        .finally(() => this.waiting.delete(reject))
        .then(resolve, reject);
    });
  }

  stop(reason: Error = new Cancelled()): void {
    this.running?.worker.terminate();
    this.running = undefined;
    for (const reject of this.waiting) reject(reason);
    this.waiting.clear();
  }

  private start(): { worker: Worker; engine: Remote<Engine> } {
    const worker = startWorker("engine.js");
    worker.onerror = ({ message }): void =>
      this.stop(new Error(`The generator stopped: ${message ?? "its script could not be loaded"}.`));
    const engine = wrap<Engine>(worker);
    const onProgress = (progress: Progress): void => {
      if (this.running?.worker === worker) this.progress.value = progress;
    };
    void engine.listen(proxy(onProgress));
    return { worker, engine };
  }
}
