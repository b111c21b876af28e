// Loads the bundled Yosys, when a job first needs it.

import { noteProgress } from "../../math/progress.js";
import type { runBundledYosys } from "../../tools/bundled-yosys.js";

const plainFetch = globalThis.fetch.bind(globalThis);
let loadedBytes = 0;

/** Tells how far the download is, and gives WebAssembly the type that it must have and that some hosts do not send. */
const watchedFetch: typeof fetch = async (address, settings) => {
  const response = await plainFetch(address, settings);
  if (!response.ok) throw new Error(`${response.url} answered ${response.status}`);
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(bytes, controller): void {
      loadedBytes += bytes.length;
      noteProgress(`loading Yosys: ${Math.round(loadedBytes / 1e6)} MB`);
      controller.enqueue(bytes);
    },
  });
  const type = response.url.endsWith(".wasm") ? "application/wasm" : "text/plain";
  return new Response(response.body?.pipeThrough(counter), { headers: { "Content-Type": type } });
};

export async function loadYosys(): Promise<typeof runBundledYosys> {
  // The package has no setting for this, and takes the global function as it is loaded.
  globalThis.fetch = watchedFetch;
  try {
    const [{ runYosys }, { runBundledYosys }] = await Promise.all([
      import("@yowasp/yosys"),
      import("../../tools/bundled-yosys.js"),
    ]);
    await runYosys();
    return runBundledYosys;
  } catch (error) {
    // No ToolError, which a verification would take for a fault of the core.
    throw new Error(`Yosys could not be loaded (${(error as Error).message}).`);
  }
}
