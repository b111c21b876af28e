// Work that would block the main thread: it runs in a worker, which can be stopped at a time limit. Piscina and Tinypool
// take a third longer to give a first answer, which most commands wait for twice.
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { DEFAULT_TIME_LIMIT, TimeLimitError, ToolError } from "./process.js";

const idle = new Map<string, Worker[]>();

/** Sends one request to the worker of that name in a `workers` folder. Idle workers are kept, as Yosys is slow to load. */
export function askWorker<Request, Reply>(
  name: string,
  request: Request,
  seconds = DEFAULT_TIME_LIMIT,
): Promise<Reply> {
  const pool = idle.get(name) ?? [];
  idle.set(name, pool);
  const worker = pool.pop() ?? new Worker(createRequire(import.meta.url).resolve(`#workers/${name}`), { execArgv: [] });
  return new Promise((resolve, reject) => {
    const abandon = (error: ToolError): void => {
      clearTimeout(timer);
      void worker.terminate();
      reject(error);
    };
    const timer = setTimeout(() => abandon(new TimeLimitError(`the bundled ${name}`, seconds)), 1000 * seconds);
    const onError = (error: Error): void => abandon(new ToolError(`the bundled ${name} failed: ${error.message}`));
    const onExit = (): void => abandon(new ToolError(`the bundled ${name} stopped without an answer`));
    worker
      .once("error", onError)
      .once("exit", onExit)
      .once("message", (reply: Reply) => {
        clearTimeout(timer);
        worker.off("error", onError).off("exit", onExit).unref();
        pool.push(worker);
        resolve(reply);
      });
    worker.postMessage(request);
  });
}

/** Takes jobs from `next` until it has none, and runs one on each core. It waits for all before it passes on an error. */
export async function onEveryCore(
  next: () => Promise<void> | undefined,
  cores = availableParallelism(),
): Promise<void> {
  let failed = false;
  const loop = async (): Promise<void> => {
    try {
      for (let job = next(); job; job = failed ? undefined : next()) await job;
    } catch (error) {
      failed = true;
      throw error;
    }
  };
  for (const outcome of await Promise.allSettled(Array.from({ length: cores }, loop))) {
    if (outcome.status === "rejected") throw outcome.reason;
  }
}
